"""Comments on a draft, and replies to it. Their words stay with the draft's readers: notices never quote them."""

from collections.abc import Iterable

from comparisons import audit
from comparisons.access import Seat, require
from comparisons.actions import acting
from comparisons.errors import Refused
from comparisons.limits import Limit
from comparisons.models import User
from comparisons.notifying import notices
from evaluation.dates import format_date
from evaluation.errors import InputError, Problem
from evaluation.hashing import hash_bytes
from reports import access
from reports.actions import for_readers
from reports.models import Comment, Draft, Reply, Stage
from reports.rounds import Party, outside_reviewer, round_of

REMARKS = Limit("comments and replies", 100)

COMMENTED = audit.Event("draft.commented", "commented on {version}")
APPROVED = audit.Event("draft.approved", "approved {version}")
OBJECTED = audit.Event("draft.objected", "objected to {version}")
APPROVAL_RECORDED = audit.Event(
    "draft.approval_recorded", "recorded that {party} approved {version} by other means: {note}"
)
SILENCE_RECORDED = audit.Event("draft.silence_recorded", "recorded that {party} did not reply to {version} in time")


def add_comment(*, actor: Seat, draft: Draft, text: str) -> Comment:
    with acting(actor) as seat:
        draft = _under_review(seat, draft)
        if not text.strip():
            raise InputError(Problem("Write your comment first.", "text"))
        last = draft.comments.filter(user=seat.user).last()
        if last and last.text == text:
            return last
        REMARKS.spend(seat.user)
        comment = draft.comments.create(text=text, user=seat.user, laboratory=seat.laboratory)
        audit.record(seat, for_readers(COMMENTED, draft.stage), version=str(draft), text=hash_bytes(text.encode()))
        commenters = notices.members(seat.comparison).filter(user__in=draft.comments.values("user"))
        still_reading = [member.user for member in commenters.filter(laboratory__withdrawn_at=None)]
        _tell(
            seat,
            {*notices.pilots(seat.comparison), *still_reading},
            draft,
            key=f"comment:{comment.pk}",
            subject=f"{comment} commented on {draft}",
        )
        return comment


def answer(*, actor: Seat, draft: Draft, approves: bool, note: str = "") -> Reply:
    """A laboratory's or reviewer's own reply, which it can change until the next version is locked."""
    with acting(actor) as seat:
        draft = _under_review(seat, draft)
        party = round_of(draft).party_of(seat)
        if party is None:
            raise Refused(f"{draft} is for the reviewers to approve. You can still comment on it.")
        if not approves and not note.strip():
            raise InputError(Problem("Say what you object to, so that the pilot can act on it.", "note"))
        outcome = Reply.Outcome.APPROVED if approves else Reply.Outcome.OBJECTED
        if party.reply and (party.outcome, party.reply.note, party.reply.recorded_by_pilot) == (outcome, note, False):
            return party.reply
        REMARKS.spend(seat.user)
        reply = _add_reply(seat, draft, party, outcome, note, recorded_by_pilot=False)
        event = APPROVED if approves else OBJECTED
        audit.record(seat, for_readers(event, draft.stage), laboratory=party.laboratory, version=str(draft))
        if not approves:
            pilots = notices.pilots(seat.comparison)
            _tell(seat, pilots, draft, key=f"reply:{reply.pk}", subject=f"{party.name} objects to {draft}")
        return reply


def record_reply(
    *, actor: Seat, draft: Draft, party: str = "", name: str = "", approves: bool, note: str = ""
) -> Reply:
    """The pilot's word that an approval came by other means, or that no reply came by the deadline.

    `party` is a key from the draft's round. `name` stands in for it where a reviewer has no account.
    """
    with acting(actor) as seat:
        require(access.writes(seat))
        draft = _under_review(seat, draft)
        whose = _party(draft, party, name)
        outcome = Reply.Outcome.APPROVED if approves else Reply.Outcome.NO_REPLY
        if whose.reply and whose.outcome == outcome:
            return whose.reply
        if approves and not note.strip():
            raise InputError(Problem("Say how and when the approval reached you.", "note"))
        if not approves:
            _check_silence(draft, whose)
        reply = _add_reply(seat, draft, whose, outcome, note, recorded_by_pilot=True)
        event = APPROVAL_RECORDED if approves else SILENCE_RECORDED
        audit.record(seat, for_readers(event, draft.stage), version=str(draft), party=whose.name, note=note)
        people = notices.people_of(whose.laboratory) if whose.laboratory else [whose.reviewer] if whose.reviewer else []
        subject = f"The pilot recorded {'your approval of' if approves else 'that you did not reply to'} {draft}"
        _tell(seat, people, draft, key=f"reply:{reply.pk}", subject=subject)
        return reply


def _under_review(seat: Seat, draft: Draft) -> Draft:
    require(draft.comparison_id == seat.comparison.pk)
    draft = access.draft(seat, draft.version)
    if seat.comparison.drafts.filter(pk__gt=draft.pk).exists():
        raise Refused(f"A later version has taken the place of {draft}, so it takes no more replies or comments.")
    return draft


def _party(draft: Draft, key: str, name: str) -> Party:
    approval = round_of(draft)
    if name and not key and draft.stage == Stage.B:
        outsider = outside_reviewer(name)
        return approval.party(outsider.key) or outsider
    party = approval.party(key)
    if party is None or not party.is_asked:
        raise InputError(Problem("Choose whose reply this is.", "party"))
    return party


def _check_silence(draft: Draft, party: Party) -> None:
    if party.reply:
        raise Refused(f"{party.name} has replied, and that reply stands.")
    if not party.is_asked:
        raise Refused("Only someone who was asked on this site can have failed to reply.")
    if not draft.is_past_deadline:
        raise Refused(f"{party.name} has until the end of {format_date(str(draft.reply_by))} to reply.")


def _add_reply(seat: Seat, draft: Draft, party: Party, outcome: str, note: str, *, recorded_by_pilot: bool) -> Reply:
    reply = draft.replies.create(
        party=party.key,
        name=party.name,
        outcome=outcome,
        note=note,
        recorded_by_pilot=recorded_by_pilot,
        user=seat.user,
    )
    if round_of(draft).is_approved:
        pilots = notices.pilots(seat.comparison)
        _tell(seat, pilots, draft, key=f"approved:{draft.version}", subject=f"{draft} is approved")
    return reply


def _tell(seat: Seat, people: Iterable[User], draft: Draft, *, key: str, subject: str) -> None:
    notices.notify(
        [person for person in people if person != seat.user],
        comparison=seat.comparison,
        key=key,
        subject=subject,
        body=f"The page of {draft} shows every reply and comment.",
        path=draft.get_absolute_url(),
    )
