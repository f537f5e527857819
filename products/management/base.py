"""What the commands on files share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from products.catalogue import CATALOGUE
from products.engine.product import Product
from products.files.report import Report
from upi_site import collector, commands
from upi_site.tabular import writing


class FileCommand(commands.Command):
    def output_format(self, out: Path) -> str:
        return writing.format_of(out) or self.wrong_usage(
            "--out must end in .csv, .tsv, .xlsx, .json, .jsonl or .records."
        )

    def product_named(self, name: str) -> Product:
        return CATALOGUE.interpret(name) or self.wrong_usage(CATALOGUE.explain_unknown(name))

    @contextmanager
    def reporting(self) -> Iterator[Report]:
        """A report that names each refused row, and drives the progress bar."""
        with collector.seldom(), self.progress_bar() as bar:

            def show_progress(report: Report) -> None:
                bar.total = max(report.rows_expected, report.rows_done)
                bar.update(report.rows_done - bar.n)

            yield Report(
                on_refusal=lambda place, reason: self.warn([f"{place}: {reason}"]),
                on_progress=show_progress,
            )
