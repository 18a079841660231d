"""The bulky tables, and how to check the report."""

from collections import defaultdict

from evaluation.inputs import BudgetLine
from evaluation.result import PointResult, Result
from reports.document.model import Block, Bullets, Section, Table
from reports.document.numbers import difference_unit
from reports.document.record import Record
from reports.document.sections.making import one_of_many, say, section
from reports.document.tables import overview, reported
from reports.document.tables import point as point_tables
from reports.figures import overview as overview_figures

MOST_PRINTED_PAIRS = 15_000
"""About 150 pages. Forty laboratories at a hundred points would fill 800."""


def pair_tables(result: Result) -> list[Table]:
    numbered = enumerate(result.points, start=1)
    return list(filter(None, (one_of_many(point_tables.pairs(point), n, point.point) for n, point in numbered)))


def prints_pairs(result: Result) -> bool:
    return sum(len(point.pairs) for point in result.points) <= MOST_PRINTED_PAIRS


def pairs(record: Record) -> Section:
    elsewhere = say(
        "There are too many pairs to print. Their matrices are in the CSV files that come with this report, "
        "one a point (tables/pairs-…), and in the KCDB files."
    )
    blocks = pair_tables(record.result) if prints_pairs(record.result) else [elsewhere]
    return section(record, "pairs", "Pairwise degrees of equivalence", blocks, appendix=True)


def laboratories(record: Record) -> Section:
    """One figure for each unit in which a laboratory has several points, and one for all points that are left.

    A reference laboratory, whose deviations are zero by definition, gets none.
    """
    groups: dict[str, list[PointResult]] = defaultdict(list)
    for point in record.result.points:
        groups[difference_unit(point)].append(point)
    singles = [points[0] for points in groups.values() if len(points) == 1]
    subjects = [
        (lab, points)
        for lab in overview.labs_with_degrees(record.result.points)
        for points in (*groups.values(), singles)
        if sum(degree.lab == lab and degree.U != 0 for point in points for degree in point.doe) > 1
    ]
    blocks = [
        one_of_many(overview_figures.deviations(points, lab), number, lab)
        for number, (lab, points) in enumerate(subjects, start=1)
    ]
    return section(record, "laboratories", "Each laboratory over all points", blocks, appendix=True)


def covariances(record: Record) -> Section:
    points = enumerate(record.result.points, start=1)
    blocks = [one_of_many(point_tables.covariances(point), number, point.point) for number, point in points]
    return section(record, "covariances", "Covariance matrices", blocks, appendix=True)


def budgets(record: Record) -> Section:
    lines: dict[str, list[BudgetLine]] = defaultdict(list)
    for line in record.measurements.budgets:
        lines[line.point].append(line)
    points = enumerate(record.measurements.points, start=1)
    blocks = [one_of_many(reported.budgets(point, lines[point.name]), number, point.name) for number, point in points]
    return section(record, "budgets", "Uncertainty budgets", blocks, appendix=True)


def checking(record: Record) -> Section:
    result = record.result
    facts = [
        f"Software: {', '.join(f'{name} {result.software[name]}' for name in sorted(result.software))}",
        f"Seed of the random draws: {result.seed}",
    ]
    if record.audit_head:
        facts.append(f"Head of the audit chain: {record.audit_head}")
    blocks: list[Block] = [
        say(
            "Every table and figure was generated from one stored result. The fingerprint at the foot of each page is "
            "the SHA-256 hash of that result and of its input. Both are in the bundle that goes with this version, "
            "and the command “kcpilot verify” recomputes the result from them and compares the fingerprint."
        ),
        Bullets(tuple(facts)),
    ]
    return section(record, "checking", "Checking this report", blocks, appendix=True)
