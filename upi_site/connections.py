"""What the code needs of its database. It is set and checked here, for each new connection.

These are statements, not start-up options: PgBouncer refuses those, and a URL could replace them.
"""

import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, TypeVar

from django.db import DatabaseError, InterfaceError, NotSupportedError, OperationalError, connection
from django.db.backends.base.base import BaseDatabaseWrapper

from upi_site.environment import LOCK_WAIT_SECONDS

QUERY_SECONDS = 30
IDLE_SECONDS = 15
"""For a node that falls silent while it holds a lock."""
EXPORT_SECONDS = 600
UPKEEP_SECONDS = 6 * 3600
"""For migrations and backups."""
OLDEST_SQLITE = (3, 35)  # the first with RETURNING
OUTAGES = (OperationalError, InterfaceError)

_POSTGRESQL_SETTINGS = {
    # A statement that has waited for a lock must see what its holder did.
    "default_transaction_isolation": "read committed",
    "lock_timeout": f"{LOCK_WAIT_SECONDS}s",
    "idle_in_transaction_session_timeout": f"{IDLE_SECONDS}s",
    "tcp_user_timeout": f"{IDLE_SECONDS}s",
}
_READ_ONLY, _IDLE_TOO_LONG, _CANCELED = "25006", "25P03", "57014"
_STEPS = 50_000  # of SQLite's, between looks at the clock, each of which needs the GIL

Row = TypeVar("Row")


@dataclass(eq=False)
class _TimeLimit:
    """SQLite has none of its own, so each statement winds this clock."""

    seconds: float = QUERY_SECONDS
    deadline: float = 0

    def wind(self) -> None:
        self.deadline = time.monotonic() + self.seconds

    def has_run_out(self) -> bool:
        return time.monotonic() > self.deadline

    def __call__(self, execute: Callable[..., Any], *arguments: Any) -> Any:
        self.wind()
        return execute(*arguments)


def _limit_of(database: Any) -> _TimeLimit:
    if not hasattr(database, "time_limit"):
        database.time_limit = _TimeLimit()
    limit: _TimeLimit = database.time_limit
    return limit


def set_up(connection: BaseDatabaseWrapper, **signal: Any) -> None:
    """Raises NotSupportedError."""
    try:
        (_set_up_postgresql if connection.vendor == "postgresql" else _set_up_sqlite)(connection)
    except BaseException:
        connection.close()  # or the next query would use it as it is
        raise


def _set(cursor: Any, settings: Mapping[str, str]) -> None:
    calls = ", ".join(["set_config(%s, %s, false)"] * len(settings))
    cursor.execute(f"SELECT {calls}", list(chain(*settings.items())))


def _set_up_postgresql(database: Any) -> None:
    with database.cursor() as cursor:
        limit = {"statement_timeout": f"{_limit_of(database).seconds}s"}
        _set(cursor, _POSTGRESQL_SETTINGS | limit)
        cursor.execute(
            "SELECT current_setting('server_encoding'), current_setting('synchronous_commit'),"
            " current_setting('transaction_read_only')"
        )
        encoding, durability, read_only = cursor.fetchone()
        if durability == "off":  # a UPI that a reply has named must outlive a crash
            _set(cursor, {"synchronous_commit": "on"})
    if encoding != "UTF8":
        raise NotSupportedError(f"its encoding is {encoding}, and the service needs UTF8.")
    if read_only == "on":
        _reconnect_soon(database)


