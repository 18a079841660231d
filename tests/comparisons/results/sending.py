"""Sending results as a browser would: every field of the page's form goes back with it."""

from datetime import date
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from comparisons import current
from comparisons.models import Comparison, Status

CSV = "point,value,U,k\n1 V,1.0012,0.004,2\n10 V,10.0034,0.006,2\n"
TABLE = "lab,point,value,u\nPILOT,1 V,1.0001,0.002\nLAB-A,1 V,1.0077,0.002\nLAB-B,1 V,0.9988,0.002\n"
BUDGET = "point,component,contribution\n1 V,Reference,0.0016\n1 V,Noise,0.0012\n10 V,Reference,0.003\n"


class Fields(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.values, self.open = {}, None
        self.feed(response.text.partition("<main")[2])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and given.get("type") not in ("file", "checkbox", "radio"):
            self.values[given["name"]] = given.get("value") or ""
        elif tag in ("select", "textarea"):
            self.open = given["name"]
        elif tag == "option" and (self.open not in self.values or "selected" in given):
            self.values[self.open] = given["value"]
        if tag == "textarea":
            self.values[self.open] = None

    def handle_data(self, data):
        if self.open and self.values.get(self.open, "") is None:
            self.values[self.open] = data.removeprefix("\n")

    def handle_endtag(self, tag):
        if tag == "textarea":
            self.values[self.open] = self.values[self.open] or ""


def url(name, *arguments):
    return reverse(name, args=["test", *arguments])


def file(text, name="results.csv"):
    return SimpleUploadedFile(name, text if isinstance(text, bytes) else text.encode())


def send(person, page, changes=None, **more):
    return person.client.post(page.request["PATH_INFO"], Fields(page).values | (changes or {}) | more, follow=True)


def preview(person, text=CSV, *, path=None, **more):
    return send(person, person.client.get(path or url("submit")), file=file(text), **more)


def confirm(person, page, **more):
    return send(person, page, confirm="", **more)


def upload(person, text=CSV, *, path=None, **more):
    return confirm(person, preview(person, text, path=path), **more)


def counted(cast, *fields):
    results = current.measurements(cast.comparison).results
    return sorted(tuple(str(getattr(result, field)) for field in fields) for result in results)


def disclose(cast):
    Comparison.objects.filter(pk=cast.comparison.pk).update(disclosed_at=timezone.now(), status=Status.DRAFT_A)


def visit(loop, person, arrived, departed):
    days = {"arrived_on": date.fromisoformat(arrived), "departed_on": date.fromisoformat(departed)}
    return loop.visits.create(laboratory=person.laboratory, position=loop.visits.count(), **days)
