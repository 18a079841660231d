"""The pilot's text and pictures."""

from collections import Counter

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST, require_safe

from comparisons.access import Seat, require
from comparisons.views.base import download, errors_on, page, posted, seated
from reports import access
from reports.actions import writing
from reports.actions.writing import SECTIONS, WITHOUT_PICTURES, EditedMeanwhile
from reports.document.prose import PROSE_HELP
from reports.forms import PictureForm, SectionForm


@seated
@require_safe
def contents(request: HttpRequest, seat: Seat) -> HttpResponse:
    written = {section.key: section for section in access.sections(seat)}
    counts = Counter(access.pictures(seat).values_list("section", flat=True))
    rows = [
        {"about": about, "section": written.get(key), "pictures": None if key in WITHOUT_PICTURES else counts[key]}
        for key, about in SECTIONS.items()
    ]
    return page(request, seat, "drafts/text.html", rows=rows)


@seated
def section(request: HttpRequest, seat: Seat, key: str) -> HttpResponse:
    require(key in SECTIONS)
    saved = access.sections(seat).filter(key=key).first()
    form = SectionForm(
        **posted(request), initial={"text": saved.text, "based_on": saved.revision} if saved else {"based_on": 0}
    )
    form.fields["text"].help_text = "" if key in ("authors", "references") else PROSE_HELP
    theirs = None
    if form.is_valid():
        with errors_on(form):
            try:
                writing.edit_section(actor=seat, key=key, **form.cleaned_data)
            except EditedMeanwhile:
                # Both texts are now shown, so saving once more is a choice and no accident.
                theirs = access.sections(seat).get(key=key)
                form.data = {"text": form.cleaned_data["text"], "based_on": theirs.revision}
            else:
                messages.success(request, f"“{SECTIONS[key].title}” is saved.")
                return redirect("report-text", seat.comparison.slug)
    return page(request, seat, "drafts/section.html", form=form, theirs=theirs, about=SECTIONS[key])


@seated
def pictures(request: HttpRequest, seat: Seat, key: str) -> HttpResponse:
    require(access.writes(seat) and key in SECTIONS and key not in WITHOUT_PICTURES)
    form = PictureForm(**posted(request))
    if form.is_valid():
        with errors_on(form, "picture"):
            given = form.cleaned_data
            writing.add_picture(actor=seat, key=key, content=given["picture"], caption=given["caption"])
            return redirect("report-pictures", seat.comparison.slug, key)
    added = access.pictures(seat).filter(section=key)
    return page(request, seat, "drafts/pictures.html", form=form, about=SECTIONS[key], pictures=added)


@seated
@require_safe
def picture(request: HttpRequest, seat: Seat, id: int) -> HttpResponse:
    content = get_object_or_404(access.pictures(seat), pk=id).file.read()
    kind = "png" if content.startswith(b"\x89PNG") else "jpeg"
    return download(content, f"picture-{id}.{kind}", f"image/{kind}")


@seated
@require_POST
def remove_picture(request: HttpRequest, seat: Seat, id: int) -> HttpResponse:
    removed = access.pictures(seat).filter(pk=id).first()
    if removed is None:  # a second click
        return redirect("report-text", seat.comparison.slug)
    writing.remove_picture(actor=seat, picture=removed)
    messages.success(request, "The picture is removed. Versions already locked keep it.")
    return redirect("report-pictures", seat.comparison.slug, removed.section)
