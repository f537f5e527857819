from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser

from products.models import Record
from upi_site import commands, database
from upi_site.accounts.models import User


class Command(commands.Command):
    help = "Write a consistent copy of the SQLite database, even while it is in use."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--out", required=True, type=Path, metavar="FILE")

    def run(self, **options: Any) -> None:
        out: Path = options["out"]
        if database.is_postgresql():
            raise CommandError("This installation uses PostgreSQL. Back it up with pg_dump.")
        if not User.objects.exists() and not Record.objects.exists():
            raise CommandError(f"{settings.UPI_DATA_DIR} is empty. Is UPI_DATA_DIR right?")
        out.touch(mode=0o600, exist_ok=False)
        database.execute("VACUUM INTO %s", [str(out)])
        self.stdout.write(f"Copied the database in {settings.UPI_DATA_DIR} to {out}.")
