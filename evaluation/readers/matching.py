"""Finds an entry's point in the protocol, by name or nominal value and never by its place in the table."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from evaluation.inputs import Point
from evaluation.readers.entries import Entry
from evaluation.readers.log import Log
from evaluation.readers.numbers import Amount
from evaluation.readers.point_names import qualifier_words, split_name
from evaluation.typography import quoted
from evaluation.units import convert, convertible

LEAVE_OUT = "(leave out)"
# A value beside a nominal one is taken for it within this share of its size, and of the way to the next.
_NEAR_SHARE, _GAP_SHARE = Decimal("0.05"), Decimal("0.25")
_MOST_OPTIONS = 300


def nominal_of(point: Point) -> Amount | None:
    """From the protocol, with what its name adds."""
    named = split_name(point.name).amount
    if point.nominal is None:
        return named if named and named.unit else None
    if not point.nominal_unit and named and named.unit and named.number == point.nominal:
        return named
    return Amount(point.nominal, point.nominal_unit)


def in_nominal_unit(amount: Amount, point: Point, row_unit: str = "") -> Decimal | None:
    """A number with no unit is in that of the nominal value, or of the row where that brings it nearer."""
    nominal = nominal_of(point)
    target = (nominal.unit if nominal else point.nominal_unit) or point.unit
    if amount.unit:
        return convert(amount.number, amount.unit, target) if convertible(amount.unit, target) else None
    if nominal and row_unit and convertible(row_unit, target):
        return min(amount.number, convert(amount.number, row_unit, target), key=lambda each: abs(each - nominal.number))
    return amount.number


class Protocol:
    def __init__(self, points: Sequence[Point]) -> None:
        self.points = points
        self.by_name = {point.name: point for point in points}
        self._by_key = defaultdict[object, list[Point]](list)
        # By the unit of the nominal value, then by its number.
        self._by_nominal = defaultdict[str, dict[Decimal, list[Point]]](dict)
        for point in points:
            self._by_key[split_name(point.name).key].append(point)
            named, nominal = split_name(point.name).amount, nominal_of(point)
            for amount in {nominal, named if named and named.unit else None}:
                if amount:
                    self._by_nominal[amount.unit or point.unit].setdefault(amount.number, []).append(point)

    def named(self, name: str) -> list[Point]:
        return [self.by_name[name]] if name in self.by_name else self._by_key.get(split_name(name).key, [])

    def find(self, name: str) -> list[Point]:
        """By name, or by the nominal value that the name holds."""
        amount, words = split_name(name)
        return self.named(name) or narrowed(self.at(amount), words) if amount else self.named(name)

    def at(self, amount: Amount, row_unit: str = "") -> list[Point]:
        found: dict[str, Point] = {}
        for unit, points in self._by_nominal.items():
            for source in {amount.unit} if amount.unit else (unit, row_unit or unit):
                if convertible(source, unit) and (there := points.get(convert(amount.number, source, unit))):
                    found |= {point.name: point for point in there}
                    break
        return list(found.values())

    def near(self, amount: Amount) -> list[Point]:
        distances = defaultdict[Decimal, list[Point]](list)
        sizes = [Decimal(0)]
        for unit, points in self._by_nominal.items():
            if convertible(unit, amount.unit or unit):
                for number, there in points.items():
                    sizes.append(abs(nominal := convert(number, unit, amount.unit or unit)))
                    distances[abs(nominal - amount.number)] += there
        nearest, following = [*sorted(distances), Decimal("Infinity"), Decimal("Infinity")][:2]
        if nearest > _NEAR_SHARE * max(sizes) or nearest > _GAP_SHARE * following:
            return []
        return list({point.name: point for point in distances[nearest]}.values())


def narrowed(points: list[Point], words: tuple[str, ...]) -> list[Point]:
    """Those whose names have all these words."""
    return [point for point in points if set(words) <= set(split_name(point.name).words)]


def match_point(entry: Entry, protocol: Protocol, log: Log) -> Point | None:
    chosen = log.choices.points.get(entry.key, "")
    if chosen == LEAVE_OUT or chosen in protocol.by_name:
        wording = f"Point of {entry.source.place(entry.row)}"
        log.offer(f"point:{entry.key}", wording, _options(protocol.points), chosen=chosen)
        if chosen == LEAVE_OUT:
            entry.source.skip(entry.row, "Left out as you chose")
        return protocol.by_name.get(chosen)
    candidates = _candidates(entry, protocol)
    if entry.standard:
        fitting = [point for point in candidates if not point.standards or entry.standard in point.standards]
        if candidates and not fitting:
            entry.fail(entry.column("standard"), f"{quoted(entry.standard)} has no point {quoted(candidates[0].name)}.")
            return None
        candidates = fitting
    if len(candidates) == 1:
        _check_nominal(entry, candidates[0], protocol)
        return candidates[0]
    if entry.sound or entry.point or entry.nominal:
        _ask(entry, candidates, protocol)
    return None


def _candidates(entry: Entry, protocol: Protocol) -> list[Point]:
    name, words = entry.point, qualifier_words(entry.qualifier) if entry.qualifier else ()
    row_unit = entry.value.unit if entry.value else ""
    if name:
        column = entry.column("point")
        if column.role == "point" and column.unit and not protocol.named(name):
            name = f"{name} {column.unit}"
        if found := protocol.named(f"{name} {entry.qualifier}".strip()):
            return found
        amount, own_words = split_name(name)
        # A bare number beside a nominal value only counts the rows.
        if amount and (amount.unit or not (entry.nominal or entry.actual)):
            return narrowed(protocol.at(amount), own_words + words)
        if not (entry.nominal or entry.actual):
            return narrowed(protocol.named(name), words)
        found = _by_value(entry, protocol, row_unit)
        return narrowed(found, own_words + words) or narrowed(protocol.named(name), words)
    if entry.nominal or (entry.actual and len(protocol.points) > 1):
        found = _by_value(entry, protocol, row_unit)
        if found or any(map(nominal_of, protocol.points)):
            return narrowed(found, words) or (found if len(found) > 1 else [])
    titled = next((found for title in entry.source.names if (found := protocol.named(title))), [])
    return titled or (list(protocol.points) if len(protocol.points) <= _MOST_OPTIONS else [])


def _by_value(entry: Entry, protocol: Protocol, row_unit: str) -> list[Point]:
    if entry.nominal:
        return protocol.at(entry.nominal, row_unit)
    return (protocol.at(entry.actual) or protocol.near(entry.actual)) if entry.actual else []


def _check_nominal(entry: Entry, point: Point, protocol: Protocol) -> None:
    nominal = nominal_of(point)
    row_unit = entry.value.unit if entry.value else ""
    if entry.nominal and nominal and point not in protocol.at(entry.nominal, row_unit):
        message = f"The nominal value of {quoted(point.name)} is {nominal.number:f} {nominal.unit}".strip()
        if protocol.at(entry.nominal, row_unit):
            entry.fail(entry.column("nominal"), f"{message}; this is another point's.")
        else:
            entry.source.log.warn(f"{message}, not this.", entry.source.place(entry.row, entry.column("nominal")))


def _options(points: Sequence[Point]) -> dict[str, str]:
    return {point.name: point.name for point in points[:_MOST_OPTIONS]} | {LEAVE_OUT: "None: leave this row out"}


def _ask(entry: Entry, candidates: list[Point], protocol: Protocol) -> None:
    amount = entry.nominal or entry.actual
    said = f"{entry.point or (f'{amount.number:f} {amount.unit}' if amount else '')} {entry.qualifier}".strip()
    if not said:
        cause = "The row names no point."
    elif candidates:
        cause = f"{quoted(said)} could be {' or '.join(quoted(point.name) for point in candidates[:6])}."
    else:
        cause = f"The protocol has no point {quoted(said)}."
    entry.sound = False
    entry.source.ask(
        entry.row,
        entry.column("point", "nominal", "actual"),
        f"point:{entry.key}",
        f"{cause} Which point is it?",
        _options(candidates or protocol.points),
        "Give the protocol's name for it in a column “point”.",
    )
