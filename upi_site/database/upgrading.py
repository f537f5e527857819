"""Which migrations a database still needs, and whether this release may use it at all."""

from django.db import NotSupportedError, connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor


def due_migrations() -> list[Migration]:
    """Raises NotSupportedError for a database that a later release has migrated."""
    executor = MigrationExecutor(connection)
    loader = executor.loader
    replaced = {key for each in loader.disk_migrations.values() for key in each.replaces}
    if unknown := set(loader.applied_migrations) - set(loader.disk_migrations) - replaced:
        raise NotSupportedError(
            f"a later release has upgraded it, with the migration {'.'.join(min(unknown))}."
            " Install that release again, or restore the backup from before the upgrade."
        )
    due = [migration for migration, _ in executor.migration_plan(loader.graph.leaf_nodes())]
    return [migration for migration in due if not _record_if_committed(executor, migration)]


def _record_if_committed(executor: MigrationExecutor, migration: Migration) -> bool:
    """Releases up to 1.1.0 could be killed after they committed a migration and before they
    recorded it. A migration is one transaction, so if its tables and columns exist, it is whole."""
    loader = executor.loader
    parents = loader.graph.node_map[migration.app_label, migration.name].parents
    if not (migration.atomic and all(each.key in loader.applied_migrations for each in parents)):
        return False
    # Django looks for the tables of initial migrations only.
    migration.initial = True  # type: ignore[misc]
    is_committed, _ = executor.detect_soft_applied(None, migration)
    if is_committed:
        executor.recorder.record_applied(migration.app_label, migration.name)
    return is_committed
