from comparisons.notifying import notices


def test_home_lists_only_ones_own_comparisons(cast):
    assert "TEST.EM-S1" in cast.a.client.get("/").text
    assert "TEST.EM-S1" not in cast.outsider.client.get("/").text
    assert "TEST.EM-S1" not in cast.administrator.client.get("/").text


def test_the_overview_marks_the_current_status(cast):
    assert '<li aria-current="step">Measurements in progress</li>' in cast.a.client.get("/c/test/").text


def test_a_notice_is_shown_once_until_it_is_read(cast):
    for _ in range(2):
        notices.notify([cast.a.user], comparison=cast.comparison, key="once", subject="<b>Hello</b>", body="Text")
    assert cast.a.client.get("/").text.count("&lt;b&gt;Hello") == 1
    cast.a.client.post("/notices/")
    assert "Hello" not in cast.a.client.get("/").text
    assert "Hello" in cast.a.client.get("/notices/").text


def test_the_api_lists_comparisons_for_a_token_only(cast, client):
    listed = cast.a.api.get("/api/v1/comparisons/").json()
    assert listed["next"] is None
    assert [(each["slug"], each["identifier"], each["lab"]) for each in listed["results"]] == [
        ("test", "TEST.EM-S1", "LAB-A")
    ]
    assert client.get("/api/v1/comparisons/").status_code == 401
    assert client.get("/api/v1/schema/").json()["openapi"].startswith("3.")


def test_screening_comes_before_the_end_of_the_measurements(cast):
    cast.everyone_reports()
    cast.join("c", "LAB-C").report("1.002", "10.001")
    steps = [todo.text for todo in cast.pilot.client.get("/c/test/").context["todos"]]
    assert steps.index("Screen the results for slips") < steps.index("Declare the measurements complete")
