import errno
import os
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.db import connection

from products.models import Record
from upi_site import database
from upi_site.accounts.models import User
from upi_site.commands import base
from upi_site.database import time_limits
from upi_site.tabular import writing


class Command(base.Command):
    help = "Write a consistent copy of the SQLite database, even while it is in use."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--out", required=True, type=Path, metavar="FILE")

    def prepare(self) -> None:
        """No migration: a backup is the way back from one."""

    def run(self, **options: Any) -> None:
        out: Path = options["out"]
        if database.is_postgresql():
            raise CommandError("This installation uses PostgreSQL. Back it up with pg_dump.")
        tables = connection.introspection.table_names()
        if not any(x._meta.db_table in tables and x.objects.exists() for x in (User, Record)):
            raise CommandError(f"{settings.UPI_DATA_DIR} is empty. Is UPI_DATA_DIR right?")
        if out.exists():
            raise OSError(errno.EEXIST, os.strerror(errno.EEXIST), str(out))
        with writing.whole(out) as partial, time_limits.time_limit(time_limits.UPKEEP_SECONDS):
            partial.touch(mode=0o600)
            database.execute("VACUUM INTO %s", [str(partial)])
            with partial.open("r+b") as written:
                os.fsync(written.fileno())  # SQLite leaves that to us
        self.stdout.write(f"Copied the database in {settings.UPI_DATA_DIR} to {out}.")
