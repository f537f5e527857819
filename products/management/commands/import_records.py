import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from products.files import importing
from products.management.base import FileCommand
from upi_site.tabular.files import InputFile, UnreadableFile


class Command(FileCommand):
    help = "Import records that the DSB issued, or an export."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        self.add_encoding_argument(parser)

    def run(self, **options: Any) -> None:
        has_failed = False
        with self.reporting() as report:
            report.on_duplicate = lambda duplicate: self.say(
                ["{} (local) is now a duplicate of {} ({})".format(*duplicate)]
            )
            for path in options["files"]:
                file = InputFile(path, encoding=options["encoding"])
                try:
                    importing.import_file(file, report, actor=self.actor)
                except UnreadableFile as error:
                    has_failed = True
                    self.warn([str(error)])
                self.warn(file.notices)
        if report.rows_done or not has_failed:
            self.stdout.write(report.summary(importing.OUTCOMES))
        if has_failed or report.counts["error"]:
            sys.exit(1)
