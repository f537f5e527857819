import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from products.files import answering
from products.files.trades import INCOMPLETE
from products.management.base import FileCommand
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile


class Command(FileCommand):
    help = "Answer a file of requests, or FpML trades in a file, folder or zip."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="PATH")
        parser.add_argument("--out", required=True, type=Path, metavar="FILE")
        parser.add_argument("--create", action="store_true", help="issue UPIs that are not found")
        parser.add_argument("--product", metavar="NAME", help="of the rows that name none")
        self.add_encoding_argument(parser)

    def run(self, **options: Any) -> None:
        file_format = self.output_format(options["out"])
        product = self.product_named(options["product"]) if options["product"] else None
        file = InputFile(options["file"], encoding=options["encoding"], is_kept=False)
        with self.reporting() as report:
            answered = answering.answer_file(
                file,
                file_format,
                report,
                create=options["create"],
                actor=self.actor,
                product=product,
            )
            writing.save(answered, options["out"])
        self.warn(file.notices)
        self.stdout.write(report.summary(answering.outcomes_in(report.counts)))
        self.stdout.write(answering.codes_summary(report.counts))
        if report.counts["error"] or report.counts[INCOMPLETE]:
            sys.exit(1)
