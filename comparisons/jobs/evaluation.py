"""The job that evaluates a frozen input by its plan."""

from typing import NamedTuple

from django.conf import settings
from msgspec.structs import replace

from comparisons import audit
from comparisons.jobs.kinds import JobKind, Progress
from comparisons.models import Audience, EvaluatedPoint, Job, to_json
from evaluation.describe import describe_plan, summarise
from evaluation.hashing import hash_bytes
from evaluation.pipeline import evaluate
from evaluation.result import PointResult

FINISHED = audit.Event("evaluation.finished", "finished evaluation {number}", Audience.PILOTS)


class Outcome(NamedTuple):
    """As text, so that the comparison is held only while it is written."""

    summary: str
    description_json: str
    overview_json: str
    points_json: list[str]
    digest: str


def compute(job: Job, progress: Progress) -> Outcome:
    evaluation = job.evaluation
    result = evaluate(evaluation.measurements, evaluation.plan, progress=progress, threads=settings.JOB_THREADS)
    overview_json = to_json(replace(result, points=tuple(map(_without_matrices, result.points))))
    points_json = [to_json(point) for point in result.points]
    return Outcome(
        summary=summarise(result),
        description_json=to_json(describe_plan(result.plan, result)),
        overview_json=overview_json,
        points_json=points_json,
        digest=hash_bytes("\n".join([overview_json, *points_json]).encode()),
    )


def store(job: Job, outcome: Outcome) -> None:
    evaluation = job.evaluation
    evaluation.summary = outcome.summary
    evaluation.description_json = outcome.description_json
    evaluation.overview_json = outcome.overview_json
    evaluation.save(update_fields=["summary", "description_json", "overview_json"])
    points = [
        EvaluatedPoint(evaluation=evaluation, number=number, result_json=text)
        for number, text in enumerate(outcome.points_json, 1)
    ]
    EvaluatedPoint.objects.bulk_create(points, batch_size=100)
    audit.record(job.comparison, FINISHED, number=evaluation.number, result=outcome.digest)


def _without_matrices(point: PointResult) -> PointResult:
    """They grow with the square of the number of laboratories."""
    return replace(point, pairs=(), correlations=None)


JobKind(name="evaluation", queue="evaluations", compute=compute, store=store)
