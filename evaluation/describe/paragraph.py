"""One step of an evaluation in words, and the literature behind the steps."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct

from evaluation.rounding import as_decimal, format_exact, format_significant

Topic = Literal[
    "corrections",
    "drift",
    "runs",
    "interpolation",
    "stability",
    "correlations",
    "loops",
    "consistency",
    "reference",
    "link",
    "equivalence",
    "monte_carlo",
    "at_point",
]

GUM_MONTE_CARLO = "JCGM 101:2008, Supplement 1 to the GUM"
COX = "M. G. Cox, Metrologia 39 (2002) 589–595"
ELSTER = "C. Elster, W. Wöger and M. G. Cox, Measurement Techniques 48 (2005) 883–893"
SUTTON = "C. M. Sutton, Metrologia 41 (2004) 272–277"


class Paragraph(Struct, frozen=True):
    """The text may hold users' words. Formulas never do; their subscripts are written x_i, u_stab or x_{i,j}."""

    topic: Topic
    text: str
    formulas: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()


def stated(number: Decimal | float, unit: str = "") -> str:
    """A number of the plan, with the digits that it was given."""
    exact = number if isinstance(number, Decimal) else as_decimal(number).normalize()
    if isinstance(number, int):
        return format_exact(number)
    return format_significant(exact, len(exact.as_tuple().digits), unit=unit)


def sentences(*parts: str | bool | None) -> str:
    """Joins those that apply."""
    return " ".join(part for part in parts if isinstance(part, str) and part)
