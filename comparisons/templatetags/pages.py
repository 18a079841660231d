"""Tags and filters that every template has."""

import re
import textwrap

from django import template
from django.forms import BoundField
from django.template.defaultfilters import stringfilter
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from comparisons.models import Comparison

register = template.Library()

TABS = {
    "": "Overview",
    "protocol": "Protocol",
    "participants": "Participants",
    "circulation": "Circulation",
    "results": "Results",
    "evaluation": "Evaluation",
    "drafts": "Drafts",
    "audit": "Audit trail",
}

# A symbol is one letter, so that a name such as LAB_A is left alone.
_SUBSCRIPT = re.compile(r"(?<![^\W\d_])([^\W\d_])_(?:\{([^{}]*)\}|([^\W_]+))")
_QUANTITY = re.compile(r"(?<![^\s(])[uUkD](?![^\s,.;)])")


@register.filter
@stringfilter
def symbols(text: str) -> SafeString:
    """Set E_n and u_{stab} with real subscripts, and u, U, k and D in italics."""
    html = _QUANTITY.sub(r"<i>\g<0></i>", escape(text))
    return mark_safe(_SUBSCRIPT.sub(lambda found: f"<i>{found[1]}</i><sub>{found[2] or found[3]}</sub>", html))


@register.filter
def in_groups(code: str) -> str:
    """Break a long hash into groups that can be read aloud and compared."""
    return " ".join(textwrap.wrap(code, 8))


@register.simple_tag
def reworded(field: BoundField, label: str, help_text: str = "") -> SafeString:
    """A field of one of allauth's forms, in our words."""
    field.label, field.help_text = label, help_text
    field.field.widget.attrs.pop("placeholder", None)
    return field.as_field_group()


@register.simple_tag(takes_context=True)
def tabs(context: template.RequestContext, comparison: Comparison) -> list[dict[str, object]]:
    """The current tab is the one whose folder holds the page."""
    root = comparison.get_absolute_url()
    current = context["request"].path.removeprefix(root).partition("/")[0]
    return [
        {"label": label, "path": f"{root}{folder}/" if folder else root, "is_current": folder == current}
        for folder, label in TABS.items()
    ]
