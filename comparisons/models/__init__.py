from comparisons.models.accounts import RateLimitHit, Token, User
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
from comparisons.models.site import Site
from comparisons.models.submissions import CheckRequest, Confirmation, Submission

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
