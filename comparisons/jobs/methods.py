"""The job that tries every method on the input of one evaluation."""

from django.conf import settings

from comparisons import audit
from comparisons.jobs.kinds import JobKind, Progress
from comparisons.models import Audience, Job, to_json
from evaluation.compare import compare_methods

FINISHED = audit.Event(
    "evaluation.methods_finished", "finished comparing methods on evaluation {number}", Audience.PILOTS
)


def compute(job: Job, progress: Progress) -> str:
    compared = job.method_comparison
    evaluation = compared.evaluation
    points = [compared.point] if compared.point else []
    result = compare_methods(
        evaluation.measurements, evaluation.plan, points=points, progress=progress, threads=settings.JOB_THREADS
    )
    return to_json(result)


def store(job: Job, result_json: str) -> None:
    compared = job.method_comparison
    compared.result_json = result_json
    compared.save(update_fields=["result_json"])
    audit.record(job.comparison, FINISHED, number=compared.evaluation.number)


JobKind(name="methods", queue="evaluations", compute=compute, store=store)
