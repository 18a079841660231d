"""A round of approval: who is asked about a draft, and what each has answered."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from comparisons.access import Seat
from comparisons.models import Laboratory, Member, Role, User
from reports.models import Draft, Reply, Stage


@dataclass(frozen=True, kw_only=True)
class Party:
    """A laboratory or a reviewer."""

    key: str
    name: str
    reply: Reply | None = None
    is_asked: bool = True
    """False for one who has left since answering, and for a reviewer who has no account."""
    laboratory: Laboratory | None = None
    reviewer: User | None = None

    @property
    def outcome(self) -> str:
        return self.reply.outcome if self.reply else ""


@dataclass(frozen=True)
class Round:
    draft: Draft
    parties: list[Party]

    @property
    def approving(self) -> list[Party]:
        return [party for party in self.parties if party.outcome == Reply.Outcome.APPROVED]

    @property
    def objecting(self) -> list[Party]:
        return [party for party in self.parties if party.is_asked and party.outcome == Reply.Outcome.OBJECTED]

    @property
    def awaited(self) -> list[Party]:
        return [party for party in self.parties if party.reply is None]

    @property
    def unsettled(self) -> list[Party]:
        """Those whose approval the pilot may yet receive by other means."""
        return [party for party in self.parties if party.is_asked and party.outcome != Reply.Outcome.APPROVED]

    @property
    def is_approved(self) -> bool:
        """Silence that the pilot has recorded holds nothing up, but silence alone approves nothing."""
        return bool(self.approving) and not self.awaited and not self.objecting

    def party(self, key: str) -> Party | None:
        return next((party for party in self.parties if party.key == key), None)

    def party_of(self, seat: Seat) -> Party | None:
        return self.party(_key(seat.laboratory or seat.user))


def round_of(draft: Draft) -> Round:
    return rounds([draft])[0]


def rounds(drafts: Collection[Draft]) -> list[Round]:
    """In three queries, however many drafts there are."""
    comparisons = {draft.comparison_id for draft in drafts}
    asked: dict[tuple[int, str], list[Laboratory | User]] = defaultdict(list)
    for laboratory in Laboratory.objects.filter(comparison__in=comparisons):
        if laboratory.takes_part:
            asked[laboratory.comparison_id, Stage.A].append(laboratory)
    reviewers = Member.objects.filter(comparison__in=comparisons, role=Role.REVIEWER, ended_at=None)
    for member in reviewers.select_related("user"):
        asked[member.comparison_id, Stage.B].append(member.user)
    newest: dict[int, dict[str, Reply]] = defaultdict(dict)
    for reply in Reply.objects.filter(draft__in=drafts).select_related("user"):
        newest[reply.draft_id][reply.party] = reply
    return [Round(draft, _parties(asked[draft.comparison_id, draft.stage], newest[draft.pk])) for draft in drafts]


def outside_reviewer(name: str) -> Party:
    """A working group, say, whose approval came by letter."""
    return Party(key=f"outside-{name}", name=name, is_asked=False)


def _parties(asked: list[Laboratory | User], replies: dict[str, Reply]) -> list[Party]:
    parties = {
        _key(each): Party(
            key=_key(each),
            name=str(each),
            reply=replies.get(_key(each)),
            laboratory=each if isinstance(each, Laboratory) else None,
            reviewer=each if isinstance(each, User) else None,
        )
        for each in asked
    }
    for key, reply in replies.items():
        parties.setdefault(key, Party(key=key, name=reply.name, reply=reply, is_asked=False))
    return list(parties.values())


def _key(asked: Laboratory | User) -> str:
    return f"{'laboratory' if isinstance(asked, Laboratory) else 'reviewer'}-{asked.pk}"
