"""A point's method comparison in a few sentences."""

from collections.abc import Sequence
from statistics import median

from evaluation.compare.records import MethodOutcome, Verdicts
from evaluation.rounding import format_fixed, format_significant
from evaluation.spelling import listed


def summarise(outcomes: Sequence[MethodOutcome], verdicts: Sequence[Verdicts], *, unit: str) -> str:
    values = [each.value for each in outcomes if each.value is not None]
    if not values:
        return "No method gives a reference value, because every result is left out of it."
    span = float(max(values) - min(values))
    typical_u = median(each.u or 0.0 for each in outcomes if each.value is not None)
    if span and typical_u:
        sentences = [
            f"The reference values of {len(values)} methods span {format_significant(span, unit=unit)}, "
            f"which is {format_fixed(span / typical_u, 2)} times their median standard uncertainty."
        ]
    else:
        sentences = [f"{len(values)} methods give the same reference value."]
    depending = [each.lab for each in verdicts if each.depends_on_method]
    never = [each.lab for each in verdicts if each.not_equivalent_by and not each.equivalent_by]
    sentences.append(f"The choice decides the equivalence of {listed(depending) or 'no laboratory'}.")
    if never:
        sentences.append(f"{listed(never)} {'is' if len(never) == 1 else 'are'} equivalent by no method.")
    if not any(each.planned for each in outcomes):
        sentences.append("The plan uses none of these methods at this point.")
    return " ".join(sentences)
