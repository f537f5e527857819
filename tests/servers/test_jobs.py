"""Uploads to a real server, whose processes have a cap on memory."""

import gzip
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.support import samples
from tests.support.installations import POSTGRESQL_URL, Installation, Visitor, wait_until
from tests.support.tables import SHEET, edited, encrypted, parts_of, workbook, zipped

CAP = ["prlimit", "--data=700000000"]
LOAD, IMPORT = "/admin/codesets/codeset/load/", "/admin/products/record/import/"
ROW = [samples.BASKET_CFD, "Cash"]
SMALL = f"Product,Delivery Type\n{','.join(ROW)}\n".encode()
LONG = SMALL + f"{','.join(ROW)}\n".encode() * 190_000


class Site(Visitor):
    def attempts(self):
        """The IDs of the processes that work on its jobs."""
        mark = f"UPI_DATA_DIR={self.installation.directory}\0".encode()
        found = []
        for each in Path("/proc").glob("[0-9]*"):
            try:
                if (
                    b"run_job" in (each / "cmdline").read_bytes()
                    and mark in (each / "environ").read_bytes()
                ):
                    found.append(int(each.name))
            except OSError:
                continue
        return found

    def in_progress(self):
        page = self.upload(LONG)
        wait_until(lambda: self.count("state = 'running' AND rows_done > 0"))
        return page

    def scratch(self):
        return list(self.installation.directory.glob("jobs/*/*.*"))


@pytest.fixture(scope="module")
def capped(started_once, tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("capped")) as installation:
        installation.copy(started_once)
        installation.command = [*CAP, *installation.command]
        yield Site(installation)


def far_flung_cell():
    cell = "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row></sheetData>"
    return edited(workbook([["Index Name", "ISIN", "Product"]]), "</sheetData>", cell)


def repeated_string():
    parts = parts_of(workbook([[1]]))
    parts["xl/sharedStrings.xml"] = f"<sst><si><t>{'x' * 32_000}</t></si></sst>"
    rows = "<row>" + '<c t="s"><v>0</v></c>' * 10 + "</row>"
    parts[SHEET] = f"<worksheet><sheetData>{rows * 100_000}</sheetData></worksheet>"
    return zipped(parts)


def empty_objects(count=39_000_000):
    return gzip.compress(b"[" + b"{}," * count + b"{}]", 1)


def long_headings():
    return workbook([["Product", "Delivery Type", *(x * 30_000 for x in "abcde")], *[ROW] * 500])


def repeated_headings():
    headings = ["Product", "Delivery Type", *(f"{n:250}".replace(" ", "x") for n in range(900))]
    return workbook([headings, *[ROW] * 500])


@pytest.mark.parametrize(
    ("make", "name", "path", "cause"),
    [
        (far_flung_cell, "a.xlsx", "/bulk/", "may span at most"),
        (far_flung_cell, "a.xlsx", LOAD, "may span at most"),
        (repeated_string, "a.xlsx", "/bulk/", "may hold at most 200,000,000 characters"),
        (empty_objects, "a.json.gz", "/bulk/", "2,000,000 objects"),
        (lambda: empty_objects(300_000), "a.json.gz", IMPORT, "at most 200,000 rows"),
        (long_headings, "a.jsonl", "/bulk/", "at most 255 characters"),
        (repeated_headings, "a.jsonl", "/bulk/", "its answer would be larger"),
        (
            lambda: gzip.compress(b"Product" + b"," * 200_000_000, 1),
            "a.csv.gz",
            "/bulk/",
            "of memory",
        ),
        (lambda: encrypted(workbook([["Index Name", "ISIN"]])), "a.xlsx", LOAD, "password"),
    ],
    ids=range(9),
)
def test_a_small_file_that_asks_for_too_much_is_refused(capped, make, name, path, cause):
    assert cause in capped.result(capped.upload(make(), name, path))
    assert capped.installation.sql("SELECT count(*) FROM products_jobblock WHERE is_answer") == [
        (0,)
    ]
    wait_until(lambda: not capped.scratch())
    assert capped.server.is_healthy()


def test_codesets_are_previewed_and_loaded_in_the_queue(capped):
    page = capped.upload(b"Index Name,ISIN\nKOSPI 200,\n", "isins.csv", LOAD)
    assert "KOSPI 200 loses its ISIN" in capped.result(page)
    held = "SELECT isin FROM codesets_code WHERE value = 'KOSPI 200'"
    assert capped.installation.sql(held) == [(samples.KOSPI_ISIN,)]
    assert "Loaded." in capped.result(capped.post(page.url))
    assert capped.installation.sql(held) == [("",)]


