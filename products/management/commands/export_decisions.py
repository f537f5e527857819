from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from products.books.layouts import decisions, saved
from products.management.base import FileCommand
from products.models import Decision
from upi_site.tabular import writing


class Command(FileCommand):
    help = "Write the decisions that analysts have made in reviews, the withdrawn ones too."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--out", required=True, type=Path, metavar="FILE")
        parser.add_argument("--layout", metavar="NAME", help="only this layout's")

    def run(self, **options: Any) -> None:
        file_format = self.output_format(options["out"])
        found = Decision.objects.select_related("layout").order_by("id")
        if options["layout"] is not None:
            try:
                found = found.filter(layout=saved.named(options["layout"]))
            except saved.BadLayout as error:
                self.wrong_usage(str(error))
        writing.save(decisions.exported(found.iterator(), file_format), options["out"])
        self.stdout.write(f"Decisions written to {options['out']}: {found.count():,}.")
