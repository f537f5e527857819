import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from products.books import answering
from products.books.trades import INCOMPLETE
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
        with self.showing_progress() as progress:
            answered = answering.answer_file(
                file,
                file_format,
                progress,
                create=options["create"],
                actor=self.actor,
                product=product,
            )
            writing.save(answered, options["out"])
        self.warn(file.notices)
        self.stdout.write(progress.summary(answering.outcomes_in(progress.counts)))
        self.stdout.write(answering.codes_summary(progress.counts))
        if progress.counts["error"] or progress.counts[INCOMPLETE]:
            sys.exit(1)
