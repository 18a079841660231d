"""Draws values with their bars, and curves with their bands. Shape tells series apart, so colour is never needed."""

import math

from reports.document.text import Text, plain, shortened
from reports.figures import scales
from reports.figures.canvas import ACCENT, INK, LINE_HEIGHT, MUTED, RULE, TEXT_SIZE, WASH, WIDTH, Canvas, length
from reports.figures.model import Chart, Curve, Mark, Series

_TOP, _BOTTOM = 6.0, 166.0
_RIGHT = WIDTH - 8
_LONGEST_NAME = 13
_MOST_NOTES = 12
_COLOURS = (INK, "#a3481b", "#1c6640", "#5b3f94")


def draw_chart(chart: Chart) -> Canvas:
    plot = _Plot(chart)
    plot.draw_bands()
    plot.draw_axes()
    for curve in chart.curves:
        plot.draw_curve(curve)
    off_scale = [mark for series in chart.series for mark in series.marks if not plot.draw_mark(mark, series)]
    plot.draw_key()
    plot.draw_note(off_scale)
    plot.canvas.height += 4
    return plot.canvas


class _Plot:
    def __init__(self, chart: Chart) -> None:
        self.chart, self.canvas = chart, Canvas()
        self.across, self.up = scales.horizontal_range(chart), scales.vertical_range(chart)
        self.levels = scales.ticks(chart.y, self.up, most=7)
        self.names = [shortened(name, _LONGEST_NAME) for name in chart.x.categories]
        self.left = 26 + max(length(label) for _, label in self.levels)

    def x(self, value: float) -> float:
        return self.left + (value - self.across[0]) / (self.across[1] - self.across[0]) * (_RIGHT - self.left)

    def y(self, value: float) -> float:
        share = (value - self.up[0]) / (self.up[1] - self.up[0])
        return _BOTTOM - min(max(share, 0), 1) * (_BOTTOM - _TOP)

    def draw_bands(self) -> None:
        for curve in filter(_has_band, self.chart.curves):
            self.canvas.area(self._edge(curve, 1) + self._edge(curve, -1)[::-1], colour=WASH)

    def draw_axes(self) -> None:
        canvas = self.canvas
        for value, label in self.levels:
            canvas.line((self.left, self.y(value)), (_RIGHT, self.y(value)), colour=RULE, weight=0.4)
            canvas.text(self.left - 4, self.y(value), label, anchor="end")
        canvas.box(self.left, _TOP, _RIGHT - self.left, _BOTTOM - _TOP, fill="none", edge=MUTED)
        canvas.text(8, (_TOP + _BOTTOM) / 2, _fitted(self.chart.y.title, 14), anchor="middle", turn=90, size=9.5)
        canvas.height = _BOTTOM + (self._draw_names() if self.names else self._draw_ticks())
        if self.chart.x.title:
            title = _fitted(self.chart.x.title, 30)
            canvas.text((self.left + _RIGHT) / 2, canvas.height + 5, title, anchor="middle", size=9.5)
            canvas.height += LINE_HEIGHT + 2

    def draw_curve(self, curve: Curve) -> None:
        self.canvas.line(*self._edge(curve, 0), colour=ACCENT, weight=0.9, style=curve.style)
        for sign in (1, -1) if _has_band(curve) else ():
            self.canvas.line(*self._edge(curve, sign), colour=ACCENT, weight=0.5, style="dashed")

    def draw_mark(self, mark: Mark, series: Series) -> bool:
        """Whether all of it is on the scale. An arrowhead stands where it leaves."""
        canvas, x, colour = self.canvas, self.x(mark.x), _colour(series)
        low, high = mark.y - (mark.U or 0), mark.y + (mark.U or 0)
        inside = self.up[0] <= mark.y <= self.up[1]
        if mark.U:
            canvas.line((x, self.y(low)), (x, self.y(high)), colour=colour, weight=0.8)
        for end in dict.fromkeys((low, high)):
            y = self.y(end)
            if not self.up[0] <= end <= self.up[1]:
                inward = 1 if end > self.up[1] else -1
                canvas.line((x - 3, y + 6 * inward), (x, y + inward), (x + 3, y + 6 * inward), colour=colour, weight=1)
                canvas.line((x, y + inward), (x, y + 15 * inward), colour=colour, weight=0.8)
            elif mark.U:
                canvas.line((x - 2, y), (x + 2, y), colour=colour, weight=0.8)
        if inside:
            canvas.symbol(x, self.y(mark.y), shape=series.symbol, colour=colour, hollow=series.hollow)
        return self.up[0] <= low and high <= self.up[1]

    def draw_key(self) -> None:
        canvas = self.canvas
        items: list[Series | Curve] = [*self.chart.series, *self.chart.curves]
        labelled = [(item, _fitted(item.label, 44)) for item in items if item.label]
        places = canvas.flow((20 + length(label) for _, label in labelled), left=min(self.left, 40), gap=8)
        for (item, label), (x, y) in zip(labelled, places, strict=True):
            if isinstance(item, Series):
                canvas.symbol(x + 10, y, shape=item.symbol, colour=_colour(item), hollow=item.hollow)
            else:
                if _has_band(item):
                    canvas.box(x, y - 3.5, 16, 7, fill=WASH)
                canvas.line((x, y), (x + 16, y), colour=ACCENT, weight=0.9, style=item.style)
            canvas.text(x + 20, y, label)

    def draw_note(self, off_scale: list[Mark]) -> None:
        if not off_scale:
            return
        notes = [f"{shortened(mark.name, _LONGEST_NAME)} at {shortened(mark.shown, 36)}" for mark in off_scale]
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES:] = [f"and {len(notes) - _MOST_NOTES} more"]
        phrases = [f"{note};" for note in notes[:-1]] + [f"{notes[-1]}."]
        lines = ["Arrows lead off the scale:"]
        for phrase in phrases:
            if self.left + length(f"{lines[-1]} {phrase}") > WIDTH:
                lines.append(phrase)
            else:
                lines[-1] += f" {phrase}"
        for line in lines:
            ((x, y),) = self.canvas.flow([length(line)], left=self.left, gap=0)
            self.canvas.text(x, y, line)

    def _edge(self, curve: Curve, sign: int) -> list[tuple[float, float]]:
        return [(self.x(mark.x), self.y(mark.y + sign * (mark.U or 0))) for mark in curve.marks]

    def _draw_names(self) -> float:
        """Level where they fit, else slanted, else upright. Returns the height that they take."""
        slot, longest = (_RIGHT - self.left) / len(self.names), max(map(length, self.names))
        if longest + 4 <= slot:
            for index, name in enumerate(self.names):
                self.canvas.text(self.x(index), _BOTTOM + 9, name, anchor="middle")
            return 18
        fits_slanted = all(length(name) * 0.77 <= self.x(index) for index, name in enumerate(self.names))
        turn = 40 if slot >= 15 and fits_slanted else 90
        size = max(6, min(TEXT_SIZE, slot))
        for index in range(0, len(self.names), math.ceil(size / slot)):
            self._draw_tick(self.x(index))
            self.canvas.text(self.x(index), _BOTTOM + 6, self.names[index], anchor="end", turn=turn, size=size)
        return 11 + longest * size / TEXT_SIZE * math.sin(math.radians(turn))

    def _draw_ticks(self) -> float:
        for most in (9, 6, 4, 3):
            ticks = scales.ticks(self.chart.x, self.across, most=most)
            if sum(length(label) + 10 for _, label in ticks) <= (_RIGHT - self.left) * 0.85:
                break
        for value, label in ticks:
            self._draw_tick(self.x(value))
            self.canvas.text(min(self.x(value), WIDTH - length(label) / 2), _BOTTOM + 10, label, anchor="middle")
        return 18

    def _draw_tick(self, x: float) -> None:
        self.canvas.line((x, _BOTTOM), (x, _BOTTOM + 3), colour=MUTED, weight=0.6)


def _has_band(curve: Curve) -> bool:
    return any(mark.U for mark in curve.marks)


def _colour(series: Series) -> str:
    return _COLOURS[series.symbol % len(_COLOURS)]


def _fitted(text: Text, limit: float) -> Text:
    return text if length(text) <= limit * TEXT_SIZE else shortened(plain(text), limit)
