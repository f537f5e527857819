"""What an operator does, by the manual."""

import gzip
import json
import re
import shutil
import signal
import socket
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
import requests

from tests.support import postgresql, released, samples
from tests.support.api import upi_of
from tests.support.installations import POSTGRESQL_URL, Installation, wait_until
from tests.support.shared import ROOT

RELEASES = sorted((ROOT / "tests/releases").glob("*.sqlite3.gz"))


@pytest.mark.empty
def test_the_first_password_is_printed_once_and_records_outlive_a_restart(installation):
    del installation.env["UPI_ADMIN_PASSWORD"]
    token, first = installation.token("admin", "admin"), installation.serve(workers=1)
    code = upi_of(first.post(token, samples.index_swap()).json())
    busy = installation.run("serve", "--port", first.port, check=False)
    assert (busy.returncode, "already in use" in busy.stderr) == (1, True)
    first.process.send_signal(signal.SIGTERM)
    assert first.process.wait(20) == 0

    second = installation.serve(workers=1)
    assert upi_of(second.post(token, samples.index_swap()).json()) == code
    assert "password" not in second.log.read_text()
    assert f"Serving on {second.url}/" in second.log.read_text()
    assert token not in first.log.read_text()
    with requests.Session() as browser:
        login = f"{second.url}/accounts/login/"
        data = {"username": "admin", "csrfmiddlewaretoken": browser.get(login).cookies["csrftoken"]}
        data["password"] = re.search(r"only now: (\S+)", first.log.read_text())[1]
        assert browser.post(login, data).url == f"{second.url}/"


def test_the_documented_production_settings_pass_the_deployment_checks(installation):
    installation.env |= {"UPI_HTTPS": "1", "UPI_ALLOWED_HOSTS": "upi.example.com"}
    assert "no issues" in installation.run("check", "--deploy", "--fail-level", "WARNING").stdout
    url = installation.serve(workers=1).url
    proxied = {"Host": "upi.example.com", "X-Forwarded-Proto": "https"}
    assert "Secure" in requests.get(f"{url}/accounts/login/", headers=proxied).headers["Set-Cookie"]
    assert requests.get(url, allow_redirects=False).headers["Location"].startswith("https://")
    assert "UPI_ALLOWED_HOSTS" in requests.get(url, headers=proxied | {"Host": "other"}).text


@pytest.mark.parametrize(
    ("variables", "arguments", "status"),
    [
        ({"UPI_RATE_LIMIT": "lots"}, ["token", "a"], 1),
        ({"DATABASE_URL": "mongodb://a:secret@b/c"}, ["token", "a"], 1),
        ({"DATABASE_URL": "postgresql://a:secret@127.0.0.1:{port}/c"}, ["token", "a"], 1),
        ({}, ["import_records", "absent.records"], 1),
        ({}, ["export_records", "--out", "absent/out.csv"], 1),
        pytest.param({}, ["backup", "--out", "nothing.sqlite3"], 1, marks=pytest.mark.empty),
        ({}, ["frobnicate"], 2),
    ],
)
def test_an_expected_failure_prints_one_line(installation, variables, arguments, status):
    installation.env |= {k: v.format(port=postgresql.free_port()) for k, v in variables.items()}
    done = installation.run(*arguments, check=False)
    assert (done.returncode, len(done.stderr.splitlines())) == (status, 1)
    assert "secret" not in done.stderr


def test_a_backup_restores(installation, tmp_path):
    token, server = installation.token(), installation.serve(workers=1)
    code = upi_of(server.post(token, samples.index_swap()).json())
    with Installation(tmp_path / "restored") as restored:
        if installation.url:
            dump = tmp_path / "upi.dump"
            pg_dump, pg_restore = map(postgresql.program, ("pg_dump", "pg_restore"))
            subprocess.run(
                [pg_dump, "--format=custom", f"--file={dump}", installation.url], check=True
            )
            subprocess.run([pg_restore, "--no-owner", f"--dbname={restored.url}", dump], check=True)
        else:
            installation.run("backup", "--out", tmp_path / "backup.sqlite3")
            shutil.copy(tmp_path / "backup.sqlite3", restored.directory / "upi.sqlite3")
        server = restored.serve(workers=1)
        assert upi_of(server.post(token, samples.index_swap()).json()) == code
        assert server.get(token, "search", query="kospi").json()["issuers"] == {code: "local"}


