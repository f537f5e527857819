"""The units in docs/systemd.md, taken out of the page."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.support import postgresql
from tests.support.installations import POSTGRESQL_URL
from tests.support.monitoring import examples

FILES = {each.split()[1]: each for each in examples("systemd.md", "ini")}
UNITS = "/etc/systemd/system/"
FOR_POSTGRESQL = "upi-backup.service.d/postgresql.conf"


def commands_of(name, root):
    """With the manual's folders under `root`, and systemd's escapes undone."""
    for line in re.findall("^ExecStart=(.+)", FILES[UNITS + name], re.MULTILINE):
        line = re.sub(" (/srv|/var)/", rf" {root}\1/", line)
        yield shlex.split(line.replace("$$", "$").replace("%%", "%"))


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd-analyze")
@pytest.mark.parametrize("left_out", [FOR_POSTGRESQL, None])
def test_systemd_finds_no_fault_in_the_units(write, tmp_path, left_out):
    for path, text in FILES.items():
        if path.startswith(UNITS) and (name := path.removeprefix(UNITS)) != left_out:
            write(name, text.replace("/opt/upi/bin/upi", sys.executable))  # which must exist
    units = [*tmp_path.glob("*.service"), *tmp_path.glob("*.timer")]
    assert len(units) == 9

    def complaints():
        done = subprocess.run(["systemd-analyze", "verify", *units], text=True, capture_output=True)
        # An unknown key is only a warning. Those about the machine's own units are not ours.
        return done.returncode, [each for each in done.stderr.splitlines() if "upi-" in each]

    assert complaints() == (0, [])
    write("upi-.service.d/common.conf", "[Service]\nProtectSistem=strict\n")
    assert "ProtectSistem" in str(complaints())


def test_the_nightly_commands_work_two_nights_running(installation, write, tmp_path):
    settings = dict(re.findall(r"^(\w+)=(.*)", FILES["/etc/upi/environment"], re.MULTILINE))
    del settings["UPI_DATA_DIR"], installation.env["UPI_ADMIN_PASSWORD"]
    for name, value in settings.items():
        is_secret = name.endswith("_FILE")
        installation.env[name] = str(write(name, "s3cret" * 10 + "\n")) if is_secret else value
    write("srv/dsb/Delta/UPI/2025/20250102/Rates/Rates-20250102.records", "")
    backups = [] if POSTGRESQL_URL else ["backup", "backup"]
    for name in ["import", "clearsessions", *backups, "verify"]:
        ((_, *arguments),) = commands_of(f"upi-{name}.service", tmp_path)
        installation.run(*arguments)
    assert POSTGRESQL_URL or list(tmp_path.glob("var/backups/upi/upi-*.sqlite3"))


@pytest.mark.skipif(not POSTGRESQL_URL, reason="needs a database server")
def test_the_nightly_dump_can_be_read(installation, tmp_path):
    url, programs = urlsplit(installation.url), Path(postgresql.program("pg_dump")).parent
    given = {"PGHOST": url.hostname, "PGPORT": url.port, "PGUSER": url.username}
    env = {name: str(value) for name, value in given.items() if value}
    env |= {"PGDATABASE": installation.name, "PATH": f"{programs}:/usr/bin:/bin"}
    for command in commands_of(FOR_POSTGRESQL, tmp_path):
        subprocess.run(command, cwd=tmp_path, env=env, check=True)
    (dump,) = tmp_path.glob("upi-*Z.dump")
    assert b"products_record" in subprocess.check_output([programs / "pg_restore", "--list", dump])


@pytest.mark.skipif(bool(POSTGRESQL_URL), reason="needs SQLite")
def test_a_folder_keeps_the_newest_backups_and_every_other_file(installation, write, tmp_path):
    old, recent, future = (f"upi-{x}-01-01T000000Z.sqlite3" for x in (2001, 2002, 2999))
    for name in (old, recent, future, "upi-before-upgrade.sqlite3"):
        write(f"backups/{name}", "")

    folder = tmp_path / "backups"

    def after_keeping(number, **options):
        done = installation.run("backup", "--folder", folder, "--keep", number, **options)
        files = sorted(folder.iterdir())
        return done.returncode, ["new" if x.stat().st_size else x.name for x in files]

    assert after_keeping(0, check=False) == (2, [old, recent, future, "upi-before-upgrade.sqlite3"])
    assert after_keeping(3) == (0, [recent, "new", future, "upi-before-upgrade.sqlite3"])
    assert after_keeping(1) == (0, ["new", "upi-before-upgrade.sqlite3"])
