from comparisons.models.accounts import RateLimitHit, RememberedAnswer, Token, User
from comparisons.models.audit import Audience, AuditEntry
from comparisons.models.base import Permanent, to_json
from comparisons.models.changes import ChangeRequest, Vote
from comparisons.models.circulation import Loop, Photo, Standard, Visit
from comparisons.models.comparison import Comparison, Kind, Status
from comparisons.models.evaluations import Capability, EvaluatedPoint, Evaluation, MethodComparison
from comparisons.models.files import StoredFile
from comparisons.models.jobs import Job
from comparisons.models.notices import Notice
from comparisons.models.people import Invitation, Laboratory, Member, Role
from comparisons.models.protocol import Acknowledgement, Attachment, PlanVersion, Protocol
from comparisons.models.site import Heartbeat, Site
from comparisons.models.submissions import CheckRequest, Confirmation, ReportingState, Submission

__all__ = [
    "Acknowledgement",
    "Attachment",
    "Audience",
    "AuditEntry",
    "Capability",
    "ChangeRequest",
    "CheckRequest",
    "Comparison",
    "Confirmation",
    "EvaluatedPoint",
    "Evaluation",
    "Heartbeat",
    "Invitation",
    "Job",
    "Kind",
    "Laboratory",
    "Loop",
    "Member",
    "MethodComparison",
    "Notice",
    "Permanent",
    "Photo",
    "PlanVersion",
    "Protocol",
    "RateLimitHit",
    "RememberedAnswer",
    "ReportingState",
    "Role",
    "Site",
    "Standard",
    "Status",
    "StoredFile",
    "Submission",
    "Token",
    "User",
    "Visit",
    "Vote",
    "to_json",
]
