"""The practice comparison: fictional laboratories weigh five weights, and the last has yet to report."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Literal

from django.utils import timezone

from comparisons import access
from comparisons.access import Seat
from comparisons.actions import comparisons, laboratories, loops, protocol, standards, submissions, visits
from comparisons.models import Laboratory, Visit
from comparisons.results.papers import Details, Papers
from evaluation.inputs import BudgetLine, Point, ReportedResult
from kcpilot.demo.accounts import PRACTICE, create_user, join

GRAMS = {"1 g": 1, "10 g": 10, "100 g": 100, "500 g": 500, "1 kg": 1000}
COUNTRIES = ("Atlantis", "Erewhon", "Lilliput", "Ruritania", "Utopia", "Avalon")
# Value and standard uncertainty in mg, in the order of GRAMS. Lilliput has lost a minus sign at 100 g.
RESULTS = {
    "Atlantis": ("0.0121 0.0010", "-0.0243 0.0020", "-0.118 0.008", "0.342 0.025", "0.815 0.040"),
    "Erewhon": ("0.0109 0.0015", "-0.0221 0.0030", "-0.127 0.012", "0.371 0.040", "0.790 0.075"),
    "Lilliput": ("0.0134 0.0012", "-0.0266 0.0025", "0.112 0.010", "0.318 0.035", "0.868 0.060"),
    "Ruritania": ("0.0127 0.0020", "-0.0209 0.0040", "-0.104 0.016", "0.395 0.050", "0.731 0.090"),
    "Utopia": ("0.0116 0.0009", "-0.0251 0.0018", "-0.123 0.007", "0.329 0.022", "0.837 0.035"),
}
# Each component's type and share of u. Their squares add up to one.
BUDGET: dict[str, tuple[Literal["A", "B"], str]] = {
    "Reference weight": ("B", "0.80"),
    "Air buoyancy": ("B", "0.48"),
    "Repeatability": ("A", "0.36"),
}
STAY = timedelta(days=20)
SLOT = timedelta(days=28)


def load_practice() -> None:
    pilot = _set_up()
    places = {country: _enrol(pilot, country) for country in COUNTRIES}
    # The laboratory that has yet to report comes first among the accounts, since a visitor starts there.
    seats = {country: join(pilot, places[country]) for country in reversed(COUNTRIES[1:])} | {COUNTRIES[0]: pilot}
    create_user("outsider", "Demo outsider")
    for country, visit in zip(COUNTRIES, _schedule(pilot, list(places.values())), strict=True):
        seat = seats[country]
        protocol.acknowledge(actor=seat, version=1)
        assert visit.planned_arrival and visit.planned_departure
        visits.confirm_arrival(actor=seat, visit=visit, on=visit.planned_arrival, condition="Clean, with no marks.")
        if country in RESULTS:
            visits.confirm_departure(actor=seat, visit=visit, on=visit.planned_departure, condition="As it arrived.")
            _report(seat, places[country], RESULTS[country], visit.planned_arrival)


def _set_up() -> Seat:
    user = create_user(f"pilot.{PRACTICE}", "Demo pilot")
    comparison = comparisons.create_comparison(
        actor=user,
        slug=PRACTICE,
        identifier="PRACTICE.M.M-S1",
        title="Weights from 1 g to 1 kg, among fictional laboratories",
        area="Mass and related quantities",
        laboratory=COUNTRIES[0].upper(),
    )
    pilot = access.seat(user, comparison.slug)
    protocol.edit_protocol(
        actor=pilot,
        points=[
            Point(name=name, unit="mg", measurand="Mass correction", nominal=Decimal(grams), nominal_unit="g")
            for name, grams in GRAMS.items()
        ],
        conditions="20 °C ± 0.5 °C, and 40 % to 60 % relative humidity. Let the weights settle for two days.",
        handling="Use the forceps in the case. Brush off dust, but do not clean the weights.",
        reporting="Report each weight's mass minus its nominal mass, with the uncertainty budget.",
    )
    protocol.fix_protocol(actor=pilot)
    return pilot


def _enrol(pilot: Seat, country: str) -> Laboratory:
    row = {"acronym": country.upper(), "name": f"Fictional Institute of {country}", "country": country}
    laboratories.list_laboratories(actor=pilot, rows=[row | {"signatory": "yes"}])
    return pilot.comparison.laboratories.get(acronym=country.upper())


def _schedule(pilot: Seat, order: list[Laboratory]) -> list[Visit]:
    """Dated from today, so that the standard is with the last laboratory whenever the demo is loaded."""
    loop = loops.add_loop(actor=pilot, name="")
    standards.add_standard(actor=pilot, name="Set 1", loop=loop, description="Five stainless steel weights, class E2")
    start = timezone.localdate() - SLOT * (len(order) - 1) - STAY / 2
    planned = [
        Visit(laboratory=each, planned_arrival=start + SLOT * index, planned_departure=start + SLOT * index + STAY)
        for index, each in enumerate(order)
    ]
    loops.add_visits(actor=pilot, loop=loop, visits=planned)
    return list(loop.visits.all())


def _report(seat: Seat, laboratory: Laboratory, rows: tuple[str, ...], arrived: date) -> None:
    day, acronym = arrived + STAY / 2, laboratory.acronym
    results = [
        ReportedResult(lab=acronym, point=point, value=Decimal(value), u=Decimal(u), unit="mg", date=day.isoformat())
        for point, (value, u) in zip(GRAMS, map(str.split, rows), strict=True)
    ]
    budgets = [
        BudgetLine(lab=acronym, point=result.point, component=name, type=kind, contribution=result.u * Decimal(share))
        for result in results
        for name, (kind, share) in BUDGET.items()
    ]
    details = Details(measured_from=day, measured_to=day, method="Substitution", traceability="National prototype")
    submissions.submit(
        actor=seat, laboratory=laboratory, results=results, budgets=budgets, papers=Papers(details=details)
    )