def assert_whole(records, released_records):
    """Each is as it was, or has only had its short name corrected. Returns how many have."""
    changed = [(new, old) for new, old in zip(records, released_records, strict=True) if new != old]
    for new, old in changed:
        name = new["Derived"]["ShortName"]
        assert name.startswith(("NA/Swaps Nstd ", "NA/Fwd Nstd ", "NA/Fwd Dbt Oth "))
        assert (new["Identifier"]["UPI"], new["Identifier"]["Status"]) == (
            old["Identifier"]["UPI"],
            "Updated",
        )
        assert new == old | {
            "Identifier": new["Identifier"],
            "Derived": old["Derived"] | {"ShortName": name},
        }
    return len(changed)


def with_first_release(installation):
    path = installation.directory / "upi.sqlite3"
    path.write_bytes(gzip.decompress(RELEASES[0].read_bytes()))
    return path


def test_a_backup_does_not_migrate_and_a_failed_one_leaves_no_file(tmp_path):
    out = tmp_path / "backups/copy.sqlite3"
    out.parent.mkdir()
    with Installation(tmp_path / "old", cluster_url=None) as old:
        with_first_release(old)
        migrations = old.sql("SELECT app, name FROM django_migrations")
        whole, old.command = old.command, ["prlimit", "--fsize=100000", *old.command]
        failed = old.run("backup", "--out", out, check=False)
        assert (failed.returncode, len(failed.stderr.splitlines())) == (1, 1)
        assert list(out.parent.iterdir()) == []
        old.command = whole
        old.run("backup", "--out", out)
        assert "exists" in old.run("backup", "--out", out, check=False).stderr
        assert old.sql("SELECT app, name FROM django_migrations") == migrations
    with closing(sqlite3.connect(out)) as copy:
        assert copy.execute("SELECT app, name FROM django_migrations").fetchall() == migrations


@pytest.mark.empty
def test_copy_database_reads_one_snapshot(installation, tmp_path):
    """The source gets a change, with its history, between the copies of those two tables."""
    with Installation(tmp_path / "old", cluster_url=None) as old:
        file = with_first_release(old)
        old.run("migrate")
        ((changes,),) = old.sql("SELECT count(*) FROM products_recordchange")
        installation.python(f"""
import sqlite3
from django.core.management import call_command
from products.search import index
def add(records, add=index.add, sqlite3=sqlite3):
    with sqlite3.connect({str(file)!r}) as source:
        source.execute(
            "INSERT INTO products_recordchange (record_id, changed_at, changed_by, before, after)"
            " SELECT 1, '2026-01-01', 'late', '1', '2' WHERE ?", [bool(records)]
        )
    add(records)
index.add = add
call_command("copy_database", {str(file)!r})
""")
        assert old.sql("SELECT count(*) FROM products_recordchange") == [(changes + 1,)]
    assert installation.sql("SELECT count(*) FROM products_recordchange") == [(changes,)]


@pytest.mark.empty
def test_copy_database_carries_the_vocabulary_and_decisions(installation, tmp_path):
    with Installation(tmp_path / "old", cluster_url=None) as old:
        old.run("migrate")
        old.python("""
from codesets.changes import conventions
conventions.settle("ISOCurrencyCode", "dollar", "USD", actor="ana")
from products.books.layouts import decisions, lines, saved
from upi_site.accounts.models import User
line = lines.line_of(saved.save("Daily", ["Text"], ["Text"], actor="ana"), {"Text": "EURUSD spot"})
decisions.decide(line, None, User.objects.create_user("ana", role="analyst"))
from codesets.changes import entries
from codesets.models import Entry
(added,) = entries.save([Entry(words="SEF", means="nothing", layout=line.layout)], actor="bo")
entries.withdraw([added.entry], actor="bo", reason="A slip")
""")
        old.run("backup", "--out", tmp_path / "backup.sqlite3")
        installation.run("copy_database", tmp_path / "backup.sqlite3")
    query = "SELECT everyday_name, value, changed_by FROM codesets_houseconvention ORDER BY id"
    assert installation.sql(query) == [("dollar", "USD", "ana"), ("SEF", "nothing", "bo")]
    query = "SELECT reason FROM codesets_entrychange WHERE actor = 'bo' ORDER BY id"
    assert installation.sql(query) == [("",), ("A slip",)]
    assert installation.sql("SELECT decided_by FROM products_decision") == [("ana",)]
    assert installation.sql("SELECT actor FROM products_layoutchange") == [("ana",)]
    assert installation.sql("SELECT action, subject FROM audit_event") == [("made", "ana")]


