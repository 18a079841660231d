from django.urls import path, register_converter
from django.urls.converters import StringConverter

from reports.api import drafts as api
from reports.downloads import DOWNLOADS
from reports.views import drafts, locking, reviewing, writing


class VersionConverter(StringConverter):
    regex = "(?:[AB][0-9]{1,4}|Final)"


register_converter(VersionConverter, "version")

TAB = "c/<slug:slug>/drafts/"
API = "api/v1/comparisons/<slug:slug>/"

urlpatterns = [
    path(TAB, drafts.index, name="drafts"),
    path(f"{TAB}archive.zip", drafts.archive, name="archive"),
    path(f"{TAB}text/", writing.contents, name="report-text"),
    path(f"{TAB}text/<slug:key>/", writing.section, name="report-section"),
    path(f"{TAB}text/<slug:key>/pictures/", writing.pictures, name="report-pictures"),
    path(f"{TAB}pictures/<int:id>/", writing.picture, name="report-picture"),
    path(f"{TAB}pictures/<int:id>/remove/", writing.remove_picture, name="remove-picture"),
    path(f"{TAB}lock/", locking.lock, name="lock-draft"),
    path(f"{TAB}preview/", locking.preview, name="preview-draft"),
    path(f"{TAB}builds/<int:id>/", locking.one_build, name="build"),
    path(f"{TAB}builds/<int:id>/progress/", locking.build_progress, name="build-progress"),
    path(f"{TAB}builds/<int:id>/cancel/", locking.cancel, name="cancel-build"),
    path(f"{TAB}builds/<int:id>/files/<path:name>", locking.preview_file, name="preview-file"),
    path(f"{TAB}<version:version>/", drafts.one_draft, name="draft"),
    path(f"{TAB}<version:version>/changes/", drafts.changes, name="draft-changes"),
    path(f"{TAB}<version:version>/files/<path:name>", drafts.draft_file, name="draft-file"),
    path(f"{TAB}<version:version>/comment/", reviewing.comment, name="comment-on-draft"),
    path(f"{TAB}<version:version>/answer/", reviewing.answer, name="answer-draft"),
    path(f"{TAB}<version:version>/record/", reviewing.record_reply, name="record-reply"),
    path("api/v1/kcdb.schema.json", api.KcdbSchema.as_view(), name="api-kcdb-schema"),
    path(f"{API}archive.zip", api.Archive.as_view(), name="api-archive"),
    *(
        path(f"{API}{name}", api.NewestFile.as_view(file=name), name=f"api-{name.replace('.', '-')}")
        for name in DOWNLOADS
    ),
    path(f"{API}figures/<str:name>", api.NewestFile.as_view(file="figures/"), name="api-draft-figure"),
    path(f"{API}tables/<str:name>", api.NewestFile.as_view(file="tables/"), name="api-draft-table"),
    path(f"{API}builds/<int:id>/", api.OneBuild.as_view(), name="api-build"),
    path(f"{API}drafts/", api.Drafts.as_view(), name="api-drafts"),
    path(f"{API}drafts/<version:version>/", api.OneDraft.as_view(), name="api-draft"),
    path(f"{API}drafts/<version:version>/replies/", api.DraftReplies.as_view(), name="api-draft-replies"),
    path(f"{API}drafts/<version:version>/comments/", api.DraftComments.as_view(), name="api-draft-comments"),
    path(f"{API}drafts/<version:version>/files/<path:name>", api.DraftFile.as_view(), name="api-draft-file"),
]
