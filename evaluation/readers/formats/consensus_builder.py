"""The NIST Consensus Builder's .ncb: one line a column, as name=a, b, c."""

from evaluation.errors import InputError
from evaluation.readers.formats.records import from_records
from evaluation.readers.limits import check_rows
from evaluation.readers.sheet import Sheet, StoredNumber

_COLUMNS = {"lablabels": "lab", "mean": "value", "se": "u", "df": "dof"}


def read_consensus_builder(text: str) -> Sheet:
    settings: dict[str, str] = {}
    for line in text.splitlines():
        name, _, content = (part.strip() for part in line.partition("="))
        if name in settings:
            raise InputError(f"The Consensus Builder file has two lines “{name}=”.")
        if name in _COLUMNS or name == "units":
            check_rows(content.count(",") + 2)
            settings[name] = content.strip(", \t")
    for name in ("mean", "se"):
        if not settings.get(name):
            raise InputError(f"The Consensus Builder file has no numbers on a line “{name}=”.")
    columns = {name: settings[name].split(",") for name in _COLUMNS if settings.get(name)}
    size = len(columns["mean"])
    for name, cells in columns.items():
        if len(cells) != size:
            raise InputError(f"“{name}=” lists {len(cells)} entries but “mean=” lists {size}. Commas separate them.")
    labels = [label.strip() for label in columns.pop("lablabels", [f"Lab {index + 1}" for index in range(size)])]
    return from_records(
        [
            {
                "lab": label.removeprefix("-"),
                **{_COLUMNS[name]: StoredNumber(cells[index].strip()) for name, cells in columns.items()},
                "unit": settings.get("units"),
                "in_reference": not label.startswith("-"),
            }
            for index, label in enumerate(labels)
        ]
    )
