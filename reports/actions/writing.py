"""The pilot's text and pictures."""

from django.utils import timezone

from comparisons import audit, limits
from comparisons.access import Seat, require
from comparisons.actions import acting
from comparisons.errors import Refused
from comparisons.models import Audience, StoredFile
from evaluation.hashing import hash_bytes
from reports import access
from reports.document.pictures import prepared
from reports.document.prose import PROSE_SECTIONS, ProseSection
from reports.models import Picture

AUTHORS = ProseSection("authors", "Authors", "One a line, each with their laboratory if you wish.")
SECTIONS = {section.key: section for section in (AUTHORS, *PROSE_SECTIONS)}
WITHOUT_PICTURES = ("authors", "abstract", "references")
MOST_PICTURES = 40

EDITED = audit.Event("report.edited", "edited the section “{section}” of the report", Audience.PILOTS)
PICTURE_ADDED = audit.Event("report.picture_added", "added a picture to the section “{section}”", Audience.PILOTS)
PICTURE_REMOVED = audit.Event(
    "report.picture_removed", "removed a picture from the section “{section}”", Audience.PILOTS
)


class EditedMeanwhile(Refused):
    """Someone else has saved the section since it was opened."""


def edit_section(*, actor: Seat, key: str, text: str, based_on: int = 0) -> None:
    """`based_on` is the revision that the editor started from."""
    text = text.replace("\r\n", "\n")
    with acting(actor) as seat:
        require(key in SECTIONS)
        section = access.sections(seat).filter(key=key).first()
        if text == (section.text if section else ""):
            return
        if section and section.revision != based_on:
            raise EditedMeanwhile(f"{section.edited_by} saved this section while you were writing.")
        revision = section.revision + 1 if section else 1
        seat.comparison.sections.update_or_create(
            key=key, defaults={"text": text, "revision": revision, "edited_by": seat.user, "edited_at": timezone.now()}
        )
        audit.record(seat, EDITED, section=SECTIONS[key].title, text=hash_bytes(text.encode()))


def add_picture(*, actor: Seat, key: str, content: bytes, caption: str) -> Picture:
    require(access.writes(actor) and key in SECTIONS and key not in WITHOUT_PICTURES)
    limits.UPLOADS.spend(actor.user)
    content = prepared(content)
    with acting(actor) as seat:
        pictures = access.pictures(seat)
        if same := pictures.filter(section=key, file=hash_bytes(content), caption=caption).first():
            return same
        if pictures.count() >= MOST_PICTURES:
            raise Refused(f"A report holds at most {MOST_PICTURES} pictures. Remove one first.")
        picture = seat.comparison.pictures.create(section=key, caption=caption, file_id=StoredFile.keep(content))
        audit.record(seat, PICTURE_ADDED, section=SECTIONS[key].title, file=picture.file_id)
        return picture


def remove_picture(*, actor: Seat, picture: Picture) -> None:
    """Locked versions keep it."""
    with acting(actor) as seat:
        removed, _ = access.pictures(seat).filter(pk=picture.pk).delete()
        if removed:
            audit.record(seat, PICTURE_REMOVED, section=SECTIONS[picture.section].title, file=picture.file_id)
