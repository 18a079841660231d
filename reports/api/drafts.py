"""Drafts on the API: their files, ordering the next one, and approving."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from comparisons.access import evaluations, require
from comparisons.api.base import ComparisonRoute
from comparisons.models import Job
from reports import access
from reports.actions import locking, reviewing
from reports.downloads import as_archive, as_download
from reports.kcdb.schema import json_schema
from reports.models import Build, Comment, Draft, Reply, Stage
from reports.rounds import Party, Round, round_of, rounds

A_FILE = {(200, "application/json"): OpenApiTypes.OBJECT, (200, "*/*"): OpenApiTypes.BINARY}


class DraftReplySerializer(serializers.Serializer[Party]):
    name = serializers.CharField(help_text="A laboratory or a reviewer.")
    outcome = serializers.ChoiceField(Reply.Outcome.choices, source="reply.outcome", allow_null=True)
    note = serializers.CharField(source="reply.note", allow_null=True)
    recorded_by_pilot = serializers.BooleanField(source="reply.recorded_by_pilot", allow_null=True)
    at = serializers.DateTimeField(source="reply.at", allow_null=True)


class DraftSerializer(serializers.Serializer[Round]):
    version = serializers.CharField(source="draft.version", help_text="A1, A2, …, B1, B2, …, Final.")
    stage = serializers.ChoiceField(Stage.choices, source="draft.stage")
    fingerprint = serializers.CharField(source="draft.fingerprint", help_text="For `kcpilot verify --expect`.")
    locked_at = serializers.DateTimeField(source="draft.locked_at")
    reply_by = serializers.DateField(source="draft.reply_by", allow_null=True)
    replies = DraftReplySerializer(many=True, source="parties")


class DraftFileSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    sha256 = serializers.CharField()
    path = serializers.CharField(help_text="Where to download it.")


class DraftWithFilesSerializer(DraftSerializer):
    files = serializers.SerializerMethodField()

    @extend_schema_field(DraftFileSerializer(many=True))
    def get_files(self, approval: Round) -> list[dict[str, str]]:
        draft = approval.draft
        folder = reverse("api-draft", args=[draft.comparison.slug, draft.version])
        return [
            {"name": name, "sha256": sha256, "path": f"{folder}files/{name}"} for name, sha256 in draft.files.items()
        ]


class LockSerializer(serializers.Serializer[Any]):
    stage = serializers.ChoiceField(Stage.choices, default=Stage.A.value)
    evaluation = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=2**31 - 1,
        help_text="Its `id`. By default the newest for a Draft A, and otherwise the one that was approved.",
    )
    reply_by = serializers.DateField(required=False, help_text="By default in four weeks.")
    waiver = serializers.CharField(
        required=False, max_length=2000, help_text="Why results without an uncertainty budget are accepted."
    )
    with_methods = serializers.BooleanField(default=False, help_text="Include the comparison of methods.")


class BuildSerializer(serializers.Serializer[Build]):
    id = serializers.IntegerField()
    version = serializers.CharField(help_text="The draft that exists once `state` is done.")
    state = serializers.ChoiceField(Job.State.choices, source="job.state")
    progress = serializers.FloatField(source="job.progress")
    error = serializers.CharField(source="job.error")


class DraftAnswerSerializer(serializers.Serializer[Any]):
    approves = serializers.BooleanField()
    note = serializers.CharField(required=False, max_length=20_000, help_text="Needed with an objection.")


class DraftCommentSerializer(serializers.Serializer[Comment]):
    text = serializers.CharField(max_length=20_000)
    author = serializers.CharField(source="*", read_only=True)
    at = serializers.DateTimeField(read_only=True)


class Drafts(ComparisonRoute):
    @extend_schema(responses=DraftSerializer(many=True), operation_id="drafts_list")
    def get(self, request: Request, **_: Any) -> Response:
        """The locked drafts that the caller may read, newest first."""
        readable = access.drafts(self.seat).defer("files_json", "changes_json").reverse()
        return self.page(rounds(list(readable)), DraftSerializer)

    @extend_schema(request=LockSerializer, responses={202: BuildSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        """Lock the next version. A worker makes its files; `Location` names the build to poll. For pilots."""
        require(access.writes(self.seat))
        given = _valid(LockSerializer, request)
        if "evaluation" in given:
            given["evaluation"] = get_object_or_404(evaluations(self.seat), pk=given["evaluation"])
        build = locking.lock_draft(actor=self.seat, stage=Stage(given.pop("stage")), **given)
        location = reverse("api-build", args=[self.seat.comparison.slug, build.pk])
        return Response(BuildSerializer(build).data, 202, headers={"Location": location})


class OneBuild(ComparisonRoute):
    @extend_schema(responses=BuildSerializer)
    def get(self, request: Request, id: int, **_: Any) -> Response:
        """How far the locking of a version has come. For pilots."""
        return Response(BuildSerializer(get_object_or_404(access.builds(self.seat), pk=id, is_preview=False)).data)


class OneDraft(ComparisonRoute):
    @extend_schema(responses=DraftWithFilesSerializer)
    def get(self, request: Request, version: str, **_: Any) -> Response:
        """A draft with each of its files: documents, KCDB export, bundle, figures and tables."""
        return Response(DraftWithFilesSerializer(round_of(access.draft(self.seat, version))).data)


class DraftReplies(ComparisonRoute):
    @extend_schema(request=DraftAnswerSerializer, responses={201: DraftSerializer})
    def post(self, request: Request, version: str, **_: Any) -> Response:
        """Approve or object: a Draft A for the caller's laboratory, a Draft B as a reviewer."""
        draft = access.draft(self.seat, version)
        reviewing.answer(actor=self.seat, draft=draft, **_valid(DraftAnswerSerializer, request))
        return Response(DraftSerializer(round_of(draft)).data, 201)


