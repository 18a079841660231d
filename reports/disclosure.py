"""What a version keeps back: figures that it has dropped, and what its bundle holds only as hashes."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from msgspec.structs import replace

from comparisons import current
from comparisons.chain import Link
from comparisons.models import Audience, AuditEntry, ChangeRequest, Comparison, Submission
from comparisons.setting import setting
from evaluation.inputs import Measurements
from evaluation.plan import Plan
from evaluation.setting import Setting
from reports.models import Stage

WITHHELD = "[figure withheld]"
DroppedValues = dict[int, set[str]]

_FIGURE = re.compile(r"(?<![\w.])\d+(?:[.,]\d+(?:[ \u00a0\u2009\u202f]\d{1,3}(?![.,]?\d))*)?")
_SHORTEST_HIDDEN = len("1.23")  # anything shorter is more likely a count or a nominal value


def dropped_values(comparison: Comparison, *, reported: Measurements) -> DroppedValues:
    """By laboratory, the values that were once sent and that the version does not hold."""
    shown = {f"{result.value:f}" for result in reported.results}
    dropped: DroppedValues = defaultdict(set)
    for submission in comparison.submissions.defer("budgets_json"):
        dropped[submission.laboratory_id] |= {f"{result.value:f}" for result in submission.results} - shown
    return dropped


def hiding(figures: Iterable[str]) -> Callable[[str], str]:
    """People quote the old value when they give a reason, perhaps with a decimal comma or in groups of digits."""
    hidden = {digits for digits in map(_digits, figures) if len(digits) >= _SHORTEST_HIDDEN}
    return lambda text: _FIGURE.sub(lambda found: WITHHELD if _digits(found[0]) in hidden else found[0], text)


def disclosed_setting(comparison: Comparison, *, dropped: DroppedValues) -> Setting:
    """A laboratory may have quoted a value that has since been dropped, in withdrawing or in a note on its visit."""
    whole = setting(comparison)
    hide = {each.acronym: hiding(dropped.get(each.pk, ())) for each in comparison.laboratories.all()}
    return replace(
        whole,
        laboratories=tuple(replace(each, withdrawn=hide[each.acronym](each.withdrawn)) for each in whole.laboratories),
        visits=tuple(replace(each, note=hide[each.lab](each.note)) for each in whole.visits),
    )


def quoting_dropped(plan: Plan, *, dropped: DroppedValues) -> list[str]:
    """The laboratories whose reason for being left out quotes a dropped value. A bundle holds its plan unaltered."""
    hide = hiding(set().union(*dropped.values()))
    return sorted({row.lab for row in plan.reference.left_out if hide(row.reason) != row.reason})


def disclosed_chain(lock: AuditEntry, stage: Stage, *, reported: Measurements) -> list[Link]:
    """The chain up to a lock, with the words of only those entries that every reader of its draft may read."""
    audiences = {Audience.MEMBERS, stage.audience}
    hide = hiding(set().union(*dropped_values(lock.comparison, reported=reported).values()))

    def is_withheld(entry: AuditEntry) -> bool:
        # A bundle gets passed on, so it names nobody's address.
        if entry.audience not in audiences or "email" in entry.content.details:
            return True
        return any(isinstance(detail, str) and hide(detail) != detail for detail in entry.content.details.values())

    earlier = lock.comparison.audit_entries.filter(number__lt=lock.number)
    return [*(entry.link(withheld=is_withheld(entry)) for entry in earlier), lock.link()]


def withheld_files(comparison: Comparison) -> dict[str, str]:
    """Hashes of the original files behind the draft, and of results that were withdrawn.

    A short file can be guessed from its plain hash. So where one holds a number that the draft does not, the salted
    digest of its receipt stands for it. Submissions that were wholly replaced are not listed, nor are versions
    named: either would tell who was asked to check their results.
    """
    counted = Counter(each.submission.pk for each in current.results(comparison, with_budgets=False))
    submissions = list(comparison.submissions.select_related("laboratory", "receipt").defer("budgets_json"))
    partly_hidden = {each.file_id for each in submissions if counted[each.pk] < len(each.results)}
    hashes: dict[str, str] = {}
    for submission in submissions:
        if not submission.file_id or submission.pk not in counted:
            continue
        if submission.file_id in partly_hidden:
            _add(hashes, f"receipt for an original file of {submission.laboratory}", submission.receipt.digest)
        else:
            _add(hashes, f"original file of {submission.laboratory}", submission.file_id)
    for submission in _withdrawn(comparison, submissions):
        _add(hashes, f"receipt for withdrawn results of {submission.laboratory}", submission.receipt.digest)
    return hashes


def _withdrawn(comparison: Comparison, submissions: list[Submission]) -> list[Submission]:
    """The newest submission that each withdrawal touched, be it of results or of a whole laboratory."""
    agreed = comparison.change_requests.filter(kind=ChangeRequest.Kind.WITHDRAWAL, state=ChangeRequest.State.AGREED)
    last_versions = {each.laboratory_id: each.version for each in submissions if each.laboratory.withdrawn_at}
    touched = {*agreed.values_list("laboratory", "up_to_version"), *last_versions.items()}
    return [each for each in submissions if (each.laboratory_id, each.version) in touched]


def _add(hashes: dict[str, str], name: str, sha256: str) -> None:
    number = 1
    while f"{name} ({number})" in hashes:
        number += 1
    hashes[f"{name} ({number})"] = sha256


def _digits(figure: str) -> str:
    return "".join(figure.lstrip("-").replace(",", ".").split())
