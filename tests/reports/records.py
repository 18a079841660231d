"""Records for the tests of documents, which need no database."""

import io
from decimal import Decimal
from functools import cache

from msgspec.structs import replace
from PIL import Image

from comparisons.chain import Content, extend
from evaluation import evaluate, read_folder, read_plan
from evaluation.compare import compare_methods
from evaluation.inputs import BudgetLine, Measurements, Point, ReportedResult
from evaluation.plan import plan_with
from evaluation.setting import Laboratory, Setting, Standard, Visit
from kcpilot.paths import EXAMPLES
from reports.bundle import seal
from reports.document.changes import changes_between
from reports.document.pictures import prepared
from reports.document.prose import PROSE_SECTIONS
from reports.document.record import Amendment, Approval, Picture, Record, ResultEvent, Waiver
from reports.files import build_files

_FEW_TRIALS = {"monte_carlo.trials": 2000}
EXAMPLE_NAMES = sorted(path.parent.name for path in EXAMPLES.glob("*/comparison.toml"))
# Weights 4:4:1:1 give the weighted mean 10.05 with u = 0.1/√2.5 = 0.063; D, at E_n = 1.19, is not equivalent.
FOUR_LABS = {"A": ("10.0", "0.1"), "B": ("10.0", "0.1"), "C": ("10.0", "0.2"), "D": ("10.5", "0.2")}
HOSTILE = [
    "=1+1",
    "#panic(1)",
    "$x_$",
    "<b>Český</b>",
    "ВНИИМ",
    "中国计量",
    "bell\x07",
    "W" + "long" * 49 + "end",
    '"]]>&amp;\\',
]


def record_of(results=FOUR_LABS, *, points=None, plan=None, labs=(), budgets=(), pilot="", **fields):
    """`results` is rows, or each laboratory's value and u, which it then has at every point."""
    points = points or [Point(name="10 V", unit="V", nominal=Decimal(10), nominal_unit="V")]
    if isinstance(results, dict):
        results = [row(lab, *figures, point=point.name) for point in points for lab, figures in results.items()]
    measurements = Measurements(points=tuple(points), results=tuple(results), budgets=tuple(budgets), pilot=pilot)
    labs = labs or [Laboratory(acronym=lab, signatory="yes") for lab in dict.fromkeys(each.lab for each in results)]
    defaults = {
        "setting": Setting(identifier="TEST-S1", laboratories=tuple(labs)),
        "version": "Draft A1",
        "date": "2027-03-03",
        "marking": "Confidential to the participants",
    }
    result = evaluate(measurements, read_plan({"reference": {"method": "weighted-mean"}} | (plan or {})))
    return Record(measurements=measurements, result=result, **defaults | fields)


def row(lab, value, u, *, point="10 V", **fields):
    return ReportedResult(lab=lab, point=point, value=Decimal(value), u=Decimal(u), **fields)


@cache
def example(name):
    folder = read_folder(EXAMPLES / name)
    result = evaluate(folder.measurements, plan_with(folder.plan, _FEW_TRIALS))
    fields = {"version": "Draft A1", "date": "2027-03-03", "demonstration": True}
    return Record(setting=folder.setting, measurements=folder.measurements, result=result, **fields)


@cache
def example_files(name):
    return build_files(example(name))


def hostile_record():
    points = [Point(name=text, unit="V") for text in HOSTILE]
    labs = [Laboratory(acronym=text, name=text, method=text) for text in HOSTILE]
    return record_of(
        {text: (f"10.0{index}", "0.05") for index, text in enumerate(HOSTILE)},
        points=points,
        setting=Setting(identifier=HOSTILE[1], title=" ".join(HOSTILE), laboratories=tuple(labs)),
        prose={"introduction": "\n\n".join(HOSTILE)},
        authors=tuple(HOSTILE),
    )


def chain_locking(record, files, *, after=()):
    details = {"seal": seal(record, files)}
    content = Content(salt="5a17", at="2027-03-03", actor="Pilot", action="draft.locked", details=details)
    return [*after, extend(after[-1] if after else None, content)]


def picture_file(kind="PNG", size=(320, 200), **options):
    output = io.BytesIO()
    Image.linear_gradient("L").resize(size).convert("RGB").save(output, kind, **options)
    return output.getvalue()


