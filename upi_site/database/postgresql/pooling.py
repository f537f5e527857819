"""The service keeps locks, cursors and settings in its session, so a pooler must keep them too."""

from typing import Any

import psycopg
from django.db import NotSupportedError, connection

from upi_site.database.postgresql.base import Connection, NoReply

_TRIES = 5  # other clients of the pooler can make one try look like session mode


def check_mode() -> None:
    """Raises NotSupportedError behind a pooler in transaction mode or statement mode."""
    connection.ensure_connection()
    ours = connection.connection
    with connection.wrap_database_errors:
        # A pooler announces a process number of its own making.
        if _server_process(ours) != ours.info.backend_pid and _shares_sessions(ours):
            raise NotSupportedError(
                "it is behind a pooler in transaction or statement mode, and the service needs a"
                " session of its own. In PgBouncer, set pool_mode = session for this database, or"
                " connect to PostgreSQL directly."
            )


def _shares_sessions(ours: Connection) -> bool:
    """Whether a second client is given our session, or we are given another."""
    first = _server_process(ours)
    try:
        with Connection.connect(**connection.get_connection_params()) as other:
            for _ in range(_TRIES):
                # The other client's open transaction holds on to whichever session it gets.
                if _server_process(other) == first or _server_process(ours) != first:
                    return True
                other.rollback()
    except NoReply:
        return False  # the pool is full, and the session that we left idle was not lent out
    except psycopg.errors.ProtocolViolation as error:
        return "statement pooling" in str(error)
    return False


def _server_process(client: Connection) -> Any:
    return client.execute("SELECT pg_backend_pid()").fetchall()[0][0]