def _set_up_sqlite(database: Any) -> None:
    version = database.get_database_version()
    if version < OLDEST_SQLITE:
        found, needed = (".".join(map(str, each)) for each in (version, OLDEST_SQLITE))
        raise NotSupportedError(
            f"Python has SQLite {found}, and the service needs {needed} or newer."
        )
    limit = _limit_of(database)
    if limit not in database.execute_wrappers:
        database.execute_wrappers.insert(0, limit)
    database.connection.set_progress_handler(limit.has_run_out, _STEPS)
    with database.cursor() as cursor:
        # FULL, since a UPI that a reply has named must outlive a power cut.
        cursor.execute("PRAGMA synchronous=FULL")
        cursor.execute("PRAGMA journal_size_limit=67108864")
        cursor.execute("SELECT 1 FROM pragma_module_list WHERE name = 'fts5'")
        if not cursor.fetchone():
            raise NotSupportedError("Python's SQLite was built without FTS5, which search needs.")


def _reconnect_soon(database: Any) -> None:
    """At the end of the request. A new connection may reach the server that can be written to."""
    database.close_at = 0


def check_writable() -> None:
    """Raises OperationalError."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SHOW transaction_read_only")
            is_writable = cursor.fetchone() == ("off",)
    else:
        path = connection.settings_dict["NAME"]
        is_writable = os.access(path, os.W_OK) or not os.path.exists(path)  # as if in memory
    if not is_writable:
        _reconnect_soon(connection)
        raise OperationalError("the database is read-only")


def _code_of(error: BaseException) -> str:
    cause = error.__cause__
    return getattr(cause, "sqlstate", None) or getattr(cause, "sqlite_errorname", None) or ""


def is_read_only(error: BaseException) -> bool:
    """Whether a write failed for that reason. If so, the next request gets a new connection."""
    if found := _code_of(error).startswith((_READ_ONLY, "SQLITE_READONLY")):
        _reconnect_soon(connection)
    return found


def is_outage(error: BaseException) -> bool:
    """Whether the same request may succeed later."""
    if is_read_only(error) or _code_of(error) == _IDLE_TOO_LONG:
        return True
    return isinstance(error, OUTAGES)


def is_timeout(error: BaseException) -> bool:
    return _code_of(error) in (_CANCELED, "SQLITE_INTERRUPT")


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Another limit for each query, in place of QUERY_SECONDS."""
    connection.cursor().close()  # connects, or replaces a connection that was lost
    usual = _limit_of(connection).seconds
    try:
        _set_limit(seconds)
        with nullcontext() if connection.vendor == "postgresql" else _alarm(seconds):
            yield
    finally:
        with suppress(DatabaseError, InterfaceError):  # a rollback or a new connection will set it
            _set_limit(usual)


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """A full-text query may work for seconds in one step, with no look at the clock."""
    timer = threading.Timer(seconds, connection.connection.interrupt)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def _set_limit(seconds: float) -> None:
    limit = _limit_of(connection)
    limit.seconds = seconds
    limit.wind()
    if connection.vendor == "postgresql" and connection.connection:
        with connection.wrap_database_errors:
            _set(connection.connection, {"statement_timeout": f"{seconds}s"})


@contextmanager
def holding(lock: int) -> Iterator[None]:
    """Hold a lock of PostgreSQL's across transactions, however long its last holder takes.

    A frozen holder is then idle outside any transaction, so its session needs a limit too.
    """
    with connection.cursor() as cursor:
        try:
            _set(cursor, {"lock_timeout": "0", "idle_session_timeout": f"{IDLE_SECONDS}s"})
            cursor.execute("SELECT pg_advisory_lock(%s)", [lock])
            _set(cursor, {"lock_timeout": _POSTGRESQL_SETTINGS["lock_timeout"]})
            yield
        finally:
            with suppress(DatabaseError, InterfaceError):  # a lost session holds no lock
                cursor.execute("SELECT pg_advisory_unlock(%s)", [lock])
                _set(cursor, {"idle_session_timeout": "0"})


def streamed(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows of one long read, whose limit does not count the time that its reader takes."""
    iterator = iter(rows)
    with time_limit(EXPORT_SECONDS):  # PostgreSQL gathers them all before it gives the first
        first = list(islice(iterator, 1))
    limit = _limit_of(connection)
    for row in chain(first, iterator):
        yield row
        limit.wind()
