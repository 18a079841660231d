"""What a figure shows, with nothing about where it goes on the page."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct

from reports.document.text import Text


class Mark(Struct, frozen=True):
    x: float
    y: float
    U: float | None = None
    """Half the length of its bar."""
    name: str = ""
    shown: str = ""
    """The mark's value in words. Only a mark that has them may be left off the scale, where a note gives them."""


class Series(Struct, frozen=True, kw_only=True):
    label: Text
    marks: tuple[Mark, ...]
    symbol: int = 0
    hollow: bool = False


class Curve(Struct, frozen=True, kw_only=True):
    """A line through marks, in a band of their U."""

    label: Text
    marks: tuple[Mark, ...]
    style: Literal["solid", "dashed", "dotted"] = "solid"


class Axis(Struct, frozen=True, kw_only=True):
    title: Text = ""
    categories: tuple[str, ...] = ()
    """Names at 0, 1, 2 and so on, in place of a scale."""
    dates: bool = False
    """Positions are day numbers."""
    origin: Decimal = Decimal(0)
    """Positions are differences from this, since a float cannot hold 18 digits."""
    power: int = 0
    """Of ten, by which the title says that labels are divided."""


class Chart(Struct, frozen=True, kw_only=True):
    x: Axis
    y: Axis
    series: tuple[Series, ...] = ()
    curves: tuple[Curve, ...] = ()
    far: float = 8
    """A mark may leave the scale if it reaches this many times as far from the middle as the typical one does."""


class Tile(Struct, frozen=True):
    text: str
    level: int
    """An index into the map's key."""


class Map(Struct, frozen=True, kw_only=True):
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    tiles: tuple[tuple[Tile | None, ...], ...]
    key: tuple[Text, Text, Text, Text]
    """What each shade means, from light to dark."""
    warns: bool = False
    """The two dark shades stand for a fault, and not only for more of something."""


Drawing = Chart | Map
