"""Real installations: the `upi` command in its own process, and its server on loopback."""

import os
import secrets
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress

import psycopg
import requests

from tests.support.postgresql import free_port
from tests.support.shared import ROOT

ADMIN_PASSWORD = "correct horse battery"
POSTGRESQL_URL = os.environ.get("DATABASE_URL")
FIRST_START = """
from django.core.management import call_command
from django.test import Client
from upi_site.accounts.models import User
from upi_site.commands.installation import make_first_admin
make_first_admin()
browser = Client()
browser.force_login(User.objects.get(), "django.contrib.auth.backends.ModelBackend")
print(browser.session.session_key)
call_command("token", "client")
"""


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.1)
    return result


class Installation:
    """An empty data directory, and an empty database if the tests are run on PostgreSQL."""

    def __init__(self, directory, cluster_url=POSTGRESQL_URL, **variables):
        self.directory = directory
        self.cluster_url = cluster_url
        self.command = [sys.executable, str(ROOT / "manage.py")]
        self.processes = []
        self.tokens = {}
        self.admins_session = None
        self.name = f"upi_{secrets.token_hex(6)}"
        self.url = cluster_url and f"{cluster_url.rpartition('/')[0]}/{self.name}"
        ignored = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "DATABASE_URL_FILE")
        self.env = {key: value for key, value in os.environ.items() if key not in ignored}
        self.env |= {"UPI_DATA_DIR": str(directory), "UPI_ADMIN_PASSWORD": ADMIN_PASSWORD}
        self.env |= {"DATABASE_URL": self.url or "", **variables}

    def __enter__(self):
        self.directory.mkdir(parents=True, exist_ok=True)
        self._on_cluster(f"CREATE DATABASE {self.name}")
        return self

    def __exit__(self, *exception):
        for process in self.processes:
            kill(process)
        self._on_cluster(f"DROP DATABASE {self.name} WITH (FORCE)")

    def start_once(self):
        """Give it an admin who is signed in, and an analyst's token, for its copies to share."""
        self.admins_session, self.tokens["client", "analyst"] = self.python(FIRST_START).split()

    def copy(self, other):
        """Start from its database, since making one takes seconds."""
        self.tokens, self.admins_session = dict(other.tokens), other.admins_session
        if self.url:
            self._on_cluster(f"DROP DATABASE {self.name}")
            self._on_cluster(f"CREATE DATABASE {self.name} TEMPLATE {other.name}")
        shutil.copytree(other.directory, self.directory, dirs_exist_ok=True)

    def _on_cluster(self, statement):
        if self.cluster_url:
            with psycopg.connect(self.cluster_url, autocommit=True) as connection:
                connection.execute(statement)

    def connect(self):
        if self.url:
            return closing(psycopg.connect(self.url, autocommit=True))
        path = self.directory / "upi.sqlite3"
        return closing(sqlite3.connect(path, isolation_level=None, timeout=30))

    def sql(self, query):
        with self.connect() as connection:
            return connection.execute(query).fetchall()

    def pretend(self, code):
        """Run this first in each of its processes, to force another system's behaviour."""
        folder = self.directory / "pretence"
        folder.mkdir(exist_ok=True)
        with (folder / "sitecustomize.py").open("a") as file:
            file.write(f"{code}\n")
        self.env["PYTHONPATH"] = str(folder)

    def run(self, *arguments, check=True):
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(
            command, env=self.env, cwd=self.directory, text=True, capture_output=True
        )
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def python(self, script):
        """What a script prints that runs with this installation's settings."""
        return self.run("shell", "--verbosity", 0, "--command", script).stdout.strip()

    def alter(self, change):
        """Change the defaults of its PostgreSQL database."""
        self._on_cluster(f"ALTER DATABASE {self.name} {change}")

    def start(self, *arguments, log="log", program=None):
        with (self.directory / log).open("a") as out:
            process = subprocess.Popen(
                [*(program or self.command), *map(str, arguments)],
                env=self.env,
                cwd=self.directory,
                stdout=out,
                stderr=out,
                start_new_session=True,
            )
        self.processes.append(process)
        return process

    def token(self, user="client", role="analyst"):
        if (user, role) not in self.tokens:
            self.tokens[user, role] = self.run("token", user, "--role", role).stdout.split()[-1]
        return self.tokens[user, role]

    def serve(self, workers=2, wait=True):
        server = Server(self, workers)
        return server.wait() if wait else server


def kill(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


class Server:
    def __init__(self, installation, workers):
        self.installation = installation
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = installation.directory / f"serve-{self.port}.log"
        self.process = installation.start(
            "serve", "--port", self.port, "--workers", workers, log=self.log.name
        )

    def is_healthy(self):
        assert self.process.poll() is None, self.log.read_text()
        with suppress(requests.ConnectionError):
            return requests.get(f"{self.url}/healthz", timeout=30).ok
        return False

    def health(self):
        return requests.get(f"{self.url}/healthz", timeout=60).status_code

    def wait(self):
        wait_until(self.is_healthy)
        return self

    def post(self, token, body, path="records", **parameters):
        headers = {"Authorization": f"Bearer {token}"}
        url = f"{self.url}/api/{path}"
        return requests.post(url, json=body, params=parameters, headers=headers, timeout=60)

    def get(self, token, path, **parameters):
        headers = {"Authorization": f"Bearer {token}"}
        return requests.get(f"{self.url}/api/{path}", parameters, headers=headers, timeout=60)


class Gunicorn(Server):
    def __init__(self, installation, options):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = installation.directory / "gunicorn.log"
        self.process = installation.start(
            "upi_site.wsgi",
            f"--bind=127.0.0.1:{self.port}",
            f"--pythonpath={ROOT}",
            *["--workers=2", "--threads=8", "--no-control-socket", *options],
            "--logger-class=upi_site.monitoring.gunicorn.Logger",
            program=[sys.executable, "-m", "gunicorn"],
            log=self.log.name,
        )


class Visitor:
    """The admin, signed in to a server that it is given or starts."""

    def __init__(self, installation, workers=1, server=None):
        self.installation = installation
        self.server = server or installation.serve(workers=workers)
        self.session = requests.Session()
        self.session.get(f"{self.server.url}/accounts/login/")
        if installation.admins_session:  # checking a password takes a third of a second
            self.session.cookies.set("sessionid", installation.admins_session, domain="127.0.0.1")
        else:
            self.post("/accounts/login/", username="admin", password=ADMIN_PASSWORD)

    def post(self, path, files=None, **data):
        data["csrfmiddlewaretoken"] = self.session.cookies["csrftoken"]
        url = path if "://" in path else self.server.url + path
        return self.session.post(url, data, files=files)

    def upload(self, content, name="book.csv", path="/bulk/"):
        return self.post(path, {"file": (name, content)})

    def result(self, page):
        """The page, once its job has ended."""
        while 'http-equiv="refresh"' in page.text:
            wait_until(lambda: not self.count("state IN ('queued', 'running')"))
            page = self.session.get(page.url)
        assert page.status_code == 200
        return page.text

    def count(self, condition):
        return self.installation.sql(f"SELECT count(*) FROM products_job WHERE {condition}")[0][0]
