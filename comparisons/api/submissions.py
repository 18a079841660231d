import json
from collections.abc import Mapping
from typing import IO, Any

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from msgspec.structs import replace
from rest_framework.exceptions import ParseError
from rest_framework.parsers import BaseParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from comparisons import access, limits
from comparisons.actions.submissions import submit, why_not
from comparisons.api.base import ComparisonRoute
from comparisons.api.submission_serializers import (
    FileSerializer,
    NewSubmissionSerializer,
    RowsSerializer,
    SubmissionDetailSerializer,
    SubmissionSerializer,
)
from comparisons.errors import Refused
from comparisons.models import Laboratory
from comparisons.results.budgets import budget_checks
from comparisons.results.intake import Intake
from comparisons.results.papers import Details, Original, Papers
from comparisons.results.placing import UNNAMED
from comparisons.views.submissions import original_file
from evaluation.errors import InputError, Problem
from evaluation.readers import Choices, Reading
from evaluation.readers.limits import MAX_BYTES, check_size
from evaluation.readers.sheet import StoredNumber
from evaluation.typography import quoted

READING_OPTIONS = ("sheet", "encoding", "decimal_sign", "k", "date_order", "unit", "quantity")
RELATED = ("receipt", "confirmation", "change_request")


class ExactJSONParser(BaseParser):
    """Keeps numbers as the text that was sent: a float would lose digits."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: object = None) -> Any:
        content = stream.read(MAX_BYTES + 1)
        check_size(len(content))
        try:
            return json.loads(content, parse_float=StoredNumber, parse_int=StoredNumber, parse_constant=str)
        except (ValueError, RecursionError) as error:
            raise ParseError(f"The body is not sound JSON: {error}") from None


class Submissions(ComparisonRoute):
    parser_classes = [ExactJSONParser, MultiPartParser]

    @extend_schema(responses=SubmissionSerializer(many=True), operation_id="comparisons_submissions_list")
    def get(self, request: Request, **_: Any) -> Response:
        """The submissions that the caller may see, oldest first: their own laboratory's, and for a pilot everyone's."""
        listed = access.submissions(self.seat).select_related(*RELATED).defer("results_json", "budgets_json")
        return self.page(listed, SubmissionSerializer)

    @extend_schema(
        request={"application/json": RowsSerializer, "multipart/form-data": FileSerializer},
        responses={201: NewSubmissionSerializer},
    )
    def post(self, request: Request, **_: Any) -> Response:
        """Submit one laboratory's results, as rows or as a file. What the site would ask is refused with its cause."""
        access.require(self.seat.laboratory is not None)
        limits.UPLOADS.spend(self.seat.user)
        is_file = request.content_type.startswith("multipart/")
        form = (FileSerializer if is_file else RowsSerializer)(data=request.data)
        form.is_valid(raise_exception=True)
        sent = form.validated_data
        laboratory = self._laboratory(sent.get("lab", ""))
        intake = Intake(self.seat, laboratory)
        papers = _papers(sent)
        reading, budget = _read_files(intake, papers, sent) if is_file else (_read_rows(intake, sent), None)
        unnamed = {topic: UNNAMED for topic in ("loop", "standard") if sent.get(topic) == UNNAMED}
        intake.take(reading and _with_defaults(intake, reading, sent), budget, details=papers.details, answers=unnamed)
        intake.check()
        submission = submit(
            actor=self.seat, laboratory=laboratory, results=intake.results, budgets=intake.budgets, papers=papers
        )
        warnings = [warning for each in (reading, budget) if each for warning in each.warnings]
        for check in budget_checks(intake.results, intake.budgets):
            warnings += [Problem(message, check.point) for message in check.problems]
        context = {"seat": self.seat, "warnings": warnings, "replaced": intake.replaced}
        return Response(NewSubmissionSerializer(submission, context=context).data, 201)

    def _laboratory(self, acronym: str) -> Laboratory:
        own = self.seat.laboratory
        laboratory = access.reporting_laboratories(self.seat).filter(acronym=acronym or str(own)).first()
        if laboratory is None:
            raise InputError(Problem("This is not a laboratory that you can report for.", "lab"))
        if obstacle := why_not(self.seat, laboratory):
            raise Refused(obstacle)
        return laboratory


class OneSubmission(ComparisonRoute):
    @extend_schema(responses=SubmissionDetailSerializer)
    def get(self, request: Request, id: int, **_: Any) -> Response:
        submission = get_object_or_404(access.submissions(self.seat).select_related(*RELATED), pk=id)
        return Response(SubmissionDetailSerializer(submission, context={"seat": self.seat}).data)


class OriginalFile(ComparisonRoute):
    budget = False

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, id: int, **_: Any) -> HttpResponse:
        """The file as it was sent. One from which the pilot entered the results is for pilots only."""
        return original_file(self.seat, get_object_or_404(access.submissions(self.seat), pk=id), budget=self.budget)


def _papers(sent: Mapping[str, Any]) -> Papers:
    return Papers(
        details=Details(**{name: sent[name] for name in Details.__struct_fields__ if name in sent}),
        file=_original(sent.get("file")),
        budget_file=_original(sent.get("budget_file")),
        cause=sent.get("cause", ""),
        corrects_transcription=sent.get("corrects_transcription", False),
    )


def _original(file: "UploadedFile | None") -> Original | None:
    if file is None:
        return None
    check_size(file.size or 0)
    return Original(file.name or "results", file.read())


def _with_defaults(intake: Intake, reading: Reading, sent: Mapping[str, Any]) -> Reading:
    """The request's loop, standard and run, in the rows that name none."""
    defaults = {topic: sent[topic] for topic in ("loop", "standard", "run") if sent.get(topic, "") not in ("", UNNAMED)}
    for topic, known in (("loop", intake.circulation.loops), ("standard", list(intake.circulation.standards))):
        if topic in defaults and defaults[topic] not in known:
            raise InputError(Problem(f"This comparison has no {topic} {quoted(defaults[topic])}.", topic))
    results = (
        replace(result, **{topic: getattr(result, topic) or name for topic, name in defaults.items()})
        for result in reading.results
    )
    return replace(reading, results=tuple(results))


def _read_rows(intake: Intake, sent: Mapping[str, Any]) -> Reading:
    return intake.read_rows(sent["results"], sent.get("budget", [])).checked()


def _read_files(intake: Intake, papers: Papers, sent: Mapping[str, Any]) -> tuple[Reading | None, Reading | None]:
    if not (papers.file or papers.budget_file):
        raise InputError(Problem("Send the results as “file”, or a budget alone as “budget_file”.", "file"))
    choices = Choices.from_options(columns=sent.get("column", ()), **{name: sent.get(name) for name in READING_OPTIONS})
    reading = intake.read_file(papers.file, choices).checked() if papers.file else None
    if not papers.budget_file:
        return reading, None
    of_both = Choices(encoding=choices.encoding, decimal_sign=choices.decimal_sign)
    return reading, intake.read_budget(
        papers.budget_file, of_both, of=reading, point=sent.get("budget_point", "")
    ).checked()
