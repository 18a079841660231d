"""A laboratory's CMCs as a pasted table."""

import csv
import io
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import forms

from comparisons.forms.base import PastedTableField
from evaluation.errors import InputError, Problem
from evaluation.inputs import Point
from evaluation.readers import read_table
from evaluation.readers.tables import TableRow
from evaluation.spelling import did_you_mean
from evaluation.units import convert

COLUMNS = {"Point": ["name"], "CMC": ["uncertainty"], "Unit": ["units"]}
SMALLEST, LARGEST = Decimal("1e-100"), Decimal("1e100")


class CapabilitiesForm(forms.Form):
    based_on = forms.CharField(widget=forms.HiddenInput)
    k = forms.TypedChoiceField(
        label="The figures are",
        choices={"2": "Expanded uncertainties U (k = 2), as the KCDB lists them", "1": "Standard uncertainties u"},
        coerce=int,
        initial="2",
        widget=forms.RadioSelect,
    )
    table = PastedTableField(
        label="CMCs",
        help_text="Fill in the column CMC, here or in a spreadsheet. A row without a CMC declares nothing.",
        required=False,
        rows=14,
    )

    def __init__(self, *, points: Sequence[Point], declared: Mapping[str, Decimal], **options: Any) -> None:
        super().__init__(**options)
        self.points = {point.name: point for point in points}
        text = io.StringIO()
        rows = [(each.name, each.unit, 2 * declared[each.name] if each.name in declared else "") for each in points]
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows([("Point", "Unit", "CMC"), *rows])
        self.initial["table"] = text.getvalue()

    def u_by_point(self) -> dict[str, Decimal]:
        text = self.cleaned_data["table"]
        found: dict[str, Decimal] = {}
        problems: list[Problem] = []
        for row in read_table(text, required=["Point", "CMC"], columns=COLUMNS).rows if text.strip() else ():
            try:
                if row["Point"] in found:
                    raise InputError(Problem("this point is listed twice.", row.place_of("Point")))
                if (figure := row.number("CMC")) is not None:
                    found[row["Point"]] = self._in_unit_of_point(figure, row) / self.cleaned_data["k"]
            except InputError as error:
                problems += [Problem(each.message, each.place or row.place) for each in error.problems]
        if problems:
            raise InputError(*problems)
        return found

    def _in_unit_of_point(self, figure: Decimal, row: TableRow) -> Decimal:
        name = row["Point"]
        if name not in self.points:
            message = f"this comparison has no point “{name}”.{did_you_mean(name, self.points)}"
            raise InputError(Problem(message, row.place_of("Point")))
        if not SMALLEST <= figure <= LARGEST:
            raise InputError(Problem("a CMC is a positive number.", row.place_of("CMC")))
        unit = self.points[name].unit
        return figure if row["Unit"] in ("", unit) else convert(figure, row["Unit"], unit, difference=True)
