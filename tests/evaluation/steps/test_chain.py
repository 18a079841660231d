"""Oracle: the recomputed fits of published/fit-expected.csv, and closed forms."""

from math import sqrt

import pytest

from tests.evaluation.cases import close, doe, evaluated, finding, pair, refusal, row
from tests.evaluation.figures import published

DEVIATIONS = [
    {key: each[key] for key in ("lab", "standard", "nominal", "d")} | {"against": "hub", "u": float(each["U"]) / 2}
    for each in published("fit-input")
]


def line(lab, against, intercept=0, slope=0, start=0, end=2000, u=(0, 0, 0)):
    figures = {"intercept": intercept, "slope": slope, "start": start, "end": end}
    return {
        "lab": lab,
        "against": against,
        **figures,
        **dict(zip(("u_intercept", "u_slope", "covariance"), u, strict=False)),
    }


def chained(*lines, points=("10",), rows=(), **choices):
    return evaluated(rows, points=points, chain={"target": "y", "lines": lines, **choices})


@pytest.fixture(scope="module")
def fitted():
    return chained(line("hub", "y", 0.01, u=(0.02, 1e-5, -1e-7)), points=["800"], deviations=DEVIATIONS)


@pytest.mark.parametrize("expected", published("fit-expected"), ids=lambda each: each["lab"])
def test_the_lines_are_those_of_generalised_least_squares(fitted, expected):
    (fit,) = (each for each in fitted.fits if (each.kind, each.lab) == ("line", expected["lab"]))
    found = [*map(float, fit.coefficients), *fit.u_coefficients, fit.covariance[0][1], fit.consistency.chi2]
    assert found == pytest.approx([float(each) for each in list(expected.values())[1:-1]], rel=1e-8)
    assert fit.consistency.passes == (expected["passes"] == "yes")


def test_a_laboratory_whose_fit_fails_is_listed_and_not_linked(fitted):
    assert [each.labs for each in fitted.findings] == [("CESMEC",), ("LATU",)]
    assert [each.lab for each in fitted.points[0].doe] == ["hub", "INM A", "NIMT", "SASO"]


def test_propagation_and_monte_carlo_agree_within_the_sampling_error(fitted):
    samples = [sample for fit in fitted.fits if fit.kind == "chain" for sample in fit.band]
    assert len(samples) == 100
    for sample in samples:
        assert 0 < abs(sample.U_monte_carlo / sample.U - 1) < 4 / sqrt(2e5)


LINES = [
    line("A", "B", 1, 0.1, u=(3, 0.2, -0.3)),
    line("C", "B", 5, u=(1, 0, 0)),
    line("B", "y", 2, end=15, u=(2, 0, 0)),
]


def test_lines_add_along_the_chain_and_shared_ones_cancel_in_pairs():
    (point,) = chained(*LINES).points
    assert doe(point, "A") == close(4, sqrt(9 + 4 - 6 + 4))
    assert pair(point, "A", "C") == close(-3, sqrt(7 + 1))


def test_u_can_be_taken_from_the_draws():
    (point,) = chained(*LINES, uncertainty="monte-carlo").points
    assert 0 < abs(doe(point, "A")[1] - sqrt(11)) < 2 * point.doe[0].monte_carlo_error


def test_the_chain_holds_only_where_all_ranges_overlap():
    (point,) = chained(*LINES, points=["16"]).points
    assert point.doe == ()
    assert finding(point, "outside-range").labs == ("A", "B", "C")


def test_a_line_without_uncertainty_leaves_u_missing_only_where_it_is_used():
    result = chained(*LINES[:2], line("B", "y", u=()))
    assert {(each.U, each.En) for each in result.points[0].doe} == {(None, None)}
    assert pair(result.points[0], "A", "C")[1] == close(sqrt(8))
    assert finding(result, "no-uncertainty").labs == ("B",)


def test_our_own_deviations_can_start_the_chain():
    rows = [
        row(lab, value * int(at), u, at, standard="s") for at in "123" for lab, value, u in (("P", 1, 3), ("A", 3, 4))
    ]
    chain = {"target": "y", "own_reference": "P", "lines": [line("P", "y", 7)]}
    point = evaluated(rows, reference={"method": "laboratory"}, chain=chain).point("2")
    assert doe(point, "A") == close(4 + 7, 5 * sqrt((1 + 2 * 0.9) / 3))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([line("A", "B"), line("B", "A")], "A and B go round in a circle"),
        ([line("A", "Hub"), line("hub", "y")], "ends at “Hub”, not at “y”. Did you mean “hub”?"),
        ([line("A", "y"), line("A", "B"), line("B", "y")], "A has more than one line"),
    ],
)
def test_a_chain_that_leads_nowhere_is_refused(lines, cause):
    assert cause in refusal([], points=["1"], chain={"target": "y", "lines": lines})
