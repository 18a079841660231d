from decimal import Decimal

import pytest
from msgspec.structs import replace

from evaluation.inputs import Point
from evaluation.readers.deriving import ONLY_POINT
from evaluation.setting import Laboratory
from reports.document.build import build_document
from reports.document.model import Bullets, Figure, Formula, Number, Table
from reports.document.sections import appendices
from reports.document.tables.fits import coefficients
from reports.document.tables.limits import tolerances
from reports.document.text import plain
from reports.files import build_files
from tests.reports.reading_back import csv_rows, page_text
from tests.reports.records import eighteen_digits, example, example_files, full_files, record_of, row


def rows(name):
    return csv_rows(full_files()[f"tables/{name}.csv"])[1:]


def test_empty_sections_are_left_out_and_the_rest_numbered():
    document = build_document(record_of())
    assert [section.heading for section in document.sections[:3]] == [
        "1 Participants",
        "2 Protocol",
        "3 Reported results",
    ]
    assert not {"circulation", "linking", "conclusions", "budgets"} & {section.name for section in document.sections}
    labels = [table.label for table in document.every(Table)]
    assert labels == [f"Table {number + 1}" for number in range(len(labels))]


@pytest.mark.parametrize(
    "words",
    [
        "Words on conclusions",
        "W withdrew. The reason on record is “Its bridge failed”.",
        "Z1 was damaged: Dropped in transit",
        "Its own realisation",
        "Asked for by A",
        "The slope is significant",
        "Not yet accredited",
        "A broken lead",
        "No cause was found",
        "approved, as recorded by the pilot",
        "C: Lost in a flood",
        "Comparison of methods",
        "Changes since Draft A1",
        "Figure 1. The standard",
    ],
)
def test_all_of_the_record_is_in_the_report(words):
    assert words in page_text(full_files())


def test_degrees_of_equivalence_are_those_of_the_closed_form():
    # U(d) = 2√(u² − u²(y)), with u²(y) = 0.004.
    table = csv_rows(build_files(record_of())["tables/equivalence-01-10-v.csv"])
    assert table[0] == ["Laboratory", "x_i / V", "u_i / V", "Weight", "D_i / V", "U_i / V", "E_n"]
    assert table[1] == ["A", "10.00", "0.10", "0.400", "-0.05", "0.15", "-0.32"]
    assert table[4] == ["D", "10.50", "0.20", "0.100", "0.45", "0.38", "1.19"]


def test_a_pair_is_row_minus_column():
    head, *matrix = csv_rows(build_files(record_of())["tables/pairs-01-10-v.csv"])
    assert [matrix[0][head.index(f"D: {symbol}")] for symbol in ("D_ij", "U_ij", "E_n")] == ["-0.50", "0.45", "-1.12"]
    assert matrix[3][head.index("A: D_ij")] == "0.50"


def test_a_delay_is_counted_in_days():
    assert rows("circulation") == [["A", "10 Apr 2025", "22 Apr 2025", "12", "Held by customs"]]


def test_budgets_stand_side_by_side_in_percent_of_the_variance():
    assert rows("budgets-01-10-v") == [
        ["Noise", "0.030", "36.0", "0.050", "100.0"],
        ["Gain", "0.040", "64.0", "", ""],
        ["Combined", "0.050", "100.0", "0.050", "100.0"],
    ]


def test_shares_are_also_counted_by_measurement_method():
    # At both points only C, which uses a Zener, is not equivalent.
    assert rows("shares-by-method") == [
        ["Josephson", "4", "4", "100.0", "2", "2", "100.0"],
        ["Zener", "2", "4", "50.0", "0", "2", "0.0"],
        ["Two different methods", "", "", "", "4", "8", "50.0"],
    ]


@pytest.mark.parametrize(("centre", "nominal", "nominal_unit"), [(1000, 1, "kg"), (0, 1, "kg"), (0, 20, "°C")])
def test_limits_lie_about_the_nominal_value_or_about_zero(centre, nominal, nominal_unit):
    point = Point(name="P", unit="g", nominal=Decimal(nominal), nominal_unit=nominal_unit, tolerance=Decimal(1))
    results = {lab: (centre + Decimal(error), "0.1") for lab, error in {"A": "0.7", "B": "-0.9", "C": "1.3"}.items()}
    table = tolerances(record_of(results, points=[point]).result.points)
    assert [each[-1] for each in table.rows] == ["within", "undecided", "outside"]


def test_eighteen_digits_are_all_printed():
    files = build_files(eighteen_digits())
    assert "429 228 004 229 873.012".replace(" ", "\u202f") in page_text(files)
    assert csv_rows(files["tables/reference.csv"])[1][1:3] == ["429228004229873.132", "0.071"]
    assert b"429228004229873.132" in files["kcdb.json"]


def test_a_chain_without_uncertainties_says_so_and_shows_three_digits():
    files = example_files("sim-m-d-k4-link")
    assert "Ui is not available" in page_text(files)
    name = next(name for name in files if name.startswith("tables/equivalence-01"))
    assert {len(Decimal(each[1]).as_tuple().digits) for each in csv_rows(files[name])[1:]} == {3}


