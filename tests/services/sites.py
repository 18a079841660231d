"""Whole sites made of real processes: the laptop's one, and the server's as docker-compose.yml describes it."""

import json
import re
import secrets
import sys
import textwrap

import requests
import yaml

from tests.services.processes import ROOT, PostgreSQL, Process, Redis, environment, eventually, free_port, run

PRELUDE = """
import django, json
django.setup()
from comparisons import access, audit
from comparisons.models import *
"""
NEW_CAST = """
from tests.cast import Cast
cast = Cast()
cast.everyone_reports()
print(json.dumps({name: getattr(cast, name).token for name in ("pilot", "a", "b")}))
"""


class Api:
    """One person's client for one comparison."""

    def __init__(self, site, token, slug="test"):
        self.root = f"{site.address}/api/v1/comparisons/{slug}/"
        self.headers = {"Authorization": f"Bearer {token}", **site.headers}

    def request(self, method, path, *, headers=None, **options):
        return requests.request(method, self.root + path, headers=self.headers | (headers or {}), timeout=90, **options)

    def get(self, path):
        answer = self.request("GET", path)
        assert answer.status_code == 200, answer.text
        return answer

    def post(self, path, body=None, *, status=202):
        answer = self.request("POST", path, json=body or {})
        assert answer.status_code == status, answer.text
        return answer.json()

    def report(self, value, **options):
        return self.request(
            "POST", "submissions/", json={"results": [{"point": "1 V", "value": value, "u": "0.002"}]}, **options
        )

    def wait(self, evaluation, *states):
        def reached():
            answer = self.request("GET", f"evaluations/{evaluation['id']}/")
            found = answer.json() if answer.ok else {"state": None}
            assert found["state"] in (*states, "queued", "running", None), found
            return found["state"] in states and found

        return eventually(reached, f"an evaluation to be {states}")


class Site:
    headers = {}

    def python(self, code):
        """Run code with the site's models, in a process of its own, and read the JSON that it prints."""
        env = self.env | {"DJANGO_SETTINGS_MODULE": "kcpilot.settings"}
        return json.loads(run(sys.executable, "-c", PRELUDE + textwrap.dedent(code), env=env).stdout or "null")

    def add_cast(self):
        self.tokens = self.python(NEW_CAST)
        self.pilot, self.a, self.b = (Api(self, token) for token in self.tokens.values())
        return self

    def session_of(self, email):
        key = self.python(f"""
            from django.test import Client
            client = Client()
            client.force_login(User.objects.get(email={email!r}))
            print(json.dumps(client.cookies["sessionid"].value))
        """)
        return {"sessionid": key}

    def is_up(self):
        try:
            return requests.get(f"{self.address}/healthz", timeout=10).ok
        except requests.RequestException:
            return False

    def chain_faults(self):
        return self.python("print(json.dumps(list(filter(None, map(audit.first_fault, Comparison.objects.all())))))")


class Laptop(Site):
    def __init__(self, folder, command="serve", *arguments, executable="kcpilot", **variables):
        folder.mkdir(parents=True, exist_ok=True)
        port = free_port()
        self.address = f"http://127.0.0.1:{port}"
        self.data = folder / "data"
        self.env = environment(KCPILOT_DATA=self.data, **variables)
        words = [executable, command, "--data", self.data, "--port", port, *arguments]
        self.process = Process(words, log=folder / "site.log", env=self.env)

    def start(self):
        self.process.start().wait_until(self.is_up, "the site")
        return self

    def kill(self):
        self.process.kill()

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.kill()
            raise

    def __exit__(self, *_):
        self.kill()


class Server(Site):
    """The compose file's own commands and variables. Only host names and ports are replaced, by loopback ones."""

    headers = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.1"}

    def __init__(self, folder, **variables):
        self.folder = folder
        self.dotenv = {
            name: secrets.token_hex(32) for name in ("KCPILOT_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")
        }
        self.secrets = list(self.dotenv.values())
        self.dotenv |= {"KCPILOT_URL": "https://kcpilot.example.org", **variables}
        text = (ROOT / "docker-compose.yml").read_text()
        self.services = json.loads(re.sub(r"\$\{(\w+):([?-])[^}]*\}", self._fill, json.dumps(yaml.safe_load(text))))[
            "services"
        ]
        self.redis = Redis(folder, self.services["redis"]["command"][1:])
        self.postgres = PostgreSQL(self.services["postgres"]["command"][1:])
        port = free_port()
        self.address = f"http://127.0.0.1:{port}"
        self.places = {
            "0.0.0.0:8000": f"127.0.0.1:{port}",
            "127.0.0.1:8000": f"127.0.0.1:{port}",
            "@postgres:5432": f"@127.0.0.1:{self.postgres.port}",
            "@redis:6379": f"@127.0.0.1:{self.redis.port}",
        }
        given = {name: self.local(value) for name, value in self.services["web"]["environment"].items()}
        self.env = environment(**variables | given, HOME=folder)
        self.processes = {name: self.process(name) for name in ("web", "worker", "office", "beat")}

    def local(self, text):
        for there, here in self.places.items():
            text = text.replace(there, here)
        return text

    def process(self, service, name=""):
        command = map(self.local, self.services[service]["command"])
        return Process(command, log=self.folder / f"{name or service}.log", env=self.env)

    def __enter__(self):
        try:
            self.postgres.start().new_database("kcpilot")
            self.redis.start()
            run(*self.services["upgrade"]["command"], env=self.env, cwd=self.folder)
            for process in self.processes.values():
                process.start()
            self.processes["web"].wait_until(self.is_up, "gunicorn")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for process in (*self.processes.values(), self.redis):
            process.kill()
        self.postgres.remove()

    def _fill(self, found):
        name, sign = found.groups()
        return self.dotenv[name] if sign == "?" else self.dotenv.get(name, "")
