from django.urls import path

from comparisons.api.protocol import NewestProtocol, ProtocolAttachment, ProtocolVersion
from comparisons.views import creating, protocol, status

PAGES = "c/<slug:slug>/protocol/"
API = "api/v1/comparisons/<slug:slug>/protocol/"

urlpatterns = [
    path("new/", creating.new, name="new-comparison"),
    path("new/import/", creating.from_folder, name="import-folder"),
    path(PAGES, protocol.show, name="protocol"),
    path(f"{PAGES}versions/<int:version>/", protocol.show, name="protocol-version"),
    path(f"{PAGES}edit/", protocol.edit, name="edit-protocol"),
    path(f"{PAGES}fix/", protocol.fix, name="fix-protocol"),
    path(f"{PAGES}acknowledge/", protocol.acknowledge, name="acknowledge"),
    path(f"{PAGES}attachments/<int:pk>/", protocol.attachment, name="attachment"),
    path(f"{PAGES}details/", creating.details, name="edit-details"),
    path(f"{PAGES}copy/", creating.copy, name="copy-comparison"),
    path(f"{PAGES}abandon/", status.abandon, name="abandon"),
    path(API, NewestProtocol.as_view(), name="api-protocol"),
    path(f"{API}versions/<int:number>/", ProtocolVersion.as_view(), name="api-protocol-version"),
    path(f"{API}attachments/<int:id>/", ProtocolAttachment.as_view(), name="api-attachment"),
]
