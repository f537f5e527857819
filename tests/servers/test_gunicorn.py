"""The plain WSGI application under gunicorn, set up as docs/operations.md says."""

import json
import subprocess
import sys

import psutil
import pytest

from tests.support import samples
from tests.support.api import upi_of
from tests.support.installations import ADMIN_PASSWORD, Gunicorn, Installation, Visitor, wait_until
from tests.support.monitoring import Scrape
from tests.support.shared import ROOT


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    with Installation(folder, DJANGO_SUPERUSER_PASSWORD=ADMIN_PASSWORD) as installation:
        installation.run("migrate")
        installation.run("createsuperuser", "--username", "admin", "--noinput")
        installation.token()
        yield installation


@pytest.fixture(scope="module", params=[[], ["--preload"]], ids=["plain", "preload"])
def site(request, migrated, tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("gunicorn"), UPI_LOG_FORMAT="json") as installation:
        installation.copy(migrated)
        yield Visitor(installation, server=Gunicorn(installation, request.param).wait())


def test_a_page_the_api_and_an_upload_agree_on_a_code(site):
    code = upi_of(site.server.post(site.installation.token(), samples.index_swap()).json())
    assert "KOSPI 200" in site.session.get(f"{site.server.url}/records/{code}/").text
    assert site.session.get(f"{site.server.url}/static/upi/site.css").ok
    job = site.upload(json.dumps(samples.index_swap()), "book.jsonl")
    assert "Download the answered file" in site.result(job)
    assert code in site.session.get(f"{job.url}download").text


def test_counts_outlive_the_workers_and_every_line_is_json(site):
    token = site.installation.token()
    site.session.close()  # a worker that is told to stop waits for open connections
    for _ in range(2):
        for _ in range(10):
            site.server.get(token, "mirror")
        workers = psutil.Process(site.server.process.pid).children()
        workers[0].terminate()
        assert not psutil.wait_procs(workers[:1], timeout=40)[1]
    assert Scrape.of(site.server, token).sum("upi_requests_total", route="/api/mirror") == 20
    lines = map(json.loads, site.server.log.read_text().splitlines())
    assert {each["logger"] for each in lines} >= {"gunicorn.error", "upi.request"}


def held_by(process):
    """The process's files of the database and of the runners, and its outgoing connections."""
    files = [x.path for x in process.open_files() if "sqlite3" in x.path or "/jobs/" in x.path]
    return files + [x.raddr for x in process.net_connections() if x.raddr]


def test_the_workers_run_the_uploads_and_the_master_holds_nothing(site):
    master = psutil.Process(site.server.process.pid)
    wait_until(
        lambda: (
            site.server.is_healthy() and "jobs/0/lock" in str(list(map(held_by, master.children())))
        )
    )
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
