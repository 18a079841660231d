from django import template

from comparisons.access import Seat
from comparisons.circulation.whereabouts import Journey, journeys

register = template.Library()


@register.simple_tag
def journeys_of(seat: Seat) -> list[Journey]:
    return journeys([seat.comparison])[seat.comparison.pk]