class DraftComments(ComparisonRoute):
    @extend_schema(responses=DraftCommentSerializer(many=True))
    def get(self, request: Request, version: str, **_: Any) -> Response:
        comments = access.draft(self.seat, version).comments.select_related("user", "laboratory")
        return self.page(comments, DraftCommentSerializer)

    @extend_schema(request=DraftCommentSerializer, responses={201: DraftCommentSerializer})
    def post(self, request: Request, version: str, **_: Any) -> Response:
        draft = access.draft(self.seat, version)
        comment = reviewing.add_comment(actor=self.seat, draft=draft, **_valid(DraftCommentSerializer, request))
        return Response(DraftCommentSerializer(comment).data, 201)


class DraftFile(ComparisonRoute):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, version: str, name: str, **_: Any) -> HttpResponse:
        """One file of a draft, such as report.docx, figures/NAME.svg or tables/NAME.csv."""
        return as_download(access.draft(self.seat, version), name)


class NewestFile(ComparisonRoute):
    file = ""

    @extend_schema(responses=A_FILE)
    def get(self, request: Request, name: str = "", **_: Any) -> HttpResponse:
        """From the newest locked draft that the caller may read."""
        draft: Draft | None = access.drafts(self.seat).last()
        if draft is None:
            raise Http404
        return as_download(draft, self.file + name)


class Archive(ComparisonRoute):
    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, **_: Any) -> HttpResponse:
        """The whole record, with every submission, original file and audit entry. For pilots."""
        return as_archive(self.seat)


class KcdbSchema(APIView):
    authentication_classes = []
    permission_classes = [AllowAny]

    @extend_schema(responses=OpenApiTypes.OBJECT, auth=[])
    def get(self, request: Request) -> Response:
        """The JSON Schema of kcdb.json. It needs no token."""
        return Response(json_schema())


def _valid(serializer: type[serializers.Serializer[Any]], request: Request) -> dict[str, Any]:
    given = serializer(data=request.data)
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)
