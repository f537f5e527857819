"""The plain WSGI application under gunicorn, set up as docs/operations.md says."""

import json
import subprocess
import sys

import psutil
import pytest

from tests.support import samples
from tests.support.api import upi_of
from tests.support.installations import ADMIN_PASSWORD, Installation, Server, Visitor, wait_until
from tests.support.postgresql import free_port
from tests.support.shared import ROOT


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
            program=[sys.executable, "-m", "gunicorn"],
            log=self.log.name,
        )


@pytest.fixture(scope="module", params=[[], ["--preload"]], ids=["plain", "preload"])
def site(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("gunicorn")
    with Installation(folder, DJANGO_SUPERUSER_PASSWORD=ADMIN_PASSWORD) as installation:
        installation.run("migrate")
        installation.run("createsuperuser", "--username", "admin", "--noinput")
        yield Visitor(installation, server=Gunicorn(installation, request.param).wait())


def test_a_page_the_api_and_an_upload_agree_on_a_code(site):
    code = upi_of(site.server.post(site.installation.token(), samples.index_swap()).json())
    assert "KOSPI 200" in site.session.get(f"{site.server.url}/records/{code}/").text
    assert site.session.get(f"{site.server.url}/static/upi/site.css").ok
    job = site.upload(json.dumps(samples.index_swap()), "book.jsonl")
    assert "Download the answered file" in site.result(job)
    assert code in site.session.get(f"{job.url}download").text


def held_by(process):
    """The process's files of the database and of the runners, and its outgoing connections."""
    files = [x.path for x in process.open_files() if "sqlite3" in x.path or "/jobs/" in x.path]
    return files + [x.raddr for x in process.net_connections() if x.raddr]


def test_the_workers_run_the_uploads_and_the_master_holds_nothing(site):
    master = psutil.Process(site.server.process.pid)
    wait_until(lambda: "jobs/0/lock" in str(list(map(held_by, master.children()))))
    assert (master.num_threads(), held_by(master)) == (1, [])


def test_importing_the_application_tunes_nothing(tmp_path):
    script = """
import gc, logging, sys, threading
def state():
    return gc.get_freeze_count(), gc.get_threshold(), logging._srcfile, threading.active_count()
before = state()
import upi_site.wsgi
from django.db import connection
assert state() == before and connection.connection is None
assert "upi_site.serving" not in sys.modules
"""
    environment = Installation(tmp_path, None).env
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, check=True)
