"""The points of a file that comes with no protocol."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from decimal import Decimal

from evaluation.inputs import Point
from evaluation.readers.entries import Entry
from evaluation.readers.point_names import split_name
from evaluation.units import convert, convertible, is_pure_number

ONLY_POINT = "Result"


def derive_points(entries: list[Entry]) -> list[tuple[Entry, Point]]:
    # Nominal values make points only where they tell a laboratory's rows apart.
    first_nominal: dict[str, object] = {}
    by_nominal = any(first_nominal.setdefault(each.lab, each.nominal) != each.nominal for each in entries)
    members = defaultdict[object, list[Entry]](list)
    nominal_units = [unit for unit, _ in _counted(each.nominal.unit for each in entries if each.nominal)]
    for entry in entries:
        column = entry.group.others.get("point")
        if not entry.point and by_nominal and entry.nominal:
            number, unit = entry.nominal
            target = next((each for each in nominal_units[:20] if unit and convertible(unit, each)), unit)
            entry.point = f"{convert(number, unit, target).normalize():f} {target}".strip()
        elif entry.point and column and column.unit and (amount := split_name(entry.point).amount) and not amount.unit:
            entry.point = f"{entry.point} {column.unit}"
        entry.point = f"{entry.point} {entry.qualifier}".strip()
    keys = _keys(entries)
    for entry in entries:
        members[keys[entry.point]].append(entry)
    if len(members) > 1:
        for entry in members.pop(split_name("").key, []):
            entry.fail(entry.column("point", "nominal"), "The row names no point, as the others do.")
    name_units = list(
        dict.fromkeys(amount.unit for same in members.values() if (amount := split_name(same[0].point).amount))
    )
    pairs = []
    for same in members.values():
        point = _point(same, name_units[:20])
        pairs += [(entry, point) for entry in same]
    order = {entry: index for index, entry in enumerate(entries)}
    return sorted(pairs, key=lambda pair: order[pair[0]])


def _keys(entries: list[Entry]) -> dict[str, object]:
    """By the name of a point. 1 kg and 1000 g are one point, unless some laboratory reports both."""
    names = {point: split_name(point) for point in {entry.point for entry in entries}}
    keys = {point: name.key for point, name in names.items()}
    sizes = {point: name.size for point, name in names.items()}
    if len(set(keys.values())) == len(set(sizes.values())):
        return keys
    by_key, by_size = ({(entry.lab, each[entry.point]) for entry in entries} for each in (keys, sizes))
    return sizes if len(by_key) == len(by_size) else keys


def stated_unit(entry: Entry) -> str:
    """The value's, or else that of its uncertainty."""
    if entry.value and entry.value.unit:
        return entry.value.unit
    units = (spread.amount.unit for spread in entry.spreads if not spread.relative)
    return next((unit for unit in units if unit and not is_pure_number(unit)), "")


def _counted(units: Iterable[str]) -> list[tuple[str, int]]:
    return Counter(filter(None, units)).most_common()


def _point(entries: list[Entry], name_units: list[str]) -> Point:
    """In the unit that most rows have, of the kind that most rows have."""
    units = _counted(map(stated_unit, entries))[:20]
    unit = max(units, key=lambda one: sum(count for other, count in units if convertible(other, one[0])), default=("",))
    name = entries[0].point or ONLY_POINT
    nominal = next((entry.nominal for entry in entries if entry.nominal), None)
    return Point(
        name=name,
        unit=unit[0] or entries[0].source.log.choices.unit,
        nominal=nominal.number if nominal else None,
        nominal_unit=nominal.unit or _unit_from_name(name, nominal.number, name_units) if nominal else "",
    )


def _unit_from_name(name: str, nominal: Decimal, units: list[str]) -> str:
    """1000 beside “1 kHz” is in Hz, if another point is named in Hz."""
    amount = split_name(name).amount
    if amount is None or not amount.unit:
        return ""
    fitting = (unit for unit in (amount.unit, *units) if unit and convertible(amount.unit, unit))
    return next((unit for unit in fitting if convert(amount.number, amount.unit, unit) == nominal), "")
