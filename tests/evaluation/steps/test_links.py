"""Oracle: closed forms, and NumPy's weighted polynomial fit."""

from math import sqrt

import numpy as np
import pytest

from evaluation import InputError
from evaluation.inputs import Point
from evaluation.targets import link_to
from tests.evaluation.cases import close, doe, entry, evaluated, finding, one_point, pair, refusal, row

OURS = [row("A", 14, 1), row("P", 10, 3), row("Q", 11, 2)]


def theirs(lab, value, u, same_as="", point="p", **columns):
    return {"lab": lab, "value": value, "u": u, "same_as": same_as, "point": point, **columns}


def target(*results, value=100, u=2, **choices):
    return {"target": "K1", "references": [{"point": "p", "value": value, "u": u}], "results": results, **choices}


def test_the_offset_is_the_weighted_mean_of_correlated_differences():
    point = one_point(OURS, link=target(theirs("P'", 101, 4, "P"), theirs("Q'", 99, 2, "Q"), correlation=0.5))
    weights = 1 / np.array([9 + 16 - 12, 4 + 4 - 4])
    offset, variance = weights @ [91, 88] / weights.sum(), 1 / weights.sum()
    (link,) = point.links
    assert (float(link.value), link.u, link.consistency.chi2) == close(offset, sqrt(variance), 9 / 17)
    assert (point.reference.value, point.reference.u, point.reference.source) == (100, 2, "K1")
    assert doe(point, "A") == close(14 + offset - 100, sqrt(1 + variance + 4))


def test_a_sole_common_laboratory_keeps_the_degree_of_equivalence_it_has_in_the_target():
    point = one_point(OURS, link=target(theirs("P", 101, 4, "P", weight=0.25), correlation=0.7))
    assert doe(point, "P") == close(1, sqrt(16 - 4))


def test_the_link_cancels_between_our_results_and_not_with_the_targets():
    point = one_point(OURS, link=target(theirs("P", 101, 4, "P"), theirs("A", 98, 5)))
    assert pair(point, "A", "Q") == close(3, sqrt(5))
    assert pair(point, "A", "A (K1)") == close(14 + 91 - 98, sqrt(1 + 25 + 25))
    assert point.entries[-1].linked_from == "K1"


def test_with_an_exact_reference_value_the_links_uncertainty_stays():
    point = one_point(OURS, link=target(stated=[{"value": 90, "u": 7}]), equivalence={"exact_reference": True})
    assert doe(point, "A") == close(4, sqrt(50))


def test_a_ratio_links_another_comparison_to_our_reference_value_without_changing_it():
    results = [theirs("P", 20, 4, "P", comparison="R"), theirs("X", 30, 3, comparison="R")]
    plan = {"reference": {"method": "stated", "stated": [{"value": 12, "u": 0, "reason": "known"}]}}
    point = one_point(
        OURS, linked={"kind": "ratio", "correlation": 0.5, "results": results}, equivalence={"relative": True}, **plan
    )
    relative = 0.3**2 + 0.2**2 - 0.3 * 0.2
    assert (float(point.links[0].value), point.links[0].u) == close(0.5, 0.5 * sqrt(relative))
    assert doe(point, "X") == close(0.5 * 30 / 12 - 1, 15 / 12 * sqrt(relative + 0.1**2))
    assert one_point(OURS, linked={"kind": "ratio", "results": results}).reference.value == close(
        one_point(OURS).reference.value
    )


def test_a_stated_factor_is_common_to_the_linked_results():
    results = [theirs("X", 5, 1, comparison="R"), theirs("Y", 5, 2, comparison="R")]
    point = one_point(
        OURS, linked={"kind": "ratio", "results": results, "stated": [{"comparison": "R", "value": 2, "u_rel": 0.5}]}
    )
    assert entry(point, "X") == close(10, sqrt(4 + 25))
    assert pair(point, "X", "Y") == close(0, 2 * sqrt(5))


def test_a_transfer_curve_links_between_the_common_points_and_not_beyond():
    common = {"1": (3, 1), "2": (6, 2), "4": (8, 1)}
    rows = [row("P", value, u, at) for at, (value, u) in common.items()] + [row("A", 1, 1, at) for at in "39"]
    results = [theirs("P", 0, 1, "P", at, comparison="R") for at in common]
    results += [theirs("X", 2, 3, point=at, comparison="R") for at in "39"]
    result = evaluated(rows, linked={"degree": 1, "results": results})
    line, covariance = np.polyfit([1, 2, 4], [3, 6, 8], 1, w=1 / np.sqrt([2, 5, 2]), cov="unscaled")
    assert entry(result.point("3"), "X") == close(2 + line @ [3, 1], sqrt(9 + covariance @ [3, 1] @ [3, 1]))
    assert [float(each) for each in result.fits[0].coefficients] == close(line[::-1])
    assert finding(result.point("9"), "not-linked").labs == ("X",)


def test_a_link_with_no_common_laboratory_is_refused_even_if_an_acronym_is_the_same():
    assert "the link with K1 has no common laboratory at p: say which of P" in refusal(
        OURS, link=target(theirs("P", 1, 1))
    )


def test_a_ratio_of_zero_is_refused():
    assert refusal(OURS, link=target(stated=[{"value": 0, "u": 1}], kind="ratio")).endswith("stated for K1 is zero")
    assert "point p: a result of P is zero" in refusal(OURS, link=target(theirs("P", 0, 1, "P"), kind="ratio"))


def test_a_link_waits_for_its_common_laboratory():
    point = one_point(OURS[:1], link=target(theirs("P", 101, 4, "P")))
    assert point.reference is None
    assert finding(point, "not-linked").weight == "serious"


def test_common_laboratories_that_disagree_are_a_finding():
    point = one_point(OURS, link=target(theirs("P", 100, 1, "P"), theirs("Q", 150, 1, "Q")))
    assert finding(point, "link-inconsistent").labs == ("P", "Q")


def test_joined_loops_are_linked_together():
    rows = [row("P", 10, 3, loop="1"), row("P", 50, 3, loop="2"), row("B", 52, 1, loop="2")]
    point = one_point(rows, loops={"join": "laboratory"}, link=target(theirs("P", 101, 4, "P")))
    assert doe(point, "B") == close(3, sqrt(1 + 9 + 16 + 4))


def test_a_stored_result_becomes_a_target_with_its_degrees_of_equivalence_unchanged():
    stored = evaluated([row("PP", 101, 4), row("X", 99, 3), row("Y", 104, 2, in_reference=False)])
    link = link_to(stored, identifier="K1", points=[Point(name="p")], same_labs={"PP": "P"})
    point = one_point(OURS, link=link)
    assert point.reference.exact == stored.points[0].reference.exact
    for here, there in (("P", "PP"), ("X", "X"), ("Y", "Y")):
        assert doe(point, here) == close(*doe(stored.points[0], there))


@pytest.mark.parametrize(
    ("point", "labs", "cause"),
    [
        (Point(name="p", unit="kg"), {}, "gives it in"),
        (Point(name="q"), {}, "no reference value"),
        (Point(name="p"), {"Z": "P"}, "no laboratory “Z”"),
    ],
)
def test_a_target_that_does_not_match_is_refused(point, labs, cause):
    with pytest.raises(InputError, match=cause):
        link_to(evaluated(OURS), identifier="K1", points=[point], same_labs=labs)
