"""Turns entries into reported results, in the unit of their point."""

from collections import defaultdict
from decimal import Decimal

from evaluation.errors import InputError
from evaluation.inputs import Point, ReportedResult
from evaluation.readers import vocabulary as words
from evaluation.readers.deriving import stated_unit
from evaluation.readers.entries import Entry
from evaluation.readers.log import Log
from evaluation.readers.matching import in_nominal_unit, nominal_of
from evaluation.readers.numbers import Amount
from evaluation.readers.uncertainty import Spread, is_relative, standard_uncertainty
from evaluation.typography import clean, fold, quoted
from evaluation.units import convert, convertible, parse_unit, same_unit, zeros_differ

# In kelvins: no correction of a thermometer in a comparison is larger.
_LARGEST_CORRECTION = 10
_TEMPERATURES = {"reading": "Temperatures: 0 °C is 273.15 K", "difference": "Corrections or differences: 0 °C is 0 K"}


class Converter:
    def __init__(self, pairs: list[tuple[Entry, Point]], log: Log) -> None:
        self._log = log
        self._units = defaultdict[tuple[object, str], dict[str, None]](dict)
        self._in_own_unit: dict[str, Decimal] = {}
        for entry, point in pairs:
            if entry.value and entry.value.unit:
                self._units[self._peers(entry, point)][entry.value.unit] = None
                if not log.scope.points and entry.value.unit == point.unit:
                    self._in_own_unit.setdefault(point.name, entry.value.number)

    def _peers(self, entry: Entry, point: Point) -> tuple[object, str]:
        """The rows whose unit a row without one might have meant."""
        return (entry.source, point.unit) if self._log.scope.points else (None, point.name)

    def result(self, entry: Entry, point: Point) -> ReportedResult | None:
        if entry.value is None or (unit := self._unit(entry, point)) is None:
            return None
        if not point.unit and unit and not convertible(unit, "1"):
            entry.fail(entry.group.value, f"The value is in {quoted(unit)}, but {quoted(point.name)} has no unit.")
            return None
        if unit != point.unit and unit.lower() == point.unit.lower() and not same_unit(unit, point.unit):
            message = f"Case matters in units: {quoted(unit)} was not read as {quoted(point.unit)}."
            self._log.warn(message, entry.source.place(None, entry.group.value))
        amount = Amount(entry.value.number, unit)
        value = self._value(entry, amount, point)
        if value is None:
            return None
        found = [u for spread in entry.spreads if (u := self._uncertainty(entry, spread, amount, point))]
        nominal, actual = (self._setting(entry, role, point, unit) for role in ("nominal", "actual"))
        entry.source.show(entry.row, entry.group.value, _shown(value, point))
        if not (entry.sound and found and _agree(entry, found)):
            return None
        spread = entry.spreads[0]
        if spread.column is entry.group.value:
            entry.source.show(entry.row, spread.column, f"{_shown(value, point)}, u = {_shown(found[0], point)}")
        return ReportedResult(
            lab=entry.lab,
            point=point.name,
            value=value,
            u=found[0],
            unit=point.unit,
            k=None if spread.k == 1 else spread.k,
            dof=entry.dof,
            nominal=point.nominal if nominal is None else nominal,
            actual=actual,
            run=entry.run,
            cycle=entry.cycle,
            loop=entry.loop,
            standard=entry.standard or (point.standards[0] if len(point.standards) == 1 else ""),
            date=entry.date,
            in_reference=entry.in_reference,
            reported=_reported(entry, spread),
        )

    def _unit(self, entry: Entry, point: Point) -> str | None:
        if entry.value and entry.value.unit:
            return entry.value.unit
        others = [*self._units[self._peers(entry, point)], stated_unit(entry)]
        others = [unit for unit in others if unit and convertible(unit, point.unit) and not same_unit(unit, point.unit)]
        options = {unit: unit for unit in (point.unit, *others) if unit}
        if self._log.choices.unit:
            self._log.offer("unit", "Unit of values that have none", options)
            return self._log.choices.unit
        if not others:
            return point.unit
        wording = f"The value has no unit, and could be in {' or '.join(options)}. Which is it?"
        entry.source.ask(
            entry.row, entry.group.value, "unit", wording, options, "Give --unit, or write it in the file."
        )
        return None

    def _value(self, entry: Entry, amount: Amount, point: Point) -> Decimal | None:
        try:
            if not zeros_differ(amount.unit, point.unit):
                return convert(amount.number, amount.unit, point.unit)
        except InputError as error:
            entry.fail(entry.group.value.unit_column or entry.group.value, str(error))
            return None
        difference = self._is_difference(entry, amount, point)
        if difference is None:
            wording = f"Values in {amount.unit} must be converted to {point.unit}. What are they?"
            remedy = f"Head the column “correction”, or give the values in {point.unit}."
            entry.source.ask(entry.row, entry.group.value, "temperatures", wording, _TEMPERATURES, remedy)
            return None
        self._log.offer("temperatures", f"Values in {amount.unit} are", _TEMPERATURES)
        return convert(amount.number, amount.unit, point.unit, difference=difference)

    def _is_difference(self, entry: Entry, amount: Amount, point: Point) -> bool | None:
        """0.01 °C may be a correction or the triple point of water."""
        if self._log.choices.temperatures:
            return self._log.choices.temperatures == "difference"
        if words.DIFFERENCE.search(fold(f"{entry.group.value.text} {point.measurand} {point.name}")):
            return True
        reading, difference = (convert(*amount, point.unit, difference=each) for each in (False, True))
        if (other := self._in_own_unit.get(point.name)) is not None:
            return abs(difference - other) < abs(reading - other)
        if abs(convert(*amount, "K", difference=True)) > _LARGEST_CORRECTION:
            return False
        if any(unit and unit.power for unit in map(parse_unit, (amount.unit, point.unit))):
            return True  # Only differences are given in mK.
        nominal = nominal_of(point)
        if nominal and convertible(unit := nominal.unit or point.unit, "K"):
            return abs(convert(*amount, "K") - convert(nominal.number, unit, "K")) > _LARGEST_CORRECTION or None
        return None

    def _uncertainty(self, entry: Entry, spread: Spread, amount: Amount, point: Point) -> Decimal | None:
        column, relative = spread.column, is_relative(spread, amount.unit)
        if relative is None:
            cause = f"An uncertainty in {spread.amount.unit} could be relative to the value, or absolute."
            if column is entry.group.value:
                entry.fail(column, f"{cause} Give it a column of its own, headed u or u_rel.")
                return None
            role = "u" if spread.k == 1 else "U"
            options = {f"{role}_rel": "Relative to the value", role: "Absolute"}
            remedy = f"Give --column {role}_rel=HEADER or --column {role}=HEADER."
            entry.source.ask(entry.row, column, f"column:{column.key}", f"{cause} Which is it?", options, remedy)
            entry.sound = False
            return None
        try:
            u = standard_uncertainty(spread, amount, point.unit, relative=relative)
        except InputError as error:
            entry.fail(column, str(error))
            return None
        if column is not entry.group.value:
            entry.source.show(entry.row, column, f"u = {_shown(u, point)}")
        return u

    def _setting(self, entry: Entry, role: str, point: Point, row_unit: str) -> Decimal | None:
        """The nominal or the actual value, in the unit of the point's nominal value."""
        amount = entry.nominal if role == "nominal" else entry.actual
        if amount is None:
            return None
        if not amount.unit and entry.nominal:
            amount = Amount(amount.number, entry.nominal.unit)
        number = in_nominal_unit(amount, point, row_unit)
        if number is None and not point.nominal_unit:
            return amount.number if role == "actual" else None
        if number is None:
            entry.fail(
                entry.column(role), f"{quoted(amount.unit)} cannot be converted to {quoted(point.nominal_unit)}."
            )
        return number


