"""Whether a create would be stored just now. Every trial write here is rolled back."""

import os
import shutil
import sqlite3
from contextlib import closing, suppress

from django.db import OperationalError, connection, transaction

from upi_site.config.environment import LOCK_WAIT_SECONDS
from upi_site.database import outages

_TRIAL_BYTES = 256 * 1024  # more than the pages that one create writes


def check_writable() -> None:
    """Raises OperationalError if the database is read-only or its disk is full.

    A lock that someone holds is no fault: the holder is writing.
    """
    if connection.vendor == "postgresql":
        _check_postgresql()
    elif os.path.exists(path := connection.settings_dict["NAME"]):  # unless it is in memory
        _check_sqlite(path)


def _check_postgresql() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SHOW transaction_read_only")
        if cursor.fetchone() != ("off",):
            outages.reconnect_soon(connection)
            raise OperationalError("the database is read-only")
        # Only after a failed write, since every trial leaves dead rows in PostgreSQL's catalogue.
        if outages.disk_was_full.is_set():
            with transaction.atomic():
                cursor.execute("CREATE TABLE trial AS SELECT * FROM generate_series(1, 10000)")
                transaction.set_rollback(True)
            outages.disk_was_full.clear()


def _check_sqlite(path: str) -> None:
    if not os.access(path, os.W_OK):
        raise OperationalError("the database is read-only")
    unprotect_log(path)
    try:
        with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as trial:
            trial.execute("PRAGMA cache_size = 2")  # so the pages go to the disk, with no commit
            trial.execute("BEGIN IMMEDIATE")
            trial.execute("CREATE TABLE trial AS SELECT zeroblob(?)", [_TRIAL_BYTES])
    except sqlite3.OperationalError as error:
        if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
            raise OperationalError(*error.args) from error


def is_read_only_sqlite(opened: sqlite3.Connection) -> bool:
    """A connection that was opened on a read-only file stays read-only.

    So does every later connection of the process, for as long as any of them is open.
    """
    if opened.execute("PRAGMA journal_mode").fetchone() != ("wal",):
        return False  # a new database, whose first start must meet no lock of ours
    opened.execute("PRAGMA busy_timeout = 0")
    try:
        opened.executescript("BEGIN IMMEDIATE; DELETE FROM django_migrations WHERE 0")
    except sqlite3.OperationalError as error:
        return error.sqlite_errorname.startswith("SQLITE_READONLY")
    finally:
        opened.rollback()
        opened.execute(f"PRAGMA busy_timeout = {1000 * LOCK_WAIT_SECONDS}")
    return False


def unprotect_log(path: str) -> None:
    """SQLite's two files beside a read-only database are made read-only too, and stay so."""
    if os.access(path, os.W_OK):
        for beside in (f"{path}-wal", f"{path}-shm"):
            if not os.access(beside, os.W_OK):
                with suppress(OSError):  # the file is absent, or is another user's
                    shutil.copymode(path, beside)
