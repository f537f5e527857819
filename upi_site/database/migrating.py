"""Which migrations a database still needs, and how a migration reads a table of any size."""

import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from django.apps import apps
from django.db import NotSupportedError, connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from tqdm import tqdm

_PAGE = 2000
_SECONDS_A_LINE = 10

Page = TypeVar("Page", bound=Sequence[Any])


class _Bar(tqdm):
    monitor_interval = 0  # tqdm's monitor is a thread that stays, and `upi serve` forks afterwards


def due_migrations() -> list[Migration]:
    """Raises NotSupportedError for a database that a later release has migrated."""
    if MigrationRecorder(connection).applied_migrations().keys() == _names_on_disk():
        return []
    executor = MigrationExecutor(connection)
    loader = executor.loader
    replaced: set[tuple[str, str]] = set()
    for migration in loader.disk_migrations.values():
        replaced.update(migration.replaces)
    if unknown := set(loader.applied_migrations) - set(loader.disk_migrations) - replaced:
        raise NotSupportedError(
            f"a later release has upgraded it, with the migration {'.'.join(min(unknown))}."
            " Install that release again, or restore the backup from before the upgrade."
        )
    due = [migration for migration, _ in executor.migration_plan(loader.graph.leaf_nodes())]
    return [migration for migration in due if not _record_if_committed(executor, migration)]


def _names_on_disk() -> set[tuple[str, str]]:
    """Give each migration's app and name without importing it, since every command asks."""
    return {
        (app.label, path.stem)
        for app in apps.get_app_configs()
        for path in Path(app.path, "migrations").glob("[!_]*.py")
    }


def _record_if_committed(executor: MigrationExecutor, migration: Migration) -> bool:
    """Releases up to 1.1.0 could be killed after they committed a migration and before they
    recorded it. A migration is one transaction, so if its tables and columns exist, it is whole."""
    loader = executor.loader
    parents = loader.graph.node_map[migration.app_label, migration.name].parents
    if not (
        migration.atomic and all(parent.key in loader.applied_migrations for parent in parents)
    ):
        return False
    # Django looks for the tables of initial migrations only.
    migration.initial = True  # type: ignore[misc]
    is_committed, _ = executor.detect_soft_applied(None, migration)
    if is_committed:
        executor.recorder.record_applied(migration.app_label, migration.name)
    return is_committed


def with_progress(pages: Iterable[Page], total: int, step: str) -> Iterator[Page]:
    """Pass the pages on, showing a bar on a terminal, or a line now and then in a log."""
    title, done, said_at = f"Upgrading {step}", 0, 0.0
    with _Bar(desc=title, total=total, unit=" rows", disable=None, file=sys.stderr, delay=1) as bar:
        for page in pages:
            yield page
            bar.update(len(page))
            done += len(page)
            is_due = done in (len(page), total) or time.monotonic() > said_at + _SECONDS_A_LINE
            if bar.disable and is_due:
                print(f"{title}: {done:,} of {total:,} rows", file=sys.stderr, flush=True)
                said_at = time.monotonic()


def pages_of(cursor: Any, table: str, columns: str, step: str) -> Iterator[list[tuple[Any, ...]]]:
    """Read every row of the table in pages. Each row has its id first."""
    cursor.execute(f"SELECT count(*) FROM {table}")
    (total,) = cursor.fetchone()
    return with_progress(_pages(cursor, table, columns), total, step)


def _pages(cursor: Any, table: str, columns: str) -> Iterator[list[tuple[Any, ...]]]:
    last = 0
    while True:
        sql = f"SELECT id, {columns} FROM {table} WHERE id > %s ORDER BY id LIMIT {_PAGE}"
        cursor.execute(sql, [last])
        if not (page := cursor.fetchall()):
            return
        yield page
        last = page[-1][0]