def _agree(entry: Entry, found: list[Decimal]) -> bool:
    """Two uncertainties in one row may differ by their rounding only."""
    steps = [
        u * Decimal(1).scaleb(int(spread.amount.number.as_tuple().exponent)) / spread.amount.number
        for spread, u in zip(entry.spreads, found, strict=True)
    ]
    for spread, u, step in zip(entry.spreads[1:], found[1:], steps[1:], strict=True):
        if abs(u - found[0]) > step + steps[0] + found[0] / 20:
            first = quoted(entry.spreads[0].column.name)
            entry.fail(spread.column, f"This gives u = {u:.3g}, but {first} gives u = {found[0]:.3g}. Keep one.")
    return entry.sound


def _shown(number: Decimal, point: Point) -> str:
    if len(number.as_tuple().digits) > 22:  # What a division left.
        number = Decimal(f"{number:.15g}")
    text = f"{number:f}" if -10 < number.adjusted() < 20 else f"{number:e}"
    return text if point.unit in ("", "1") else f"{text} {point.unit}"


def _reported(entry: Entry, spread: Spread) -> str:
    def written(text: str, unit: str) -> str:
        text = clean(text)
        return text if unit in ("", "1") or unit in text else f"{text} {unit}"

    text = written(entry.row.cell(entry.group.value.index), entry.value.unit if entry.value else "")
    if spread.column is not entry.group.value:
        symbol = ("u" if spread.k == 1 else "U") + ("_rel" if spread.relative else "")
        text += f", {symbol} = {written(entry.row.cell(spread.column.index), spread.amount.unit)}"
    return text if spread.k == 1 or "k" in text.partition("(")[2] else f"{text} (k = {spread.k})"