def test_uploads_at_one_moment_keep_to_the_limits(installation):
    site = Site(installation, workers=2)
    with ThreadPoolExecutor(6) as pool:
        pages = list(pool.map(lambda _: site.upload(LONG).text, range(6)))
    assert sum("files in progress" in page for page in pages) == site.count("TRUE") == 3
    wait_until(lambda: len(site.attempts()) == 2)
    assert (site.count("state = 'running'"), site.count("state = 'queued'")) == (2, 1)


def test_a_job_that_dies_fails_at_once_leaves_no_file_and_runs_again_once(installation):
    site = Site(installation)
    page = site.in_progress()
    os.kill(*site.attempts(), signal.SIGKILL)
    wait_until(lambda: site.count("state = 'failed'") and not site.scratch(), 10)
    assert "interrupted" in site.result(page)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(site.post, [page.url] * 4))
    wait_until(lambda: site.count("state = 'running' AND rows_done > 0"))
    assert (len(site.attempts()), site.count("attempt = 2")) == (1, 1)


def test_a_job_whose_server_is_killed_ends_and_is_cleared_up_at_the_next_start(installation):
    site = Site(installation)
    site.in_progress()
    site.server.process.kill()
    wait_until(lambda: not site.attempts(), 10)
    assert site.scratch()
    installation.serve(workers=1)
    wait_until(lambda: site.count("state = 'failed'") and not site.scratch(), 10)


def test_a_job_that_takes_too_long_is_stopped(installation):
    start = "from upi_site import cli, limits; limits.JOB_SECONDS = 1; cli.main()"
    installation.command = [sys.executable, "-c", start]
    site = Site(installation)
    assert "The work was stopped after" in site.result(site.upload(LONG))
    assert not site.attempts()


def test_old_jobs_expire_with_no_further_upload(installation):
    site = Site(installation)
    assert "Download the answered file" in site.result(site.upload(SMALL))
    installation.sql("UPDATE products_job SET created_at = '2020-01-01 00:00:00' RETURNING id")
    site.server.process.kill()
    installation.serve(workers=1)
    wait_until(lambda: installation.sql("SELECT count(*) FROM products_jobblock") == [(0,)])
    assert not site.count("TRUE")


@pytest.mark.skipif(not POSTGRESQL_URL, reason="needs a database server")
def test_a_heartbeat_survives_a_lost_connection(installation):
    site = Site(installation)
    site.in_progress()
    assert installation.sql(
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
        ' WHERE datname = current_database() AND query LIKE \'UPDATE "products_job" SET "heard%\''
    ) == [(True,)]
    heard = installation.sql("SELECT heard_at FROM products_job")
    wait_until(lambda: installation.sql("SELECT heard_at FROM products_job") != heard, 10)


REFUSED_LIMITS = """
import os, resource
def refuse_limit(*arguments): raise ValueError("current limit exceeds maximum limit")
def refuse_priority(*arguments): raise PermissionError
resource.setrlimit, os.nice = refuse_limit, refuse_priority
"""
ABSENT_CALLS = """
import os, sys
import psutil  # whose Linux part needs what the next line takes away
sys.modules["resource"] = None
del os.nice, os.sched_setaffinity, os.sched_getaffinity, os.sendfile
"""


@pytest.mark.parametrize("system", [REFUSED_LIMITS, ABSENT_CALLS], ids=["refused", "absent"])
def test_where_the_system_sets_no_limit_uploads_work_and_their_memory_is_watched(
    installation, system
):
    installation.pretend(system)
    installation.pretend("from upi_site.config import limits; limits.JOB_BYTES = 250 * limits.MB")
    site = Site(installation)
    assert "Download the answered file" in site.result(site.upload(SMALL))
    commas = gzip.compress(b"Product" + b"," * 200_000_000, 1)
    assert "250 MB of memory" in site.result(site.upload(commas, "a.csv.gz"))


def test_files_that_are_not_ours_or_cannot_be_removed_hold_up_no_job(installation):
    installation.pretend("""
import os
def unlink(path, *, real=os.unlink, **more):
    if os.path.basename(path) == "upload":
        raise OSError("It is being used by another process.")
    real(path, **more)
os.unlink = unlink
""")
    for slot in "01":
        (installation.directory / "jobs" / slot).mkdir(parents=True, exist_ok=True)
        (installation.directory / "jobs" / slot / ".DS_Store").touch()
    site = Site(installation)
    for _ in range(3):  # more than there are slots
        assert "Download the answered file" in site.result(site.upload(SMALL))
    assert list(installation.directory.glob("jobs/*/*/*/upload"))
    assert "Traceback" not in site.server.log.read_text()
