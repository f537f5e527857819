from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.management.base import CommandError, CommandParser
from django.core.management.color import no_style
from django.db import connection, connections
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from codesets import revision
from products.models import Record
from products.search import index
from products.services import store
from upi_site import commands, database, environment
from upi_site.accounts.models import User

APPS = ("accounts", "codesets", "products")
SOURCE = "source"


class Command(commands.Command):
    help = "Copy a SQLite installation, whole, into the empty database that is configured."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="SQLITE_FILE")

    def run(self, **options: Any) -> None:
        path: Path = options["file"]
        if not path.is_file():
            raise CommandError(f"{path}: no such file.")
        config = connections.configure_settings({"default": environment.sqlite_database(path)})
        connections.settings[SOURCE] = config["default"]
        if _migrations(SOURCE) != _migrations("default"):
            raise CommandError(f"{path} is from another release. Run `upi migrate` on it first.")
        models = [model for app in APPS for model in apps.get_app_config(app).get_models()]
        models = [model for model in models if not model._meta.proxy]
        with revision.changing():
            if Record.objects.exists() or User.objects.exists():
                raise CommandError("The configured database already has records or users.")
            for model in models:
                database.execute(f"DELETE FROM {model._meta.db_table}")  # the starter lists
            for model in models:
                self._copy(model)
            for statement in connection.ops.sequence_reset_sql(no_style(), models):
                database.execute(statement)
        self.stdout.write(f"Copied {Record.objects.count():,} records, and the lists and users.")

    def _copy(self, model: type[Model]) -> None:
        source = model._default_manager.using(SOURCE)
        rows = source.order_by("pk").iterator(chunk_size=100)
        size = 1000 if model is Record else 20  # other rows may hold whole files
        with self.progress_bar(source.count()) as progress:
            for chunk in store.chunks(rows, size):
                model._default_manager.bulk_create(chunk)
                index.add([row for row in chunk if isinstance(row, Record)])
                progress.update(len(chunk))


def _migrations(alias: str) -> set[tuple[str, str]]:
    applied = MigrationRecorder(connections[alias]).applied_migrations()
    return {migration for migration in applied if migration[0] in APPS}
