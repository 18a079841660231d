"""Oracle: the same comparison in another unit, about another origin, or under other names."""

from decimal import Decimal, localcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from evaluation.plan import CONSENSUS_METHODS
from evaluation.rounding import format_value
from tests.evaluation.cases import evaluated, one_point, pair, row

DRAWN = {
    "cox",
    "median-mc",
    "dl-bootstrap",
    "weighted-median",
    "algorithm-a",
    "linear-pool",
    "bayes-gauss",
    "bayes-laplace",
}
every_method = pytest.mark.parametrize("method", [*CONSENSUS_METHODS, "laboratory", "none"])
quick = settings(max_examples=6, derandomize=True, deadline=None, database=None)

# Values and uncertainties all differ, so that no tie has to be broken by a name.
comparisons = st.lists(
    st.tuples(st.integers(-4000, 4000), st.integers(500, 3000)),
    min_size=3,
    max_size=7,
    unique_by=(lambda each: each[0], lambda each: each[1]),
)
# Factor and constant: tiny, huge, and 18 significant digits.
CHANGES = [("1e-21", "0"), ("1e9", "0"), ("1e-3", "429228004229873.000"), ("7.3", "-1e12")]


def changed(number, factor, constant="0"):
    with localcontext(prec=60):
        return Decimal(str(number)) * Decimal(factor) + Decimal(constant)


def point_of(method, results, names="PABCDEF", *, factor="1", constant="0", trials=500):
    rows = [
        row(name, changed(x, factor, constant), changed(u, factor))
        for name, (x, u) in zip(names, results, strict=False)
    ]
    return one_point(rows, reference={"method": method}, monte_carlo={"trials": trials})


def assert_same(point, other, *, factor="1", tolerance=1e-6, names=None):
    rename = (names or {}).get
    theirs = {each.lab: each for each in other.doe}
    assert len(theirs) == len(point.doe)
    for each in point.doe:
        same, u = theirs[rename(each.lab, each.lab)], each.U / 2
        assert (same.d / float(factor), same.U / float(factor)) == pytest.approx(
            (each.d, each.U), rel=0, abs=tolerance * u
        )
    for each in point.pairs:
        d, u = pair(other, rename(each.lab, each.lab), rename(each.other, each.other))
        assert (d / float(factor), 2 * u / float(factor)) == pytest.approx(
            (each.d, each.U), rel=0, abs=tolerance * each.U / 2
        )


@every_method
@quick
@given(comparisons)
def test_another_unit_or_origin_changes_nothing_else(method, results):
    plain = point_of(method, results)
    for factor, constant in CHANGES:
        other = point_of(method, results, factor=factor, constant=constant)
        assert_same(plain, other, factor=factor)
        if plain.reference:
            moved = other.reference.exact - changed(plain.reference.exact, factor, constant)
            assert abs(float(moved)) <= 1e-6 * other.reference.u


@every_method
@quick
@given(comparisons)
def test_other_names_change_nothing_and_a_swapped_pair_changes_sign(method, results):
    names = dict(zip("PABCDEF", "PZYXWVU", strict=True))
    plain, renamed = (point_of(method, results, each, trials=20_000) for each in (names, names.values()))
    assert_same(plain, renamed, names=names, tolerance=0.15 if method in DRAWN else 1e-6)
    (ab,) = (each for each in plain.pairs if (each.lab, each.other) == ("A", "B"))
    (ba,) = (each for each in renamed.pairs if (each.lab, each.other) == ("Y", "Z"))
    assert ab.d == -ba.d != 0


def elaborate(factor, constant, kind):
    """Drift, repeats, stability, correlation, interpolation and two loops, then a curve or a link."""

    def number(value, origin="0"):
        return changed(value, factor, origin)

    visits = [("P", "1", "01", 0), ("A", "1", "02", 3), ("B", "1", "03", 1), ("P", "1", "04", 5), ("P", "1", "05", 4)]
    visits += [("P", "2", "06", 20), ("C", "2", "07", 25), ("P", "2", "08", 23)]
    rows = [
        row(
            lab,
            number(x + int(at) ** 2 / 8, constant),
            number(1 + x / 10),
            at,
            loop=loop,
            run=month,
            date=f"2030-{month}",
        )
        for lab, loop, month, x in visits
        for at in ("235" if loop == "1" else "146")
    ]
    link = {
        "target": "K",
        "correlation": 0.4,
        "degree": 1,
        "references": [{"point": at, "value": number(7, constant), "u": number(1)} for at in "235"],
        "results": [
            {"lab": "A", "same_as": "A", "point": at, "value": number(at, constant), "u": number(2)} for at in "235"
        ],
    }
    return evaluated(
        rows,
        drift={"correct": "always", "common_u": number(0.5)},
        stability={"source": "deviation"},
        correlations={"stated": [{"lab": "A", "other": "B", "correlation": 0.6}]},
        interpolation={"loops": ["2"]},
        loops={"correlation": 0.3, "reproducibility": number(0.7)},
        reference={"method": "curve" if kind == "curve" else "weighted-mean"},
        link=link if kind == "link" else {},
    )


@pytest.mark.parametrize("kind", ["mean", "curve", "link"])
@pytest.mark.parametrize(("factor", "constant"), CHANGES)
def test_every_step_keeps_its_digits_at_any_magnitude(factor, constant, kind):
    plain, other = elaborate("1", "0", kind), elaborate(factor, constant, kind)
    assert [len(point.doe) for point in plain.points] == [5, 5, 5]
    for one, two in zip(plain.points, other.points, strict=True):
        assert_same(one, two, factor=factor)


def test_all_eighteen_digits_are_printed():
    point = one_point([row("A", "429228004229873.012", "0.030"), row("B", "429228004229873.037", "0.040")])
    shown = format_value(point.reference.exact, point.reference.u)
    assert shown.split() == ["429", "228", "004", "229", "873.021"]
