"""What the service needs of SQLite and PostgreSQL, and what it does when they fail.

Start with `connections.py`, which sets each connection up. `outages.py` tells an outage from a
fault of ours. The functions of `plain_sql.py` are offered here, as in `database.fetch(sql)`.
"""

from upi_site.database.plain_sql import (
    aware,
    execute,
    fetch,
    instance,
    is_postgresql,
    lock,
    placeholders,
    prepare_for_bulk,
    sqlite_turn,
)

__all__ = [
    "aware",
    "execute",
    "fetch",
    "instance",
    "is_postgresql",
    "lock",
    "placeholders",
    "prepare_for_bulk",
    "sqlite_turn",
]
