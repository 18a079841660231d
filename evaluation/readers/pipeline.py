"""From a file, pasted cells or records to a reading: sheets, tables, entries, points, results, budgets."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from evaluation.errors import InputError
from evaluation.inputs import BudgetLine, Point, ReportedResult
from evaluation.readers import checks
from evaluation.readers import vocabulary as words
from evaluation.readers.blocks import header_score
from evaluation.readers.budgets import BudgetReader
from evaluation.readers.choices import NO_CHOICES, Choices
from evaluation.readers.columns import chosen_header
from evaluation.readers.conversion import Converter
from evaluation.readers.deriving import derive_points
from evaluation.readers.entries import Entry, read_entries
from evaluation.readers.formats import load_sheets
from evaluation.readers.formats.records import from_records
from evaluation.readers.layout import find_groups
from evaluation.readers.log import Log, Scope
from evaluation.readers.matching import Protocol, match_point
from evaluation.readers.names import Naming
from evaluation.readers.preview import make_preview
from evaluation.readers.reading import Reading
from evaluation.readers.selection import fit_together, select_blocks
from evaluation.readers.sheet import Sheet
from evaluation.readers.source import Source
from evaluation.readers.titles import apply_to_uncertainties, read_titles
from evaluation.readers.uncertainty import COVERAGE_FACTORS
from evaluation.typography import quoted

Records = Sequence[Mapping[str, object]]


def read_results(
    content: bytes | str,
    filename: str,
    *,
    points: Sequence[Point] = (),
    lab: str = "",
    labs: Sequence[str] = (),
    loops: Sequence[str] = (),
    standards: Sequence[str] = (),
    choices: Choices = NO_CHOICES,
) -> Reading:
    """Read a file, or pasted cells given as text. Bad content never raises: see `Reading.checked`.

    With `points`, rows are matched to them and converted to their units; without, the file decides the points.
    With `lab`, every row is that laboratory's. `labs`, `loops` and `standards` are the names that may occur.

    >>> read_results("lab;value / mT;U (k=2)\\nA;2,5;0,2", "pasted").checked().results[0].u
    Decimal('0.1')
    """
    log = Log(filename, Scope(points=points, lab=lab, labs=labs, loops=loops, standards=standards), choices)
    return _read(lambda: _sheets(content, log), log)


def read_rows(
    rows: Records,
    *,
    budget: Records = (),
    points: Sequence[Point] = (),
    lab: str = "",
    labs: Sequence[str] = (),
    loops: Sequence[str] = (),
    standards: Sequence[str] = (),
    choices: Choices = NO_CHOICES,
) -> Reading:
    """As `read_results`, for the API's JSON and the grid. Keys are headers; rows are counted from 1."""
    log = Log("", Scope(points=points, lab=lab, labs=labs, loops=loops, standards=standards), choices)
    return _read(lambda: [from_records(rows), from_records(budget, name="budget")], log)


def read_budget(
    content: bytes | str,
    filename: str,
    *,
    points: Sequence[Point],
    lab: str = "",
    point: str = "",
    results: Sequence[ReportedResult] = (),
    choices: Choices = NO_CHOICES,
) -> Reading:
    """A budget in a table of its own. `lab` and `point` stand in for columns; relative contributions need `results`."""
    log = Log(filename, Scope(points=points, lab=lab), choices)
    sources = _sources(lambda: _sheets(content, log), log, budget_only=True)
    reader = BudgetReader(points, results, Naming(log))
    budgets = [line for source in sources for line in reader.read(source, point=point)]
    if not budgets and log.clear:
        log.fail("The budget has no components.")
    return _reading(log, sources, [], points, budgets)


def _sheets(content: bytes | str, log: Log) -> list[Sheet]:
    return load_sheets(content, log, partial(header_score, choices=log.choices))


