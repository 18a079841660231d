"""From a folder, an archive's files or a bare results file to a setting, measurements and a plan."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

from msgspec import Struct
from msgspec.structs import replace

from evaluation.errors import InputError, Problem
from evaluation.folder import tables
from evaluation.folder.files import PLAN_FILE, Directory, beside_plan, named_file, read_file
from evaluation.folder.plan_file import plan_from, read_toml, take_format, take_texts
from evaluation.inputs import BudgetLine, Measurements, Point, ReportedResult
from evaluation.plan import Plan
from evaluation.readers import Choices, Reading, TableRow, read_budget, read_results, read_table
from evaluation.setting import Kind, Laboratory, Setting, Standard
from evaluation.spelling import did_you_mean

_ABOUT = ("identifier", "title", "kind", "area", "pilot", "citation", "notes", "conditions", "handling")
_TABLES = ("results", "budgets", *tables.COLUMNS)
NO_CHOICES = Choices()


class Folder(Struct, frozen=True):
    setting: Setting
    measurements: Measurements
    plan: Plan
    warnings: tuple[Problem, ...] = ()


def read_path(path: Path, *, choices: Choices = NO_CHOICES, lab: str = "") -> Folder:
    """A folder, its comparison.toml, or a results file, which gets the default plan."""
    if path.is_dir() or (path.name == PLAN_FILE and path.exists()):
        return read_folder(path if path.is_dir() else path.parent, choices=choices)
    reading = read_results(read_file(path), path.name, lab=lab, choices=choices).checked()
    setting = Setting(
        identifier=path.stem,
        laboratories=_with_reporting((), reading.results),
        standards=_with_measured((), reading.results),
    )
    measurements = Measurements(points=reading.points, results=reading.results, budgets=reading.budgets)
    return Folder(setting, measurements, Plan(), reading.warnings)


def read_folder(path: Path | str, *, choices: Choices = NO_CHOICES) -> Folder:
    path = Path(path)
    files = Directory(path)
    if PLAN_FILE not in files:
        raise InputError(Problem(f"there is no {PLAN_FILE} in this folder", str(path)))
    return read_files(files, name=path.resolve().name, choices=choices)


def read_files(files: Mapping[str, bytes], *, name: str = "Comparison", choices: Choices = NO_CHOICES) -> Folder:
    """`name` is the identifier where comparison.toml gives none."""
    files = beside_plan(files)
    data = read_toml(files[PLAN_FILE])
    take_format(data)
    about: dict[str, Any] = {"identifier": name} | take_texts(data, "comparison", _ABOUT)
    if about.get("kind", "supplementary") not in get_args(Kind):
        raise InputError(Problem(f"choose from {', '.join(get_args(Kind))}", f"{PLAN_FILE}, comparison.kind"))
    source = _Source(files, take_texts(data, "files", _TABLES))
    plan = plan_from(data, files)

    reading = source.results(tables.points_from(source.rows("points")), choices)
    if not reading.points:
        raise InputError("The folder has neither results.csv nor points.csv, so there is nothing to evaluate.")
    listed_labs = tables.laboratories_from(source.rows("labs"))
    labs = _with_pilot(_with_reporting(listed_labs, reading.results), about.pop("pilot", ""))
    for lab in labs[len(listed_labs) :] if listed_labs else ():
        source.warnings.append(Problem(f"{lab.acronym} has results but is not listed", source.name("labs")))
    standards = _with_measured(tables.standards_from(source.rows("standards")), reading.results)
    visits = tables.visits_from(source.rows("circulation"), (lab.acronym for lab in labs))
    measurements = Measurements(
        points=_with_standards(reading.points, reading.results) if len(standards) > 1 else reading.points,
        results=reading.results,
        budgets=reading.budgets + source.budgets(reading.points, labs),
        pilot=next((lab.acronym for lab in labs if lab.role == "pilot"), ""),
        discarded_standards=tuple(standard.name for standard in standards if not standard.results_count),
    )
    setting = Setting(**about, laboratories=labs, standards=standards, visits=visits)
    return Folder(setting, measurements, plan, tuple(source.warnings))


class _Source:
    """A folder's tables. Each is TABLE.csv, and may be absent, unless [files] names another file."""

    def __init__(self, files: Mapping[str, bytes], names: Mapping[str, str]) -> None:
        self._files, self._names = files, names
        self.warnings: list[Problem] = []

    def name(self, table: str) -> str:
        return self._names.get(table, f"{table}.csv")

    def _content(self, table: str) -> bytes | None:
        if table not in self._names and self.name(table) not in self._files:
            return None
        return named_file(self._files, self.name(table), key=f"files.{table}")

    def rows(self, table: str) -> Sequence[TableRow]:
        if (content := self._content(table)) is None:
            return ()
        columns = tables.COLUMNS[table]
        read = read_table(content, self.name(table), required=columns[:1], columns=dict.fromkeys(columns, ()))
        self.warnings += tables.unused_columns(read, columns, self.name(table))
        return read.rows

    def results(self, points: tuple[Point, ...], choices: Choices) -> Reading:
        if (content := self._content("results")) is None:
            return Reading(points=points)
        reading = read_results(content, self.name("results"), points=points, choices=choices).checked()
        self.warnings += reading.warnings
        return replace(reading, points=points or reading.points)

    def budgets(self, points: Sequence[Point], labs: Sequence[Laboratory]) -> tuple[BudgetLine, ...]:
        if (content := self._content("budgets")) is None:
            return ()
        reading = read_budget(content, self.name("budgets"), points=points).checked()
        self.warnings += reading.warnings
        known = [lab.acronym for lab in labs]
        if stray := next((line.lab for line in reading.budgets if line.lab not in known), None):
            message = f"“{stray}” is not a laboratory of the comparison.{did_you_mean(stray, known)}"
            raise InputError(Problem(message, self.name("budgets")))
        return reading.budgets


