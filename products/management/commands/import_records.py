import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from products.exchange import collecting, importing
from products.management.base import FileCommand
from upi_site.commands import pool
from upi_site.tabular.files import InputFile


class Command(FileCommand):
    help = "Import records that the DSB issued, or an export."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "files", nargs="+", type=Path, metavar="PATH", help="a file, folder or zip"
        )
        parser.add_argument("--again", action="store_true", help="skip no file that was imported")
        self.add_cores_argument(parser)
        self.add_encoding_argument(parser)

    def run(self, **options: Any) -> None:
        has_failed = False
        with pool.using(options["cores"]), self.showing_progress() as progress:
            progress.on_duplicate = lambda duplicate: self.say(
                ["{} (local) is now a duplicate of {} ({})".format(*duplicate)]
            )
            for path in options["files"]:
                file = InputFile(path, encoding=options["encoding"])
                failures = collecting.import_path(
                    file, progress, actor=self.actor, again=options["again"]
                )
                has_failed |= bool(failures)
                self.warn(failures)
                self.warn(file.notices)
        if skipped := progress.counts["skipped"]:
            self.stdout.write(f"Files skipped, since they were imported before: {skipped:,}.")
        if progress.rows_done or not has_failed:
            self.stdout.write(progress.summary(importing.OUTCOMES))
        if has_failed or progress.counts["error"]:
            sys.exit(1)
