"""The plan's fields as plain descriptions, from which it is read, shown as a form and documented."""

from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, get_args, get_origin

import msgspec

from evaluation.plan.model import Plan
from evaluation.plan.parts import Names, Part

Kind = Literal["section", "table", "choice", "flag", "integer", "number", "decimal", "date", "text"]
_KINDS: dict[type, Kind] = {bool: "flag", int: "integer", float: "number", Decimal: "decimal", str: "text"}


class Field(msgspec.Struct, frozen=True, kw_only=True):
    name: str
    key: str
    """The dotted key, such as "reference.method"."""
    title: str
    help: str
    kind: Kind
    many: bool
    """A list of such values."""
    required: bool
    default: Any
    choices: dict[str, str]
    """Each value with its label."""
    names: Names
    """What the text names: a laboratory, a point or a loop of this comparison."""
    least: float | None
    most: float | None
    per_point: bool
    """May differ at a point. Tables and lists never do; a table has a column for the point."""
    part: type[Part] | None
    fields: tuple["Field", ...]
    """A section's fields, or a table's columns."""


@cache
def plan_fields() -> tuple[Field, ...]:
    """The sections of a plan."""
    return _fields_of(Plan, prefix="", per_point=True)


def _fields_of(part: type[Part], *, prefix: str, per_point: bool) -> tuple[Field, ...]:
    return tuple(
        _describe(info, prefix=prefix, per_point=per_point)
        for info in msgspec.structs.fields(part)
        if get_origin(info.type) is Annotated
    )


def _describe(info: msgspec.structs.FieldInfo, *, prefix: str, per_point: bool) -> Field:
    hint, meta = get_args(info.type)
    many = get_origin(hint) is tuple
    if many or get_origin(hint) is UnionType:
        hint = next(each for each in get_args(hint) if each is not NoneType)
    part = hint if isinstance(hint, type) and issubclass(hint, Part) else None
    choices = {value: meta.extra["labels"][value] for value in get_args(hint)}
    kind: Kind
    if part:
        kind = "table" if many else "section"
    else:
        kind = "choice" if choices else "date" if meta.extra["date"] else _KINDS[hint]
    key = prefix + info.name
    per_point = per_point and meta.extra["per_point"] and not many
    return Field(
        name=info.name,
        key=key,
        title=meta.title,
        help=meta.description,
        kind=kind,
        many=many and not part,
        required=info.required,
        default=None if info.required else info.default if info.default is not msgspec.NODEFAULT else hint(),
        choices=choices,
        names=meta.extra["names"],
        least=meta.extra["least"],
        most=meta.extra["most"],
        per_point=per_point,
        part=part,
        fields=_fields_of(part, prefix=f"{key}.", per_point=per_point) if part else (),
    )
