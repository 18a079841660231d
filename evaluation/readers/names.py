"""Whose result an entry is, and of which loop and standard."""

from collections.abc import Sequence

from evaluation.readers.entries import Entry
from evaluation.readers.log import Log
from evaluation.readers.source import Source
from evaluation.readers.titles import Stated
from evaluation.readers.wide import REPEAT
from evaluation.typography import clean, fold, quoted


class Names:
    """Names that differ only in case, accents, spaces or a closing full stop are one name."""

    def __init__(self, known: Sequence[str] = ()) -> None:
        self._known = list(known)
        self._spellings = {_key(name): name for name in known} | {name: name for name in known}

    def find(self, name: str) -> str | None:
        """Its known or its first spelling; None if there is a list and it is not on it."""
        if name not in self._spellings:
            if self._known and _key(name) not in self._spellings:
                return None
            self._spellings[name] = self._spellings.setdefault(_key(name), name)
        return self._spellings[name]

    def __str__(self) -> str:
        return ", ".join(self._known[:30])


def _key(name: str) -> str:
    return " " + fold(name).replace(" ", "").removesuffix(".")


def _carry_down(entries: list[Entry], source: Source) -> None:
    """Cells merged down a column come out of a copy or a CSV file with the name in their first row only."""
    others = entries[0].group.others
    for role, inner in (("lab", ("point", "nominal")), ("point", ("lab",))):
        known = role == "lab" and source.log.scope.lab
        if (
            known
            or role not in others
            or all(getattr(entry, role) or (role == "point" and entry.nominal) for entry in entries)
        ):
            continue
        # From the rows, since the one that bears the name may be “not measured”.
        rows = [
            row for row in source.block.rows if any(row.cell(others[each].index) for each in inner if each in others)
        ]
        cells = [clean(row.cell(others[role].index)) for row in rows]
        names = [cell for cell in cells if cell]
        if not (cells and cells[0]) or len(set(names)) < len(names) or 2 * len(names) > len(cells):
            continue
        above, name = {}, ""
        for row, cell in zip(rows, cells, strict=True):
            above[row.number] = name = cell or name
        for entry in entries:
            if not getattr(entry, role) and entry.row.number in above:
                setattr(entry, role, above[entry.row.number])
                source.show(entry.row, others[role], above[entry.row.number])
        source.log.warn("Empty cells were read as the name above them.", source.place(None, others[role]))


class Naming:
    def __init__(self, log: Log) -> None:
        self._scope = scope = log.scope
        self.labs = Names([scope.lab] if scope.lab else scope.labs)
        self._loops, self._standards = Names(scope.loops), Names(scope.standards)

    def apply(self, entries: list[Entry], source: Source, stated: Stated, *, several: bool) -> None:
        """`several` says that the file has other tables, which their names may tell apart."""
        if not entries:
            return
        others = entries[0].group.others
        labels_are_labs = "lab" not in others and not stated.lab and not self._scope.lab
        lab = self._scope.lab or stated.lab or (source.names[-1] if several and source.names else "")
        if self._scope.lab and stated.lab and not self.labs.find(stated.lab):
            another = self._scope.labs and Names(self._scope.labs).find(stated.lab)
            say = source.log.fail if another else source.log.warn
            say(f"The file names the laboratory {quoted(stated.lab)}, but is sent for {lab}.", source.place())
        _carry_down(entries, source)
        for entry in entries:
            self._use_label(entry, is_lab=labels_are_labs)
            if not entry.lab and ("lab" not in others or self._scope.lab):
                entry.lab = lab
        if "lab" not in others and not any(entry.lab for entry in entries):
            source.log.fail(
                "No column names the laboratory. Head one “lab”, or give --column lab=HEADER.", source.place()
            )
            entries.clear()
        for entry in entries:
            self._check(entry)

    def _use_label(self, entry: Entry, *, is_lab: bool) -> None:
        label = entry.group.label
        if not label:
            return
        if repeat := REPEAT.fullmatch(fold(label)):
            entry.run, entry.cycle = (repeat["number"], entry.cycle) if repeat["run"] else (entry.run, repeat["number"])
        elif is_lab or label in (self._scope.lab, *self._scope.labs):
            entry.lab = label
        elif {"point", "nominal"} & entry.group.others.keys():
            entry.qualifier = f"{entry.qualifier} {label}".strip()
        else:
            entry.point = label

    def _check(self, entry: Entry) -> None:
        if not entry.lab:
            entry.fail(entry.column("lab"), "The laboratory is missing.")
        elif lab := self.labs.find(entry.lab):
            entry.lab = lab
        else:
            entry.fail(entry.column("lab"), self.unknown_lab(entry.lab))
        for role, names in (("loop", self._loops), ("standard", self._standards)):
            if name := getattr(entry, role):
                if found := names.find(name):
                    setattr(entry, role, found)
                else:
                    entry.fail(entry.column(role), f"There is no {role} {quoted(name)}; there are {names}.")

    def unknown_lab(self, name: str) -> str:
        if self._scope.lab:
            return f"This row is for {quoted(name)}, but only results of {self._scope.lab} can be sent here."
        return f"{quoted(name)} is not a laboratory of this comparison; these are {self.labs}."
