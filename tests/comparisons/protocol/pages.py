"""Using a page as a browser would: the form is sent with all that it showed."""

from html import unescape

from django.urls import reverse


def path(person, name, *arguments):
    return reverse(name, args=[person.comparison.slug, *arguments])


def shown(person, name, *arguments):
    form = person.client.get(path(person, name, *arguments)).context["form"]
    values = {field.name: field.value() for field in form}
    unticked = {field.name for field in form if field.widget_type == "checkbox" and not field.value()}
    return {name: value for name, value in values.items() if value is not None and name not in unticked}


def send(person, name, /, *arguments, **typed):
    data = shown(person, name, *arguments) | typed
    return person.client.post(path(person, name, *arguments), data, follow=True)


def text(response):
    return " ".join(unescape(response.content.decode()).split())


def read(person, name, *arguments):
    return text(person.client.get(path(person, name, *arguments)))


def subjects(person):
    return [notice.subject.partition(": ")[2] for notice in person.user.notices.order_by("pk")]
