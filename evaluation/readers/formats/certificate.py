"""PTB's Digital Calibration Certificate. It need not pass the schema: real ones often do not."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder

from evaluation.errors import InputError
from evaluation.readers.formats.d_si import Series, read_series
from evaluation.readers.formats.records import from_records
from evaluation.readers.formats.safe_xml import Attributes, Handler, parse_xml
from evaluation.readers.limits import check_rows
from evaluation.readers.log import Log
from evaluation.readers.sheet import Sheet
from evaluation.readers.vocabulary import DIFFERENCE
from evaluation.typography import clean, fold

_MOST_ELEMENTS = 1_000_000
_SETTING = re.compile(r"nominal|reference|bezug|nenn|referenz|sollwert")


class _Quantity(NamedTuple):
    name: str
    kind: str
    """Its refType and name, folded."""
    series: Series
    setting: Series | None
    """The nominal or reference values that stand beside it."""


def read_certificate(text: str, log: Log) -> Sheet:
    tree = _Tree()
    parse_xml([text.encode(errors="replace")], tree, encoding="utf-8")
    root = next(tree.builder.close().iter("digitalCalibrationCertificate"), None)
    if root is None:
        raise InputError("The file is XML or a web page, but not a Digital Calibration Certificate. Save it as .xlsx.")
    lab = _name(root.find("administrativeData/calibrationLaboratory/contact"))
    day = root.findtext("administrativeData/coreData/endPerformanceDate", "").strip()[:10]
    rows: list[dict[str, str]] = []
    for quantity in _choose(root, log):
        check_rows(len(rows) + quantity.series.size)
        role = "correction" if DIFFERENCE.search(quantity.kind) else "value"
        for index in range(quantity.series.size):
            # A certificate gives its laboratory's full name, not the acronym, and no names of points.
            row = {} if log.scope.lab else {"lab": lab or "Laboratory"}
            if not log.scope.points:
                row["point"] = str(len(rows) + 1)
            if quantity.setting and log.scope.points:
                row["actual"] = quantity.setting.amount(index, one="one")
            elif quantity.setting:
                row["nominal"] = quantity.setting.amount(index, one="")
            rows.append(row | quantity.series.row(index, role) | {"date": day})
    return from_records(rows)


def _choose(root: Element, log: Log) -> list[_Quantity]:
    """Quantities of one name are one series, as the errors of a set of weights are."""
    groups: dict[str, list[_Quantity]] = {}
    for result in root.iterfind("measurementResults/measurementResult/results/result"):
        for data in result.iterfind("data"):
            for quantity in _quantities(data, _name(result)):
                groups.setdefault(quantity.name, []).append(quantity)
    if not groups:
        raise InputError("The certificate has no result with an uncertainty.")
    numbered = {str(number): name for number, name in enumerate(groups, 1)}
    chosen = numbered.get(log.choices.quantity, log.choices.quantity)
    if len(groups) == 1:
        return next(iter(groups.values()))
    wording = "Several quantities of the certificate have an uncertainty. Which is the result?"
    if chosen in groups:
        log.offer("quantity", "Quantity of the certificate", numbered)
        return groups[chosen]
    listed = "; ".join(f"{number} for {name}" for number, name in numbered.items())
    log.ask("quantity", wording, numbered, remedy=f"Give --quantity: {listed}.")
    return []


def _quantities(parent: Element, inherited_name: str) -> Iterator[_Quantity]:
    found = []
    for element in parent.iterfind("quantity"):
        if series := read_series(element):
            name = _name(element) or element.get("refType") or inherited_name or "Result"
            found.append(_Quantity(name, fold(f"{element.get('refType', '')} {name}"), series, None))
    settings = [each for each in found if _SETTING.search(each.kind)]
    settings = sorted(settings, key=lambda each: "nominal" not in each.kind)[:10]
    for quantity in found:
        if quantity.series.uncertainties:
            beside = (each.series for each in settings if each is not quantity)
            yield quantity._replace(setting=next((each for each in beside if each.size == quantity.series.size), None))
    for inner in parent.iterfind("list"):
        yield from _quantities(inner, _name(inner) or inherited_name)


def _name(element: Element | None) -> str:
    contents = [] if element is None else element.findall("name/content")
    contents.sort(key=lambda content: content.get("lang", "en") != "en")
    return clean(contents[0].text or "")[:200] if contents else ""


class _Tree(Handler):
    def __init__(self) -> None:
        self.builder, self._elements = TreeBuilder(), 0

    def start(self, tag: str, attributes: Attributes) -> None:
        self._elements += 1
        if self._elements > _MOST_ELEMENTS:
            raise InputError(f"The file's XML has more than {_MOST_ELEMENTS:,} elements.")
        self.builder.start(tag, attributes)

    def end(self, tag: str) -> None:
        self.builder.end(tag)

    def text(self, text: str) -> None:
        self.builder.data(text)
