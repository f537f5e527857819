"""The admin's status page."""

import gzip
import json
import re
from importlib.metadata import version

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from products.models import FailedImport, Job
from products.search import index
from tests.support import samples
from tests.support.downloads import daily, day, snapshot
from tests.support.tables import zipped
from upi_site.database import writability

NO_FAILURES = "There are no failed imports."


@pytest.fixture
def status(admin):
    return lambda **query: " ".join(admin.get("/admin/status/", query).text.split())


@pytest.fixture
def record(api):
    return samples.official(api, samples.rates_swap(**samples.leg("EUR-EURIBOR", 3)))


def upload(admin, name, content):
    admin.post("/admin/products/record/import/", {"file": SimpleUploadedFile(name, content)})


def test_a_new_installation_has_a_checklist(admin, status):
    assert 'href="/admin/status/"' in admin.get("/admin/").text
    page = status()
    for text in (
        '<details id="checklist" open>',
        "0 of 4 steps",
        "github.com/ANNA-DSB/Product-Definitions",
        "Snapshots/UPI",
        "Starter list",
        connection.display_name,
        f"Version {version('upi-service')}",
    ):
        assert text in page
    assert not re.search(r"\bupi [a-z]", page)


def test_the_checklist_closes_once_it_is_done(dsb_codesets, status, upi, write, record):
    upi("import_records", write(snapshot(1), [record]))
    page = status()
    assert "4 of 4 steps" in page
    assert '<details id="checklist">' in page
    assert page.count("Starter list") == 1  # the proprietary indices


def test_the_timeline_shows_a_gap_of_one_day_in_two_years(status, upi, write, tmp_path, record):
    write(snapshot(712), [record])
    for days_ago in {*range(680, 712)} - {700}:
        write(daily(days_ago), "")
    upi("import_records", tmp_path / "dsb")
    page = status()
    strip = next(x for x in re.findall('<div class="strip".*?</div>', page) if "snapshot" in x)
    kinds = re.findall('<span class="([a-z]+)"', strip)
    assert kinds[0] == "snapshot"
    assert (kinds.count("missing"), "daily" in kinds, kinds[-1]) == (1, True, "behind")
    for text in (
        "701 days old",
        f"imported in full for 1 day: {day(700)}.",
        f"No day after {day(680)}",
    ):
        assert text in page


def test_the_page_reads_no_record(status, monkeypatch):
    monkeypatch.setattr(index, "count", lambda *given: pytest.fail("records were counted"))
    with CaptureQueriesContext(connection) as queries:
        assert "Database and version" in status()
    assert not [each for each in queries if "products_record" in each["sql"]]


def test_a_nightly_failure_is_kept_once_until_an_upload_mends_it(
    admin, status, upi, write, tmp_path, record
):
    path = write(daily(2), json.dumps(record) + "\n{broken\n")
    for _ in range(2):
        assert upi("import_records", tmp_path / "dsb")[0] == 1
    assert FailedImport.objects.count() == 1
    assert re.search("1 record was refused.*At line 2: ", status())
    upload(admin, path.name, json.dumps(record).encode())
    assert NO_FAILURES in status()
    assert FailedImport.objects.get().settled_at


def test_a_good_file_beside_a_bad_one_hides_nothing(status, upi, write, tmp_path, record):
    write(daily(2), "{broken\n")
    write(f"{daily(2)}.gz", gzip.compress(json.dumps(record).encode()))
    upi("import_records", tmp_path / "dsb")
    assert "1 file has failed" in status()


@pytest.mark.parametrize("given", ["dsb", "dsb/all.zip"])
def test_a_damaged_zip_is_shown_until_it_is_sound(status, upi, write, tmp_path, record, given):
    content = zipped({daily(2): json.dumps(record)})
    write("dsb/all.zip", content[:-30])
    upi("import_records", tmp_path / given)
    assert "all.zip: " in status()
    write("dsb/all.zip", content)
    upi("import_records", tmp_path / given)
    assert NO_FAILURES in status()


def test_a_folder_that_is_not_there_is_shown_until_it_is(status, upi, write, tmp_path):
    upi("import_records", tmp_path / "dsb")
    assert "1 file has failed" in status()
    write(daily(1), "")
    upi("import_records", tmp_path / "dsb")
    assert NO_FAILURES in status()


def test_a_failed_upload_can_be_dismissed(admin, status):
    upload(admin, "<b>.csv", b"a,b\n1,2\n")
    page = status()
    assert "&lt;b&gt;.csv: " in page
    assert "<b>" not in page
    admin.post(re.search('action="([^"]*dismiss)"', page)[1])
    assert NO_FAILURES in status()
    assert FailedImport.objects.get().dismissed_by == "admin"


def test_other_users_jobs_are_listed_without_their_trades(admin, status, user_with):
    theirs = {"owner": user_with("analyst"), "kind": Job.Kind.LOOK_UP}
    Job.objects.create(file_name="waiting.csv", state=Job.State.QUEUED, **theirs)
    failed = [
        Job.objects.create(
            file_name="book.csv", state=Job.State.FAILED, result={"failure": "ACME"}, **theirs
        )
        for _ in range(20)
    ]
    page = status()
    for text in ("waiting.csv", "book.csv", "analyst", "and 1 is waiting", "Older jobs"):
        assert text in page
    assert "ACME" not in page
    assert str(failed[-1].pk) not in page
    assert status(jobs=2).count("book.csv") == 1


def test_a_database_that_cannot_be_written_is_named(status, monkeypatch):
    def refuse():
        raise OperationalError("the database is read-only")

    assert "<dd>Yes</dd>" in status()
    monkeypatch.setattr(writability, "check_writable", refuse)
    assert "The cause is: the database is read-only." in status()
