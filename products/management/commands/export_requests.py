import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from products.engine.attributes import Json
from products.official import dsb_requests
from upi_site.commands import base
from upi_site.tabular import writing


class Command(base.Command):
    help = "Write the local records as requests that the DSB accepts, in JSON Lines."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--out", required=True, type=Path, metavar="FILE")

    def run(self, **options: Any) -> None:
        file_format = writing.format_of(options["out"])
        if file_format not in ("jsonl", "json"):
            self.wrong_usage("--out must end in .jsonl or .json.")
        counts = Counter[str]()

        def requests() -> Iterator[Json]:
            with self.progress_bar(dsb_requests.wanting_a_code().count()) as bar:
                for record, request in dsb_requests.all_requests():
                    bar.update()
                    if isinstance(request, dict):
                        counts["written"] += 1
                        yield request
                    else:
                        counts["left"] += 1
                        self.warn([f"{record} is left out: {request}"])

        writing.save(writing.json_blocks(requests(), file_format), options["out"])
        written = f"Requests written to {options['out']}: {counts['written']:,}."
        self.stdout.write(f"{written} Left out: {counts['left']:,}.")
        if counts["left"]:
            sys.exit(1)