def _with_reporting(labs: tuple[Laboratory, ...], results: Sequence[ReportedResult]) -> tuple[Laboratory, ...]:
    listed = {lab.acronym for lab in labs}
    return labs + tuple(
        Laboratory(acronym=lab) for lab in dict.fromkeys(row.lab for row in results) if lab not in listed
    )


def _with_pilot(labs: tuple[Laboratory, ...], pilot: str) -> tuple[Laboratory, ...]:
    known = [lab.acronym for lab in labs]
    if pilot and pilot not in known:
        message = f"“{pilot}” is not a laboratory of the comparison.{did_you_mean(pilot, known)}"
        raise InputError(Problem(message, f"{PLAN_FILE}, comparison.pilot"))
    labs = tuple(replace(lab, role="pilot") if lab.acronym == pilot else lab for lab in labs)
    if len(pilots := [lab.acronym for lab in labs if lab.role == "pilot"]) > 1:
        raise InputError(f"Only one of {', '.join(pilots)} can be the pilot; make the others co-pilots.")
    return labs


def _with_measured(standards: tuple[Standard, ...], results: Sequence[ReportedResult]) -> tuple[Standard, ...]:
    loops = defaultdict(set)
    for row in results:
        loops[row.standard].add(row.loop)
    listed = {"", *(standard.name for standard in standards)}
    return standards + tuple(
        Standard(name=name, loop=min(seen) if len(seen) == 1 else "")
        for name, seen in loops.items()
        if name not in listed
    )


def _with_standards(points: Sequence[Point], results: Sequence[ReportedResult]) -> tuple[Point, ...]:
    """A point that names no standards belongs to those on which it was measured."""
    measured: dict[str, dict[str, None]] = defaultdict(dict)
    for row in results:
        measured[row.point][row.standard] = None
    return tuple(replace(each, standards=each.standards or tuple(filter(None, measured[each.name]))) for each in points)
