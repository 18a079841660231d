from comparisons import tasks
from comparisons.models import Job


def test_the_page_shows_heartbeats_and_the_last_backup(cast):
    tasks.note_heartbeat("mail")
    text = cast.administrator.client.get("/administration/").text
    assert (text.count(">Alive<"), text.count(">Silent<")) == (1, 2)
    assert "never been backed up" in text


def test_a_failed_job_is_listed_without_its_error(cast):
    job = Job.objects.create(
        comparison=cast.comparison, kind="evaluation", state="failed", error="LAB-A: 1.2345", started_by=cast.pilot.user
    )
    text = cast.administrator.client.get("/administration/").text
    assert f"Job {job.pk} " in text
    assert "1.2345" not in text


def test_a_blocked_account_loses_its_sessions_and_tokens(cast):
    assert cast.a.client.get("/").status_code == 200
    cast.administrator.client.post(f"/administration/accounts/{cast.a.user.pk}/", {"is_active": "no"})
    assert cast.a.client.get("/").status_code == 302
    assert cast.a.api.get("/api/v1/comparisons/").status_code == 401


def test_an_administrator_cannot_block_themselves(cast):
    path = f"/administration/accounts/{cast.administrator.user.pk}/"
    assert cast.administrator.client.post(path, {"is_active": "no"}).status_code == 404