def test_no_worker_keeps_the_port_of_a_server_that_is_killed(installation):
    server = installation.serve(workers=3)
    server.process.kill()

    def is_free():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", server.port)) != 0

    wait_until(is_free, 10)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["changepassword", "nobody"], 1),
        (["createsuperuser", "--noinput", "--username", "first"], 0),
        (["clearsessions"], 0),
        (["dumpdata", "accounts"], 0),
        (["axes_reset"], 0),
        (["showmigrations"], 0),
    ],
)
@pytest.mark.empty
def test_djangos_commands_work_on_an_empty_data_directory(installation, arguments, status):
    done = installation.run(*arguments, check=False)
    assert (done.returncode, len(done.stderr.splitlines())) == (status, status)


def test_a_database_that_the_first_release_wrote_is_migrated_in_place(first_release, installation):
    """On PostgreSQL too, where there is no file to keep."""
    script = """
import json
from django.test.utils import setup_test_environment
from products.files.record_json import to_json
from products.models import Record
from tests.releases.write import fill
setup_test_environment()
answers = fill()["answers"]
print(json.dumps([answers, [to_json(each) for each in Record.objects.order_by("id")]]))
"""
    answers, records = json.loads(released.run(first_release, installation, script))
    first_start = installation.run("verify")
    assert "No faults" in first_start.stdout
    assert f"the records: {len(records)} of {len(records)} rows" in first_start.stderr
    if not POSTGRESQL_URL:
        assert f"the search index: {len(records)} of" in first_start.stderr
    installation.run("export_records", "--out", "records.json")
    assert assert_whole(json.loads((installation.directory / "records.json").read_text()), records)
    token, server = installation.token(), installation.serve(workers=1)
    requests_, upis = zip(*answers, strict=True)
    results = server.post(token, {"records": requests_}, "records/batch").json()["results"]
    assert tuple(upi_of(each) for each in results) == upis


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
@pytest.mark.empty
def test_a_released_database_opens_whole(release, installation, tmp_path):
    """On PostgreSQL, by way of the move from SQLite."""
    expected = json.loads(
        gzip.decompress(Path(str(release).replace(".sqlite3.", ".json.")).read_bytes())
    )
    with Installation(tmp_path / "old", cluster_url=None) as old:
        file = (old if POSTGRESQL_URL else installation).directory / "upi.sqlite3"
        file.write_bytes(gzip.decompress(release.read_bytes()))
        if POSTGRESQL_URL:
            old.run("migrate")
            installation.run("copy_database", file)
            assert installation.run("copy_database", file, check=False).returncode == 1
    assert "No faults" in installation.run("verify").stdout
    token, server = installation.token("newcomer"), installation.serve(workers=1)
    expected["rows"]["accounts_token"] += 1
    installation.run("export_records", "--out", tmp_path / "records.json")
    corrected = assert_whole(
        json.loads((tmp_path / "records.json").read_text()), expected["records"]
    )
    expected["rows"]["products_recordchange"] += corrected
    requests_, upis = zip(*expected["answers"], strict=True)
    results = server.post(token, {"records": requests_}, "records/batch").json()["results"]
    assert tuple(upi_of(each) for each in results) == upis
    for query, count in expected["searches"].items():
        assert server.get(token, "search", query=query).json()["totalResults"] == count
    for table, count in expected["rows"].items():
        assert installation.sql(f"SELECT count(*) FROM {table}") == [(count,)]
    assert installation.sql("SELECT count(*) FROM audit_event")[0][0] > expected.get("events", 0)
    if book := expected.get("book"):  # which only its vocabulary and its decision can answer
        rows = "".join(f'T{number},"{words}"\n' for number, words in enumerate(book))
        (tmp_path / "book.csv").write_text(f"Trade ID,Description\n{rows}")
        out = tmp_path / "book.json"
        installation.run("request_upis", tmp_path / "book.csv", "--layout", "Blotter", "--out", out)
        assert {x["Description"]: x["UPI"] for x in json.loads(out.read_text())} == book
    assert (
        server.post(token, samples.forward(samples.numbered_isin(4914))).json()["outcome"]
        == "created"
    )
