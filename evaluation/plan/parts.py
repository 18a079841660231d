"""What the sections of a plan are made of."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Meta, Struct

Names = Literal["", "lab", "point", "loop"]


class Part(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """A section of the plan, or a row of one of its tables."""

    def fault(self) -> str:
        """What is wrong with the fields taken together, if anything."""
        return ""


def about(
    title: str,
    description: str,
    *,
    labels: Mapping[str, str] | None = None,
    names: Names = "",
    least: float | None = None,
    most: float | None = None,
    per_point: bool = True,
    date: bool = False,
) -> Meta:
    """Describes a field once, for the reader, the form and the manual."""
    extra = {"labels": labels or {}, "names": names, "least": least, "most": most, "per_point": per_point, "date": date}
    return Meta(title=title, description=description, extra=extra)


Lab = Annotated[str, about("Laboratory", "Its acronym.", names="lab")]
OnePoint = Annotated[str, about("Point", "The point's name in this comparison.", names="point")]
AnyPoint = Annotated[str, about("Point", "Empty means every point.", names="point")]
AnyLoop = Annotated[str, about("Loop", "Empty means every loop.", names="loop")]
Uncertainty = Annotated[Decimal | None, about("u", "Standard uncertainty, in the point's unit.", least=0)]
RelativeUncertainty = Annotated[
    Decimal | None, about("Relative u", "In place of u: a fraction of the value, such as 5e-6.", least=0)
]


def uncertainty_fault(u: Decimal | None, u_rel: Decimal | None) -> str:
    return "give either u or u_rel" if (u is None) == (u_rel is None) else ""


def absolute_u(u: Decimal | None, u_rel: Decimal | None, value: Decimal) -> float:
    return float(u if u is not None else (u_rel or 0) * abs(value))
