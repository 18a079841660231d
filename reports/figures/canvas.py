"""SVG shapes and text. Only presentation attributes are used, so a figure passes a strict content security policy."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from reports.document.text import Text, printable, spans, width

# Lengths are in points, with y downwards.
WIDTH = 480.0
TEXT_SIZE = 8.5
LINE_HEIGHT = 12.0
INK, MUTED, RULE, ACCENT, WASH, PAPER = "#1b242c", "#56626d", "#e1e5e9", "#0b5c8a", "#d3e3ed", "#ffffff"
DASHES = {"solid": "none", "dashed": "5 2.5", "dotted": "1.2 2"}
Position = tuple[float, float]

_SHIFTS = {"": 0.0, "sub": 0.22, "super": -0.38}
_SYMBOLS = (
    "m-2.7 0a2.7 2.7 0 1 0 5.4 0a2.7 2.7 0 1 0-5.4 0z",
    "m-2.5-2.5h5v5h-5z",
    "m0-3.5l3.3 5.7h-6.6z",
    "m0-3.6l3.2 3.6l-3.2 3.6l-3.2-3.6z",
    "m0 3.5l3.3-5.7h-6.6z",
    "m-1.1-3.4h2.2v2.3h2.3v2.2h-2.3v2.3h-2.2v-2.3h-2.3v-2.2h2.3z",
    "m3.5 0l-5.7 3.3v-6.6z",
    "m-3.5 0l5.7 3.3v-6.6z",
)


def length(text: Text) -> float:
    return width(text) * TEXT_SIZE


class Canvas:
    def __init__(self) -> None:
        self.height = 0.0
        self._elements: list[str] = []

    def line(self, *positions: Position, colour: str = INK, weight: float = 0.7, style: str = "solid") -> None:
        self._elements.append(
            f'<polyline points="{_points(positions)}" fill="none" stroke="{colour}" stroke-width="{weight}" '
            f'stroke-dasharray="{DASHES[style]}"/>'
        )

    def area(self, positions: Iterable[Position], *, colour: str) -> None:
        self._elements.append(f'<polygon points="{_points(positions)}" fill="{colour}"/>')

    def box(self, x: float, y: float, across: float, down: float, *, fill: str, edge: str = "none") -> None:
        self._elements.append(
            f'<rect x="{x:.2f}" y="{y:.2f}" width="{across:.2f}" height="{down:.2f}" fill="{fill}" '
            f'stroke="{edge}" stroke-width="0.6"/>'
        )

    def symbol(self, x: float, y: float, *, shape: int, colour: str, hollow: bool) -> None:
        self._elements.append(
            f'<path d="M{x:.2f} {y:.2f}{_SYMBOLS[shape % len(_SYMBOLS)]}" fill="{PAPER if hollow else colour}" '
            f'stroke="{colour}" stroke-width="0.9"/>'
        )

    def text(
        self,
        x: float,
        y: float,
        text: Text,
        *,
        anchor: str = "start",
        turn: int = 0,
        size: float = TEXT_SIZE,
        colour: str = INK,
    ) -> None:
        """`y` is the middle of the line; `turn` is in degrees, anticlockwise."""
        pieces, level = [], 0.0
        for span in spans(text):
            attributes = ' font-style="italic"' if span.italic else ""
            if span.script:
                attributes += f' font-size="{size * 0.75:.1f}"'
            if (shift := _SHIFTS[span.script] * size) != level:
                attributes += f' dy="{shift - level:.2f}"'
                level = shift
            content = escape(printable(span.text)).replace("\n", " ")
            pieces.append(f"<tspan{attributes}>{content}</tspan>" if attributes else content)
        turned = f' transform="rotate({-turn} {x:.2f} {y:.2f})"' if turn else ""
        self._elements.append(
            f'<text x="{x:.2f}" y="{y + size * 0.33:.2f}" font-size="{size:.1f}" fill="{colour}" '
            f'text-anchor="{anchor}" xml:space="preserve"{turned}>{"".join(pieces)}</text>'
        )

    def svg(self, *, typeface: str) -> bytes:
        height = round(self.height)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH:.0f}pt" height="{height}pt" '
            f'viewBox="0 0 {WIDTH:.0f} {height}" font-family="{typeface}">\n'
            f'<rect width="{WIDTH:.0f}" height="{height}" fill="{PAPER}"/>\n' + "\n".join(self._elements) + "\n</svg>\n"
        ).encode()

    def flow(self, lengths: Iterable[float], *, left: float, gap: float) -> list[Position]:
        """Places for items in rows under what is there, and makes room for them."""
        places: list[Position] = []
        x = WIDTH
        for needed in lengths:
            if x + needed > WIDTH:
                x = max(0, min(left, WIDTH - needed))
                self.height += LINE_HEIGHT
            places.append((x, self.height - LINE_HEIGHT / 2))
            x += needed + gap
        return places


def _points(positions: Iterable[Position]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in positions)
