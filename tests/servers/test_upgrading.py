"""An upgrade survives a kill, and no release uses a database that it does not understand."""

import gzip

import pytest

from tests.support import released
from tests.support.shared import ROOT

# Starts again and again. Each start is killed at a moment that no earlier start has reached.
KILLED_STARTS = """
import itertools, os, signal, sys, django
django.setup()
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from upi_site import installation

def killed(method):
    def before(recorder, app, name):
        if not os.path.exists(mark := f"killed-{app}-{name}"):
            open(mark, "w").close()
            os.kill(os.getpid(), signal.SIGKILL)
        method(recorder, app, name)
    return before

MigrationRecorder.record_applied = killed(MigrationRecorder.record_applied)
for kills in itertools.count():
    if not os.fork():
        installation.prepare()
        os._exit(0)
    if (status := os.waitstatus_to_exitcode(os.wait()[1])) != -signal.SIGKILL:
        print(kills)
        sys.exit(status)
"""
LATER = (
    "INSERT INTO django_migrations (app, name, applied) VALUES ('{}', '0999_later', '2030-01-01')"
)


def as_the_first_release_left_it(installation, first_release):
    if installation.url:
        released.run(first_release, installation, "")
    else:
        packed = (ROOT / "tests/releases/1.0.0.sqlite3.gz").read_bytes()
        (installation.directory / "upi.sqlite3").write_bytes(gzip.decompress(packed))


def migrations(installation):
    return sorted(installation.sql("SELECT app, name FROM django_migrations"))


def test_an_upgrade_that_is_killed_at_every_migration_is_finished(installation, first_release):
    as_the_first_release_left_it(installation, first_release)
    before = migrations(installation)
    command, installation.command = installation.command, [installation.command[0], "-c"]
    installation.env |= {"DJANGO_SETTINGS_MODULE": "upi_site.settings", "PYTHONPATH": str(ROOT)}
    kills = int(installation.run(KILLED_STARTS).stdout)
    installation.command = command
    assert kills == len(migrations(installation)) - len(before) > 8
    assert "No faults" in installation.run("verify").stdout


def test_a_migration_that_an_earlier_release_committed_but_did_not_record_is_recorded(
    installation, first_release
):
    as_the_first_release_left_it(installation, first_release)
    installation.run("migrate", "products", "0006")
    with installation.connect() as database:
        database.execute("DELETE FROM django_migrations WHERE name = '0006_official_records'")
    assert "No faults" in installation.run("verify").stdout
    assert migrations(installation).count(("products", "0006_official_records")) == 1


@pytest.mark.parametrize(
    ("app", "arguments"),
    [("products", ["serve"]), ("codesets", ["migrate"]), ("new_app", ["token", "ana"])],
)
def test_a_database_of_a_later_release_is_refused(installation, app, arguments):
    with installation.connect() as database:
        database.execute(LATER.format(app))
    done = installation.run(*arguments, check=False)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert f"{app}.0999_later" in done.stderr
    assert "restore the backup" in done.stderr
