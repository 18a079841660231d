"""The one place where numbers become text, so that pages, documents and exports cannot disagree.

An uncertainty has two significant digits and its value ends at the same place. Halves round away from zero.
`power` divides by that power of ten, for a column headed "D / 10⁻⁶".
"""

from collections.abc import Iterable
from decimal import MAX_PREC, ROUND_HALF_UP, Context, Decimal

Number = Decimal | float | int

MINUS = "−"
GROUP_SPACE = "\u202f"
MISSING = "—"
_EXACT = Context(prec=MAX_PREC, rounding=ROUND_HALF_UP)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def as_decimal(number: Number) -> Decimal:
    """A float counts as its shortest text, so 0.1 is one tenth."""
    return number if isinstance(number, Decimal) else Decimal(str(number))


def round_significant(number: Number, digits: int = 2) -> Decimal:
    exact = as_decimal(number)
    if not exact:
        return Decimal(0)
    rounded = Context(prec=digits, rounding=ROUND_HALF_UP).plus(exact)
    return rounded.quantize(Decimal((0, (1,), rounded.adjusted() - digits + 1)), context=_EXACT)


def round_value(value: Number, uncertainty: Number | None) -> Decimal:
    """To the last place of the rounded uncertainty; without one, to three significant digits."""
    if not uncertainty:
        return round_significant(value, 3)
    return as_decimal(value).quantize(round_significant(uncertainty), context=_EXACT)


def format_exact(number: Number | None, *, power: int = 0) -> str:
    """Every digit that the number has, in SI style: −2.024 129."""
    if number is None:
        return MISSING
    scaled = as_decimal(number).scaleb(-power, _EXACT) if number != 0 or as_decimal(number).adjusted() else Decimal(0)
    whole, _, fraction = f"{scaled.copy_abs():f}".partition(".")
    text = _grouped(whole[::-1])[::-1] + ("." + _grouped(fraction) if fraction else "")
    return MINUS + text if scaled < 0 else text


def format_uncertainty(uncertainty: Number | None, *, power: int = 0) -> str:
    if uncertainty is None:
        return MISSING
    return format_exact(round_significant(uncertainty), power=power) if uncertainty else "0"


def format_value(value: Number | None, uncertainty: Number | None, *, power: int = 0) -> str:
    """Matched to the uncertainty that is shown beside it. A value with an uncertainty of zero keeps its digits."""
    if value is None:
        return MISSING
    if not uncertainty and not value:
        return "0"
    keeps_digits = uncertainty == 0 and isinstance(value, Decimal)
    return format_exact(value if keeps_digits else round_value(value, uncertainty), power=power)


def format_measured(value: Number, uncertainty: Number | None, unit: str = "") -> str:
    """For a sentence, which must say whether it is u or U: "(0.289 ± 0.015) hPa", "(−7.8 ± 8.0) × 10⁻⁶"."""
    power = common_power([value], [uncertainty])
    text = format_value(value, uncertainty, power=power)
    suffix = _suffix(power, unit)
    if uncertainty is None:
        return text + suffix
    text += f" ± {format_uncertainty(uncertainty, power=power)}"
    return f"({text}){suffix}" if suffix else text


def format_significant(number: Number | None, digits: int = 2, *, unit: str = "") -> str:
    """A number that stands alone, with its own power of ten where it needs one: "5.8 × 10⁻⁸ V"."""
    if number is None:
        return MISSING
    rounded = round_significant(number, digits)
    power = rounded.adjusted() if rounded and not -4 <= rounded.adjusted() <= 5 else 0
    return format_exact(rounded, power=power) + _suffix(power, unit)


def format_fixed(number: Number | None, places: int) -> str:
    if number is None:
        return MISSING
    return format_exact(as_decimal(number).quantize(Decimal((0, (1,), -places)), context=_EXACT))


def format_en(en: float | None) -> str:
    """Two decimals, and more where two would show a result that is not equivalent as 1.00."""
    if en is None:
        return MISSING
    places = 2
    while abs(en) > 1 and format_fixed(abs(en), places) == format_fixed(1, places):
        places += 1
    return format_fixed(en, places)


def format_p(p: float) -> str:
    """Three decimals, and more where three would show a failed test as 0.050."""
    if p < 0.001:
        return "< 0.001"
    places = 3
    while p < 0.05 and format_fixed(p, places) == format_fixed(0.05, places):
        places += 1
    return format_fixed(p, places)


def common_power(values: Iterable[Number | None], uncertainties: Iterable[Number | None] = ()) -> int:
    """A multiple of three by which to show a table, or 0 where it reads well as it is.

    It follows the middle row, so one outlier does not decide it.
    """
    sizes = sorted(as_decimal(each).adjusted() for each in values if each)
    errors = sorted(as_decimal(each).adjusted() for each in uncertainties if each)
    middles = [each[(len(each) - 1) // 2] for each in (sizes, errors) if each]
    if not middles:
        return 0
    size, error = max(middles), middles[-1]
    if size < -3:
        return size // 3 * 3
    return error // 3 * 3 if error > 3 else 0


def format_power(power: int) -> str:
    """ "10⁻⁶", or nothing for 0."""
    return "10" + str(power).translate(_SUPERSCRIPTS) if power else ""


def format_scale(unit: str, power: int = 0) -> str:
    """What follows the solidus in a heading: "hPa", "10⁻⁶", "(10⁻⁶ kg)", "(kg/m3)", or nothing."""
    text = " ".join(filter(None, (format_power(power), "" if unit == "1" else unit)))
    return f"({text})" if " " in text or "/" in text else text


def format_heading(symbol: str, unit: str, power: int = 0) -> str:
    """ "D_i / 10⁻⁶"."""
    scale = format_scale(unit, power)
    return f"{symbol} / {scale}" if scale else symbol


def _suffix(power: int, unit: str) -> str:
    return (f" × {format_power(power)}" if power else "") + (f" {unit}" if unit not in ("", "1") else "")


def _grouped(digits: str) -> str:
    """Four digits stay together, as the SI Brochure allows."""
    if len(digits) <= 4:
        return digits
    return GROUP_SPACE.join(digits[start : start + 3] for start in range(0, len(digits), 3))
