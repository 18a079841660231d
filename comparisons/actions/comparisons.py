"""Creating a comparison, and naming it."""

import re
import secrets

from django.db import IntegrityError, transaction
from django.utils.text import slugify

from comparisons import access, audit
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.actions.editing import changes_to, required, revise, save
from comparisons.models import Comparison, Kind, Laboratory, Role, User, to_json
from evaluation.errors import InputError, Problem
from evaluation.plan import Plan, plan_data
from evaluation.typography import clean

CREATED = audit.Event("comparison.created", "created the comparison {identifier}")
EDITED = audit.Event("comparison.edited", "changed the comparison's details: {changes}")

_USUAL_IDENTIFIER = re.compile(r"(CC[A-Z]+|[A-Z]{3,9}\.[A-Z]+)(\([IV]+\))?(\.[A-Za-z]+)*-(?P<letter>[KSP])\d+\S*")
_LETTERS = {Kind.CIPM_KEY: "K", Kind.REGIONAL_KEY: "K", Kind.SUPPLEMENTARY: "S", Kind.PILOT_STUDY: "P"}
_LONGEST_SLUG = 70


def create_comparison(
    *,
    actor: User,
    identifier: str,
    laboratory: str,
    title: str = "",
    kind: str = Kind.SUPPLEMENTARY,
    area: str = "",
    citation: str = "",
    notes: str = "",
    measures: bool = True,
    plan: Plan | None = None,
    plan_is_informed: bool = False,
    slug: str = "",
    once: str = "",
) -> Comparison:
    """The actor becomes its pilot, for the laboratory with this acronym. `once` is as in `created_before`."""
    with transaction.atomic():
        if earlier := created_before(actor, once):
            return earlier
        comparison = Comparison(
            identifier=_identifier(identifier),
            title=title,
            kind=Kind(kind),
            area=area,
            citation=citation,
            notes=notes,
            creation_key=once,
        )
        _save_under_a_slug(comparison, slug)
        acronym = clean(required(laboratory, "laboratory", "Give the acronym of your laboratory."))
        pilot = Laboratory(comparison=comparison, acronym=acronym, role=Laboratory.Role.PILOT, measures=measures)
        save(pilot)
        comparison.members.create(user=actor, laboratory=pilot, role=Role.PILOT)
        comparison.protocols.create()
        comparison.plans.create(plan_json=to_json(plan_data(plan or Plan())), informed=plan_is_informed, author=actor)
        audit.record(access.seat(actor, comparison.slug), CREATED, identifier=comparison.identifier)
        return comparison


def created_before(actor: User, once: str) -> Comparison | None:
    """The comparison that this sending of a form has made already. Call it inside the transaction."""
    if not once:
        return None
    User.objects.select_for_update(no_key=True).get(pk=actor.pk)
    return Comparison.objects.filter(creation_key=once, members__user=actor).first()


def edit_details(
    *, actor: Seat, identifier: str, title: str, kind: str, area: str, based_on: int | None = None
) -> None:
    """The address stays, since it is in mails and bookmarks."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        values = {"identifier": _identifier(identifier), "title": title, "kind": Kind(kind), "area": area}
        if changes := changes_to(seat.comparison, values):
            revise(seat.comparison, changes, based_on=based_on)
            audit.record(seat, EDITED, changes="; ".join(f"{name} “{value}”" for name, value in changes.items()))


def doubt_about(identifier: str, kind: str) -> str:
    """Real identifiers are irregular, so an odd one is worth a warning and no more."""
    usual = _USUAL_IDENTIFIER.fullmatch(identifier)
    if not usual:
        return f"“{identifier}” does not look like a KCDB identifier, such as EURAMET.M.P-S9. It is kept as it is."
    if usual["letter"] != _LETTERS[Kind(kind)]:
        return f"The {usual['letter']} in “{identifier}” is unusual for this kind of comparison. It is kept as it is."
    return ""


def _identifier(text: str) -> str:
    return clean(required(text, "identifier", "Give the comparison an identifier."))


def _save_under_a_slug(comparison: Comparison, wanted: str) -> None:
    stem = slugify(re.sub(r"\W+", " ", wanted or comparison.identifier))[:_LONGEST_SLUG].strip("-") or "comparison"
    comparison.slug = stem
    while True:
        try:
            with transaction.atomic():
                return save(comparison)
        except IntegrityError:
            if not Comparison.objects.filter(slug=comparison.slug).exists():
                raise
            if wanted:
                raise InputError(Problem(f"There is already a comparison at “{stem}”.", "slug")) from None
            comparison.slug = f"{stem}-{secrets.token_hex(2)}"
