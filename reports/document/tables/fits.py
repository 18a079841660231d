"""Tables of curves over the nominal value."""

from collections.abc import Sequence
from decimal import Decimal

from evaluation.result import Fit
from evaluation.rounding import round_significant
from reports.document.model import Cell, Column, Table
from reports.document.numbers import Scale, normalised_error
from reports.document.tables.making import EN, STANDARD, TEST_COLUMNS, Heading, chi_squared, table
from reports.document.text import formula, join

NOMINAL = join("Nominal value")
_ROWS_OF_A_CURVE = 11
_SPECK = 1e-6
"""An uncertainty this far below what the values resolve is a zero with rounding errors."""


def fit_scale(fit: Fit) -> Scale:
    if fit.observations:
        return Scale.suiting(fit.unit, ((each.value, each.u) for each in fit.observations))
    return Scale.suiting(fit.unit, ((each.value, each.U) for each in fit.band))


def coefficients(fits: Sequence[Fit]) -> Table | None:
    powers = sorted({power for fit in fits for power in fit.powers})
    rows = []
    for fit in fits:
        spreads = fit.u_coefficients or (None,) * len(fit.powers)
        terms = {
            power: _coefficient(value, u, _resolution(fit, power))
            for power, value, u in zip(fit.powers, fit.coefficients, spreads, strict=True)
        }
        cells = [cell for power in powers for cell in terms.get(power, ("", ""))]
        scatter = "" if fit.residual_deviation is None else _spread(fit.residual_deviation, _resolution(fit, 0))
        units = (Scale(unit).name for unit in (fit.unit, fit.nominal_unit))
        rows.append((fit.title, *units, *cells, scatter, *chi_squared(fit.consistency)))
    terms_columns = [Column(formula(each)) for power in powers for each in (f"a_{{{power}}}", f"u(a_{{{power}}})")]
    headings: list[Heading] = [
        "Curve",
        "Unit",
        Column(join("Unit of ", formula("t"))),
        *terms_columns,
        Column(formula("s")),
        *TEST_COLUMNS,
    ]
    notes = [join("Each curve is ", formula("Σ a_k t^k"), ", where ", formula("t"), " is the nominal value.")]
    if any(fit.u_coefficients for fit in fits):
        notes.append(STANDARD)
    if any(fit.residual_deviation is not None for fit in fits):
        notes.append(join(formula("s"), " is the standard deviation of the residuals."))
    return table("coefficients", "Coefficients of the curves", headings, rows, notes=notes)


def observations(fit: Fit) -> Table | None:
    scale, nominal = fit_scale(fit), Scale(fit.nominal_unit)
    rows = [
        (each.lab, nominal.exact(each.nominal), *scale.measured(each.value, each.u), scale.value(each.residual, each.u))
        for each in fit.observations
    ]
    headings: list[Heading] = [
        "Laboratory",
        nominal.column(NOMINAL),
        *scale.columns(join("Value"), "u", join("Residual")),
    ]
    return table("observations", f"{fit.title}: the values fitted", headings, rows, notes=[STANDARD])


def curve(fit: Fit) -> Table | None:
    scale, nominal = fit_scale(fit), Scale(fit.nominal_unit)
    stride = max(1, (len(fit.band) - 1) // (_ROWS_OF_A_CURVE - 1))
    samples = dict.fromkeys((*fit.band[::stride], *fit.band[-1:]))
    extent = abs(fit.band[-1].nominal - fit.band[0].nominal) if fit.band else 0
    rows = [
        (
            nominal.value(each.nominal, extent / 100),
            *scale.measured(each.value, each.U),
            "" if each.U_monte_carlo is None else scale.uncertainty(each.U_monte_carlo),
            "" if each.En is None else normalised_error(each.En),
        )
        for each in samples
    ]
    quantities = scale.columns(join("Value"), "U", join(formula("U"), " by Monte Carlo"))
    available = any(each.U is not None for each in fit.band)
    note = join(formula("U"), " is an expanded uncertainty." if available else " is not available.")
    return table("curve", fit.title, [nominal.column(NOMINAL), *quantities, EN], rows, notes=[note])


def _coefficient(value: Decimal, u: float | None, resolution: float) -> tuple[Cell, Cell]:
    """Without an uncertainty it keeps up to six digits, as typed."""
    if u is None:
        return Scale("").exact(value if len(value.as_tuple().digits) <= 6 else round_significant(value, 6)), ""
    return Scale("").value(value, u if u > _SPECK * resolution else resolution / 100), _spread(u, resolution)


def _spread(spread: float, resolution: float) -> Cell:
    return Scale("").uncertainty(spread if spread > _SPECK * resolution else 0)


def _resolution(fit: Fit, power: int) -> float:
    """The change of a coefficient that moves the curve by the smallest uncertainty among the values fitted."""
    reach = max((abs(float(each.nominal)) ** power for each in fit.observations if each.nominal), default=1)
    return min((each.u for each in fit.observations), default=0) / reach
