"""The walks prove something only if their person notices what they are meant to."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from tests.walks.person import Person

PAGE = """<link rel="icon" href="data:,"><script>console.error("Broken")</script><img src="{elsewhere}">
<main><button>First</button><button tabindex="-1">Mouse only</button><button>Last</button></main>"""


@pytest.fixture
def port(tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield server.server_port
        server.shutdown()


def test_a_person_notices_errors_other_hosts_and_controls_out_of_reach(browser, port, tmp_path):
    address, same_by_another_name = f"http://127.0.0.1:{port}", f"http://localhost:{port}/"
    (tmp_path / "index.html").write_text(PAGE.format(elsewhere=same_by_another_name))
    person = Person(browser, address, tmp_path)
    person.open(address)
    assert set(person.faults) == {f"{address}/: Broken", f"{address}/ asked for {same_by_another_name}"}
    with pytest.raises(AssertionError, match="The tab key does not reach"):
        person.press("Mouse only")
