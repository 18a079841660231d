"""Oracle: the numbers that a table was written from. Its forms are drawn at random, from fixed seeds."""

import csv
import io
import random
from datetime import date
from decimal import Decimal

import pytest

from evaluation.inputs import Point
from evaluation.readers import read_results
from tests.evaluation.readers.making import ods, xlsx

LABS = ["NA", "Lab A", "MIRS/FE-LMK", "Métrologie Nord", "PTB", "Lab 7", "C"]
POINTS = [Point(name=name, unit="mT") for name in ("10 A", "-200 hPa down", "DC", "1 kHz")]
# Laboratory, point, value, standard and expanded uncertainty, relative ones, k, unit, date, no result.
LANGUAGES = [
    ("lab", "point", "value", "u", "U", "u_rel", "U_rel", "k", "unit", "date", ""),
    (
        *("Institute", "Point", "Measured value", "Standard uncertainty", "Expanded uncertainty"),
        *("Relative standard uncertainty", "Rel. expanded unc.", "Coverage factor", "Units", "Date", "not measured"),
    ),
    (
        *("Laboratorio", "Punto", "Resultado", "Incertidumbre típica", "Incertidumbre expandida"),
        *("Incertidumbre estándar relativa", "Incertidumbre expandida relativa", "k", "Unidad", "Fecha", "no medido"),
    ),
    (
        *("Laboratoire", "Point", "Valeur", "Incertitude-type", "Incertitude élargie", "Incertitude-type relative"),
        *("Incertitude élargie relative", "Facteur d'élargissement", "Unité", "Date", "non mesuré"),
    ),
    (
        *("Labor", "Messpunkt", "Messwert", "Standardunsicherheit", "Erweiterte Messunsicherheit"),
        *(
            "relative Standardunsicherheit",
            "Rel. erweiterte Unsicherheit",
            "Erweiterungsfaktor",
            "Einheit",
            "Datum",
            "-",
        ),
    ),
]
UNITS = {"mT": 0, "µT": 3, "T": -3}
RATIOS = {"%": 2, "ppm": 6, "10⁻⁶": 6, "10^-6": 6}
DATES = ["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%B %d, %Y"]
RAISE = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        pick = self.random.choice
        self.words = pick(LANGUAGES)
        self.container = pick(["utf-8", "utf-8-sig", "utf-16", "cp1252", "pasted", "spaces", "xlsx", "ods"])
        self.layout = pick(["long", "long", "merged labs", "merged points", "named labs"])
        if self.container == "spaces":
            self.layout = "long"
        western = self.container == "cp1252"
        self.sign, self.minus = pick(".,"), "-" if western else pick("-−")
        self.space = pick(["", " ", "\xa0"] if western else ["", " ", "\xa0", "\u202f", "\u2009"])
        self.style = pick(["plain", "plain", "E", "E" if western else "times", "stored"])
        self.form = pick(["u", "U", "U and k", "u_rel", "U_rel", "concise", "±"])
        self.unit, self.ratio = pick(list(UNITS)), pick([each for each in RATIOS if not (western and "⁻" in each)])
        self.unit_form, self.date_form = pick([" / {}", " ({})", " [{}]", " in {}", None]), pick(DATES)

    def digits(self, number):
        whole, _, fraction = f"{abs(number):f}".partition(".")
        groups = self.space.join(fraction[index : index + 3] for index in range(0, len(fraction), 3))
        text = f"{int(whole):,}".replace(",", self.space) + (self.sign + groups if fraction else "")
        return (self.minus if number < 0 else "") + text

    def number(self, number):
        if self.style == "stored" and self.container in ("xlsx", "ods"):
            return float(number)
        power = number.adjusted()
        if self.style == "E":
            return f"{self.digits(number.scaleb(-power))}E{power}"
        if self.style == "times":
            return f"{self.digits(number.scaleb(-power))} × 10{str(power).translate(RAISE)}"
        return self.digits(number)

    def headers(self):
        _, _, value, u, big_u, u_rel, big_u_rel, k, unit, day, _ = self.words
        in_unit, in_ratio = (self.unit_form or "").format(self.unit), (self.unit_form or " / {}").format(self.ratio)
        spread = {
            "u": [u + in_unit],
            "U": [f"{big_u} (k = 2){in_unit}"],
            "U and k": [big_u + in_unit, k],
            "u_rel": [u_rel + in_ratio],
            "U_rel": [f"{big_u_rel} (k=2){in_ratio}"],
        }.get(self.form, [])
        stated_k = " (k=2)" if self.form == "±" else ""
        return [value + stated_k + in_unit, *spread, *([] if self.unit_form else [unit]), day]

    def result(self):
        """Its cells, and its value, u and date."""
        value = Decimal(self.random.choice([1, -1]) * self.random.randint(10**6, 10**8)).scaleb(-7)
        size = Decimal(self.random.randint(1, 99)).scaleb(-7)
        day = date(2011, self.random.randint(1, 12), self.random.randint(13, 28))
        shown, shown_size = (each.scaleb(UNITS[self.unit]) for each in (value, size))
        cells = {
            "u": [self.number(shown), self.number(shown_size)],
            "U": [self.number(shown), self.number(2 * shown_size)],
            "U and k": [self.number(shown), self.number(3 * shown_size), "3"],
            "u_rel": [self.number(shown), self.number(size.scaleb(RATIOS[self.ratio]))],
            "U_rel": [self.number(shown), self.number(2 * size.scaleb(RATIOS[self.ratio]))],
            "concise": [f"{self.digits(shown)}({size.scaleb(7):f})"],
            "±": [f"{self.digits(shown)} ± {self.digits(2 * shown_size)}"],
        }[self.form]
        cells += [*([] if self.unit_form else [self.unit]), day.strftime(self.date_form)]
        return cells, (value, size * abs(value) if "rel" in self.form else size, day.isoformat())

    def table(self):
        labs, points = self.random.sample(LABS, 3), [point.name for point in self.random.sample(POINTS, 2)]
        headers, cells, truth = self.headers(), {}, {}
        for key in ((lab, point) for lab in labs for point in points):
            cells[key], truth[key] = self.result()
        if self.container != "spaces" and self.random.random() < 0.3:
            del truth[labs[1], points[1]]
            cells[labs[1], points[1]] = [self.words[-1]] + [""] * (len(headers) - 1)
        if self.layout == "long":
            order = self.random.sample(range(len(headers) + 2), len(headers) + 2)
            body = self.random.sample([[*key, *row] for key, row in cells.items()], len(cells))
            return [[row[index] for index in order] for row in ([*self.words[:2], *headers], *body)], truth
        corner, across, down = self.words[1], labs, points
        if self.layout == "merged points":
            corner, across, down = self.words[0], points, labs
            cells = {key[::-1]: row for key, row in cells.items()}
        body = [[name, *(cell for other in across for cell in cells[other, name])] for name in down]
        if self.layout == "named labs":
            return [[corner, *(f"{lab} {header}" for lab in across for header in headers)], *body], truth
        groups = [cell for name in across for cell in [name] + [""] * (len(headers) - 1)]
        first, second = self.random.choice([(corner, ""), ("", corner)])
        return [[first, *groups], [second, *headers * len(across)], *body], truth

    def save(self, rows):
        if self.random.random() < 0.5:
            rows = [["Results of the comparison"], ["Draft of 3 May"], [], *rows[:-1], [], rows[-1]]
            rows += [[], ["Note: all measured at 23 °C"]]
        if self.container == "spaces":
            return "\n".join("".join(f"{cell:<60}" for cell in row) for row in rows)
        if self.random.random() < 0.3:
            rows = [["", *row, ""] for row in rows]
        if self.container == "xlsx":
            return xlsx(Notes=[["Read me"], ["Sent on", "3 May"]], Data=rows)
        if self.container == "ods":
            return ods(rows)
        separator, text = self.random.choice(",;\t"), io.StringIO()
        if self.random.random() < 0.2:
            text.write(f"sep={separator}\n")
        csv.writer(text, delimiter=separator, lineterminator=self.random.choice(["\n", "\r\n", "\r"])).writerows(rows)
        return text.getvalue() if self.container == "pasted" else text.getvalue().encode(self.container)


@pytest.mark.parametrize("first_seed", range(0, 300, 100))
def test_random_tables_in_random_forms_read_back_exactly(first_seed):
    for seed in range(first_seed, first_seed + 100):
        writer = Writer(seed)
        rows, truth = writer.table()
        points = POINTS if seed % 2 else ()
        reading = read_results(writer.save(rows), f"seed {seed}", points=points).checked()
        scale = 0 if points else UNITS[writer.unit]
        assert {each.unit for each in reading.results} == {"mT" if points else writer.unit}, seed
        found = {
            (each.lab, each.point): (each.value.scaleb(-scale), each.u.scaleb(-scale), each.date)
            for each in reading.results
        }
        assert found == truth, seed
