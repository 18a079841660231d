"""The Results tab: who has reported and, for those who may see them, the values and their screening."""

from collections import Counter, defaultdict
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions import checks
from comparisons.models import ChangeRequest, Comparison
from comparisons.results.slots import FIRST_RUN, slot
from comparisons.views.base import page, seated
from comparisons.views.reporting import reporting_rows
from comparisons.views.result_tables import Column, Table, aligned, numbers, short
from evaluation.inputs import ReportedResult
from evaluation.rounding import format_en, format_exact, round_value
from evaluation.screening import ANOMALOUS, FEWEST_LABORATORIES, Flag, Screening, screen

POINTS_A_PAGE = 20


@seated
def results(request: HttpRequest, seat: Seat) -> HttpResponse:
    open_checks = access.check_requests(seat).filter(answered_at=None)
    requests = access.change_requests(seat).values_list("state", flat=True)
    screening = _screening(seat) if seat.sees_values and not seat.comparison.is_disclosed else None
    rows = reporting_rows(seat)
    return page(
        request,
        seat,
        "results/results.html",
        rows=rows,
        own=next((row for row in rows if seat.speaks_for(row.laboratory)), None),
        has_results=any(row.standing.result_count for row in rows),
        own_check=open_checks.filter(laboratory=seat.laboratory).first(),
        check_wording=checks.REQUEST,
        screening=screening,
        flagged=len({flag.result.lab for flag in screening.flags}) if screening else 0,
        has_unconfirmed=any(row.shows_unconfirmed for row in rows),
        requests=len(requests),
        open_requests=Counter(requests)[ChangeRequest.State.OPEN],
    )


@seated
def values(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.sees_values)
    points = Paginator(current.protocol(seat.comparison).points, POINTS_A_PAGE).get_page(request.GET.get("page"))
    by_point: dict[str, list[ReportedResult]] = {point.name: [] for point in points}
    rows: dict[tuple[str, str, str], dict[str, list[str]]] = {}
    for result, _ in current.results(seat.comparison, with_budgets=False):
        if result.point in by_point:
            by_point[result.point].append(result)
            if _row_of(result) not in rows:
                rows[_row_of(result)] = {name: [] for name in by_point}
    for name, reported in by_point.items():
        texts = (aligned([format_exact(each) for each in column]) for column in _with_expanded(reported))
        for result, value, expanded in zip(reported, *texts, strict=True):
            rows[_row_of(result)][name].append(f"{value} ± {expanded}")
    several_loops = len({loop for _, loop, _ in rows}) > 1
    listed = [
        {"lab": lab, "loop": loop if several_loops else "", "run": run, "cells": cells.values()}
        for (lab, loop, run), cells in rows.items()
    ]
    return page(request, seat, "results/values.html", points=points, rows=listed)


@seated
def screening(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.sees_values)
    found = _screening(seat)
    by_lab = defaultdict(list)
    for flag in found.flags:
        by_lab[flag.result.lab].append(flag)
    rows = [row for row in reporting_rows(seat) if row.standing.result_count]
    flagged = [
        _findings(by_lab[row.laboratory.acronym]) | {"row": row} for row in rows if by_lab[row.laboratory.acronym]
    ]
    return page(
        request,
        seat,
        "results/screening.html",
        screening=found,
        flagged=sorted(flagged, key=lambda findings: -findings["worst"]),
        others=[row for row in rows if not by_lab[row.laboratory.acronym] and row.laboratory.takes_part],
        check_wording=checks.REQUEST,
        fewest=FEWEST_LABORATORIES,
        limit=ANOMALOUS,
    )


@require_POST
@seated
def request_check(request: HttpRequest, seat: Seat, laboratory_id: int) -> HttpResponse:
    access.require(seat.sees_values)
    laboratory = get_object_or_404(access.reporting_laboratories(seat), pk=laboratory_id)
    checks.request_check(actor=seat, laboratory=laboratory)
    if laboratory.members.filter(ended_at=None).exists():
        messages.success(request, f"{laboratory} has been asked to check its results.")
    else:
        messages.warning(request, f"The request is on record, but nobody of {laboratory} is on this site: pass it on.")
    return redirect("screening", seat.comparison.slug)


@require_POST
@seated
def results_stand(request: HttpRequest, seat: Seat, request_id: int) -> HttpResponse:
    asked = get_object_or_404(access.check_requests(seat), pk=request_id)
    checks.let_results_stand(actor=seat, request=asked)
    messages.success(request, f"It is on record that {asked.laboratory} has checked its results.")
    return redirect("results" if seat.speaks_for(asked.laboratory) else "screening", seat.comparison.slug)


def _row_of(result: ReportedResult) -> tuple[str, str, str]:
    return result.lab, result.loop, "" if result.run == FIRST_RUN else result.run


def _with_expanded(results: list[ReportedResult]) -> tuple[list[Decimal], list[Decimal]]:
    return [each.value for each in results], [short(2 * each.u) for each in results]


def _screening(seat: Seat) -> Screening:
    comparison = seat.comparison
    newest_receipt = comparison.submissions.values_list("receipt__head", flat=True).last()
    return _screened(comparison, (current.basis(comparison), newest_receipt))


@lru_cache(maxsize=16)
def _screened(comparison: Comparison, state: tuple[str, str | None]) -> Screening:
    """`state` only keys the cache. The receipt tells apart rows of the same ids, as after a restore."""
    return screen(current.measurements(comparison, with_budgets=False))


def _findings(flags: list[Flag]) -> dict[str, Any]:
    slips = list(dict.fromkeys(flag.slip for flag in flags if flag.slip))
    results = [flag.result for flag in flags]
    is_plain = len({slot(each)[:2] for each in results}) == 1
    columns = [
        Column("Point", [each.point if is_plain else str(slot(each)) for each in results]),
        numbers("Reported", [each.value for each in results]),
        numbers("U (k = 2)", [short(2 * each.u) for each in results]),
        numbers("Median of the others", [round_value(flag.others, flag.others_u) for flag in flags]),
        Column("Unit", [each.unit for each in results]),
        Column("E_n", aligned([format_en(flag.En) for flag in flags]), is_number=True),
        numbers("Without the slip", [flag.without_slip for flag in flags]),
    ]
    table = Table(f"Flagged results of {results[0].lab}", [column for column in columns if any(column.cells)])
    return {"slips": slips, "table": table, "worst": max(abs(flag.En) for flag in flags)}