def test_too_many_pairs_go_to_csv_files_only(monkeypatch):
    monkeypatch.setattr(appendices, "MOST_PRINTED_PAIRS", 5)
    files = build_files(record_of())
    assert "too many pairs to print" in page_text(files)
    assert len(csv_rows(files["tables/pairs-01-10-v.csv"])) == 5


@pytest.mark.parametrize(
    ("results", "plan", "words"),
    [
        ({"A": ("1", "0.1")}, {}, "the results of 1 laboratory are compared."),
        ({"A": ("1", "0.1"), "B": ("1", "0.1")}, {}, "2 of 2 results"),
        ({"A": ("1e-18", "1e-20"), "B": ("1.1e-18", "1e-20")}, {"equivalence": {"relative": True}}, "0 of 1 pair"),
        ({"A": ("1", "0.1"), "B": ("2", "0.1")}, {"reference": {"method": "none"}}, "There is no reference value"),
        ([row("A", "1", "0.1"), row("B", "1", "0.1")], {}, "2 laboratories are compared at 2 points"),
    ],
)
def test_the_smallest_comparisons_have_a_report(results, plan, words):
    points = [Point(name="10 V"), Point(name="unmeasured")] if isinstance(results, list) else None
    record = record_of(results, plan=plan, points=points)
    assert words in page_text(build_files(replace(record, setting=replace(record.setting, laboratories=()))))


def test_rounding_errors_of_a_fit_are_not_printed_as_uncertainties():
    table = coefficients(example("sim-m-d-s6").result.fits)
    assert max(len(cell.text) for each in table.rows for cell in each if isinstance(cell, Number)) < 15


def test_the_abstract_counts_linked_laboratories_apart_and_gives_a_single_reference_value():
    abstract = " ".join(plain(build_document(example("ccem-m-k1")).abstract[0].text).split())
    assert "10 laboratories are compared. Those of 3 more are linked from EUROMET.EM.M-K1." in abstract
    assert "(2.024 129 ± 0.000 023) mT/A" in abstract


def test_linked_results_are_also_given_as_they_were_before_the_link():
    record = example("ccem-m-k1")
    table = csv_rows(example_files("ccem-m-k1")["tables/linked-results.csv"])[1:]
    assert {each[2]: Decimal(each[-2]) for each in table} == {
        each.lab: each.value for each in record.result.plan.linked.results
    }


def test_findings_are_gathered_over_the_points():
    points = [Point(name=name) for name in ("P", "Q", "R")]
    apart = {"P": "A", "Q": "AB", "R": ""}
    results = [
        row(lab, {"A": "5", "B": "-5"}[lab] if lab in apart[point] else "0", "1", point=point)
        for point in apart
        for lab in "ABCDEF"
    ]
    (findings, _) = build_document(record_of(results, points=points)).every(Bullets)
    failure, *others = map(plain, findings.items)
    assert (failure.startswith("The χ² test fails;"), failure.endswith("(at P; Q).")) == (True, True)
    assert others == ["A is not equivalent, with |E_n| > 1 (at P; Q).", "B is not equivalent, with |E_n| > 1 (at Q)."]


def test_a_formula_is_numbered_once():
    formulas = [plain(each.text) for each in build_document(example("sim-m-m-s9")).every(Formula)]
    assert len(set(formulas)) == len(formulas) > 5


def test_a_bare_file_gets_no_kind_no_protocol_and_no_table_of_names():
    labs = [Laboratory(acronym=lab) for lab in "ABCD"]
    document = build_document(record_of(points=[Point(name=ONLY_POINT, unit="V")], labs=labs))
    assert plain(document.sections[0].blocks[0].text) == "The participants are A, B, C and D."
    assert not any("at Result" in plain(each.caption) for each in (*document.every(Table), *document.every(Figure)))
    assert document.subtitle == "Comparison TEST-S1"
    assert "protocol" not in [section.name for section in document.sections]


def test_visits_with_one_date_each_have_one_column_of_dates():
    assert csv_rows(example_files("ccem-m-k1")["tables/circulation.csv"])[:2] == [
        ["Laboratory", "Date"],
        ["PTB", "May 2001"],
    ]


def test_two_runs_are_plotted_where_they_disagree():
    names = [figure.name for figure in build_document(example("sim-m-m-s9")).every(Figure)]
    assert [name for name in names if name.startswith("stability")] == ["stability-09-polarization-1-kg-knob"]


def test_a_reference_laboratory_gets_no_figure_of_zeros():
    names = [figure.name for figure in build_document(example("sim-m-d-s6")).every(Figure)]
    assert (any("inen" in name for name in names), any("cenam" in name for name in names)) == (True, False)


def described(plan):
    section = next(each for each in build_document(record_of(plan=plan)).sections if each.name == "evaluation")
    return " ".join(plain(block.text) for block in section.blocks)


def test_no_sentence_on_the_bootstrap_is_left_unfinished():
    text = described({"reference": {"method": "dl-bootstrap"}, "monte_carlo": {"trials": 2000}})
    assert ("replicates" in text, ": The" in text) == (True, False)


@pytest.mark.parametrize(("method", "draws"), [("none", False), ("median-mc", True)])
def test_random_draws_are_described_only_where_there_were_any(method, draws):
    assert ("random draws" in described({"reference": {"method": method}, "monte_carlo": {"trials": 2000}})) == draws
