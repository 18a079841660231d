"""A drawing as SVG, PDF or PNG. Safe to call from several threads, and the same drawing gives the same bytes."""

from typing import Literal

from reports.document import typesetter
from reports.figures.canvas import WIDTH, Canvas
from reports.figures.draw_chart import draw_chart
from reports.figures.draw_map import draw_map
from reports.figures.model import Chart, Drawing

Format = Literal["svg", "pdf", "png"]
FORMATS: tuple[Format, ...] = ("svg", "pdf", "png")

_SCREEN_TYPEFACES = "Helvetica, Arial, Liberation Sans, sans-serif"
_PAGE = b'#set page(width: auto, height: auto, margin: 0pt)\n#image("figure.svg")'
_PIXELS_AN_INCH = 220


def render(drawing: Drawing, kind: Format) -> bytes:
    """Text stays text in the SVG, so a browser shows any script with its own fonts."""
    if kind == "svg":
        return _draw(drawing).svg(typeface=_SCREEN_TYPEFACES)
    files = {"figure.svg": svg_for_print(typesetter.in_available_fonts(drawing)[0])}
    if kind == "pdf":
        return typesetter.to_pdf(_PAGE, files=files, inputs={})
    return typesetter.to_png(_PAGE, files=files, ppi=_PIXELS_AN_INCH)


def svg_for_print(drawing: Drawing) -> bytes:
    """For a drawing that has been through `in_available_fonts`."""
    return _draw(drawing).svg(typeface=typesetter.TYPEFACE)


def size_of(drawing: Drawing) -> tuple[float, float]:
    """In points."""
    return WIDTH, round(_draw(drawing).height)


def _draw(drawing: Drawing) -> Canvas:
    return draw_chart(drawing) if isinstance(drawing, Chart) else draw_map(drawing)