def _sources(load: Callable[[], list[Sheet]], log: Log, *, budget_only: bool = False) -> list[Source]:
    sources = []
    try:
        sheets = load()
        if not log.questions:
            sources = [Source(block, log) for block in select_blocks(sheets, log, budget_only=budget_only)]
    except InputError as error:
        for problem in error.problems:
            log.fail(problem.message)
    found = {chosen_header(column, log) for source in sources for column in source.columns}
    for header, role in log.choices.headers.items() if sources else ():
        if role not in words.MEANINGS | words.BUDGET_MEANINGS:
            log.fail(f"{quoted(role)} is not a meaning of a column; these are {', '.join(words.MEANINGS)}.")
        elif header not in found:
            log.fail(f"No column is headed {quoted(header)}.")
    return sources


def _read(load: Callable[[], list[Sheet]], log: Log) -> Reading:
    sources, naming = _sources(load, log), Naming(log)
    of_results = [source for source in sources if not source.block.budget]
    tables = {source: _entries(source, naming, several=len(of_results) > 1) for source in of_results}
    entries = [entry for table in tables.values() for entry in table] if fit_together(tables, log) else []
    if not entries and log.clear:
        log.fail("There are no results: no row has a value.")
    results, points = _results(entries, log)
    reader = BudgetReader(points, results, naming)
    of_budgets = [source for source in sources if source.block.budget and points]
    budgets = [line for source in of_budgets for line in _budget(source, reader)]
    return _reading(log, sources, results, points, budgets)


def _budget(source: Source, reader: BudgetReader) -> list[BudgetLine]:
    log = source.log
    if log.scope.points or any(column.role == "shared_source" and not column.empty for column in source.columns):
        return list(reader.read(source))
    # Without a protocol or shared sources no number depends on the budget, so it stops no evaluation.
    source.log = Log(log.filename, log.scope, log.choices)
    lines = list(reader.read(source))
    if not source.log.clear:
        log.warn("This budget could not be read, and is left out.", source.place())
    return lines if source.log.clear else []


def _entries(source: Source, naming: Naming, *, several: bool) -> list[Entry]:
    log = source.log
    log.offer("k", "Uncertainties that the file does not label", COVERAGE_FACTORS)
    groups = find_groups(source)
    source.learn_spelling()
    if not groups:
        return []
    if unused := [column.name for column in source.columns if not column.role and not column.empty]:
        log.warn(f"Columns that were not read: {', '.join(map(quoted, unused[:12]))}.", source.place())
    stated = read_titles(source)
    apply_to_uncertainties(stated, groups, source)
    entries = list(read_entries(source, groups, stated))
    naming.apply(entries, source, stated, several=several)
    return entries


def _results(entries: list[Entry], log: Log) -> tuple[list[ReportedResult], Sequence[Point]]:
    points = log.scope.points
    if points:
        protocol = Protocol(points)
        pairs = [(entry, point) for entry in entries if (point := match_point(entry, protocol, log))]
        checks.warn_of_missing_points(pairs, log)
    else:
        pairs = derive_points(entries)
        points = list({point.name: point for _, point in pairs}.values())
    checks.number_runs(pairs)
    checks.check_repeats(pairs)
    converter, results = Converter(pairs, log), []
    for entry, point in pairs:
        if not entry.group.label and entry.row.number <= entry.source.last_shown:
            entry.source.notes[entry.row.number] = point.name
        if result := converter.result(entry, point):
            checks.warn_of_magnitude(entry, result, point)
            results.append(result)
    if entries and not results and log.clear:
        log.fail("There are no results: every row was left out.")
    return results, points


def _reading(
    log: Log, sources: list[Source], results: list[ReportedResult], points: Sequence[Point], budgets: list[BudgetLine]
) -> Reading:
    return Reading(
        results=tuple(results),
        points=tuple(points),
        budgets=tuple(budgets),
        problems=tuple(log.problems),
        warnings=tuple(log.warnings),
        questions=tuple(log.questions.values()),
        settings=tuple(setting for key, setting in log.settings.items() if key not in log.questions),
        previews=tuple(make_preview(source) for source in sources if not (log.clear and _is_blank_budget(source))),
    )


def _is_blank_budget(source: Source) -> bool:
    """The form's second sheet as it was downloaded, which would fill a preview with empty rows."""
    return source.block.budget and not source.notes