def drifting_rows(point):
    """The pilot P sees the standard rise by 0.4 a year; the others measure in between."""
    dates = ("2025-01-01", "2025-07-02", "2026-01-01", "2026-07-02")
    runs = [
        row("P", f"{point.nominal + Decimal('0.2') * index}", "0.02", point=point.name, run=f"{index + 1}", date=day)
        for index, day in enumerate(dates)
    ]
    others = {"A": ("0.13", "2025-04"), "B": ("0.28", "2025-10"), "C": ("0.95", "2026-04")}
    return runs + [
        row(lab, point.nominal + Decimal(error), "0.05", point=point.name, date=day, dof=Decimal(9))
        for lab, (error, day) in others.items()
    ]


@cache
def full_record():
    """Something in every section."""
    points = [
        Point(name=f"{volts} V", unit="V", nominal=Decimal(volts), nominal_unit="V", tolerance=Decimal("0.5"))
        for volts in (10, 20)
    ]
    rows = [each for point in points for each in drifting_rows(point)]
    budgets = [
        BudgetLine(lab=lab, point="10 V", component=component, contribution=Decimal(contribution))
        for lab, component, contribution in [("A", "Noise", "0.03"), ("A", "Gain", "-0.04"), ("B", "noise", "0.05")]
    ]
    labs = [
        Laboratory(acronym="P", name="Pilot Institute", role="pilot", signatory="yes", method="Josephson"),
        Laboratory(acronym="A", signatory="yes", method="Josephson", traceability="Its own realisation"),
        Laboratory(acronym="B", signatory="unknown", method="Zener", traceability="To P"),
        Laboratory(acronym="C", signatory="no", method="Zener"),
        Laboratory(acronym="W", withdrawn="Its bridge failed"),
    ]
    setting = Setting(
        identifier="TEST-S1",
        conditions="23 °C",
        laboratories=tuple(labs),
        standards=(Standard(name="Z1", damage="Dropped in transit"),),
        visits=(Visit(lab="A", planned_departure="2025-04-10", departed="2025-04-22", note="Held by customs"),),
    )
    plan = {
        "drift": {"correct": "always"},
        "reference": {"method": "weighted-mean", "left_out": [{"lab": "C", "reason": "Not yet accredited"}]},
    }
    previous = record_of([*rows, row("W", "10.4321", "0.05")], points=points, pilot="P")
    record = record_of(
        rows,
        points=points,
        plan=plan,
        budgets=budgets,
        pilot="P",
        setting=setting,
        version="Draft A2",
        authors=("The staff of Pilot Institute",),
        prose={each.key: f"Words on {each.key}, with E_n.\n\n- one\n- two" for each in PROSE_SECTIONS},
        pictures=(Picture(section="standards", caption="The standard", content=prepared(picture_file("JPEG"))),),
        protocol_changes=(Amendment(date="2025-02-01", what="20 V added", reason="Asked for by A"),),
        plan_changes=(Amendment(date="2026-09-01", what="Drift corrected", reason="The slope is significant"),),
        result_events=(
            ResultEvent(kind="withdrawn", lab="W", date="2026-10-01", what="10 V", reason="A broken lead"),
            ResultEvent(kind="refused", lab="C", date="2026-10-02", what="20 V", reason="No cause was found"),
        ),
        approvals=(Approval(who="A", version="Draft A1", date="2026-10-05", recorded_by_pilot=True, note="By post"),),
        waivers=(Waiver(lab="C", reason="Lost in a flood"),),
    )
    comparison = compare_methods(record.measurements, plan_with(record.result.plan, _FEW_TRIALS), points=["10 V"])
    return replace(record, changes=changes_between(previous, record), method_comparison=comparison)


@cache
def full_files():
    return build_files(full_record())


def forty_labs():
    return record_of({f"LAB-{index:02}": (f"10.{index * 37 % 100:03}", f"0.0{3 + index % 5}") for index in range(40)})


def eighteen_digits():
    results = {"A": ("429228004229873.012", "0.10"), "B": ("429228004229873.251", "0.10")}
    return record_of(results, points=[Point(name="Sr", unit="Hz")])
