from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from products import search
from products.exchange import exporting
from products.management.base import FileCommand
from products.models import Record
from upi_site.database import time_limits
from upi_site.tabular import writing


class Command(FileCommand):
    help = "Export records. The extension of --out picks the format."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--out", required=True, type=Path, metavar="FILE")
        parser.add_argument("--product", metavar="NAME")
        parser.add_argument("--since", metavar="DATE", help="last updated on or after, YYYY-MM-DD")

    def run(self, **options: Any) -> None:
        file_format = self.output_format(options["out"])
        try:
            results = search.find(
                product=options["product"] or "", since=self.since(options["since"])
            )
        except search.QueryError as error:
            self.wrong_usage(str(error))
        with time_limits.time_limit(time_limits.EXPORT_SECONDS):
            total = results.queryset().count()

        def records() -> Iterator[Record]:
            with self.progress_bar(total) as bar:
                for record in results.stream():
                    bar.update()
                    yield record

        writing.save(exporting.export(records(), file_format), options["out"])
        self.stdout.write(f"Records written to {options['out']}: {total:,}.")
