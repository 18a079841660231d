from django.db import connection

from comparisons import triggers
from comparisons.actions.laboratories import edit_laboratory


def tamper(sql):
    triggers.remove()
    with connection.cursor() as cursor:
        cursor.execute(sql)


def test_entries_read_as_sentences_and_the_chain_is_checked(cast):
    cast.a.report("1.001", "10.002")
    text = cast.a.client.get("/c/test/audit/").text
    assert "Test a (LAB-A) submitted version 1 of the results of LAB-A." in text
    assert "The chain is whole" in text


def test_another_laboratorys_entries_are_counted_but_not_listed(cast):
    cast.a.report("1.001", "10.002")
    text = cast.b.client.get("/c/test/audit/").text
    assert "LAB-A" not in text
    assert "1 of them is confidential" in text


def test_the_trail_can_be_filtered(cast):
    cast.everyone_reports()
    for query in ({"laboratory": "LAB-B"}, {"words": "test B"}):
        text = cast.pilot.client.get("/c/test/audit/", query).text
        assert "results of LAB-B" in text
        assert "results of LAB-A" not in text


def test_the_filter_by_laboratory_keeps_entries_that_only_name_it(cast):
    cast.everyone_reports()
    for person in (cast.a, cast.b):
        edit_laboratory(actor=cast.pilot.seat, laboratory=person.laboratory, acronym=f"{person.laboratory.acronym}2")
    text = cast.pilot.client.get("/c/test/audit/", {"laboratory": "LAB-B2"}).text
    assert "results of LAB-A" not in text
    assert text.count("renamed") == 1


def test_a_receipt_is_found_in_the_chain_later(cast):
    code = cast.a.report("1.001", "10.002").receipt.head
    cast.b.report("0.998", "9.999")
    assert "The receipt holds" in cast.a.client.get("/c/test/audit/check/", {"code": code.upper()}).text
    assert "not in the chain" in cast.a.client.get("/c/test/audit/check/", {"code": "0" * 64}).text


def test_a_receipt_does_not_hold_once_its_entry_is_altered(transactional_db, cast):
    code = cast.a.report("1.001", "10.002").receipt.head
    tamper("UPDATE comparisons_auditentry SET content_json = 'rubbish'")
    assert "Entry 1 has been altered" in cast.a.client.get("/c/test/audit/check/", {"code": code}).text
    for query in ({}, {"words": "results"}, {"laboratory": "LAB-A"}):
        assert "Entry 1 has been altered" in cast.a.client.get("/c/test/audit/", query).text
