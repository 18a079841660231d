"""The audit trail as sentences, with the checks of its chain and of a receipt."""

from datetime import datetime

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from comparisons import access, audit
from comparisons.access import Seat
from comparisons.forms.audit import AuditFilter, ReceiptCheck
from comparisons.models import AuditEntry
from comparisons.views.base import page, seated

ENTRIES_A_PAGE = 50


@seated
def trail(request: HttpRequest, seat: Seat) -> HttpResponse:
    readable = access.audit_entries(seat)
    chosen = AuditFilter(request.GET, entries=readable)
    entries = Paginator(chosen.entries().order_by("-number"), ENTRIES_A_PAGE).get_page(request.GET.get("page"))
    total = seat.comparison.audit_entries.count()
    return page(
        request,
        seat,
        "overview/audit.html",
        filter=chosen,
        entries=entries,
        rows=[_row(entry) for entry in entries],
        total=total,
        withheld=total - readable.count(),
        fault=audit.first_fault(seat.comparison),
        last=seat.comparison.audit_entries.last(),
    )


@seated
def check_receipt(request: HttpRequest, seat: Seat) -> HttpResponse:
    form = ReceiptCheck(request.GET or None)
    entry = fault = None
    if form.is_valid():
        entry = seat.comparison.audit_entries.filter(head=form.cleaned_data["code"]).first()
        fault = audit.first_fault(seat.comparison)
    readable = entry and access.audit_entries(seat).filter(pk=entry.pk).exists()
    row = _row(entry) if entry and readable else None
    return page(request, seat, "overview/check_receipt.html", form=form, entry=entry, row=row, fault=fault)


def _row(entry: AuditEntry) -> dict[str, object]:
    try:
        content = entry.content
        return {"number": entry.number, "at": datetime.fromisoformat(content.at), "sentence": audit.sentence(content)}
    except ValueError:
        return {"number": entry.number, "sentence": "This entry has been altered and cannot be read."}
