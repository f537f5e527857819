"""What the commands on files share."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management.base import CommandParser

from products.catalogue import CATALOGUE
from products.engine.product import Product
from products.progress import Progress
from upi_site.commands import base


def cores(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


class FileCommand(base.Command):
    def add_cores_argument(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--cores", type=cores, metavar="N", help="the most that a long file may use"
        )

    def product_named(self, name: str) -> Product:
        return CATALOGUE.interpret(name) or self.wrong_usage(CATALOGUE.explain_unknown(name))

    @contextmanager
    def showing_progress(self) -> Iterator[Progress]:
        """Names each refused row as it is met, and moves the progress bar."""
        with self.progress_bar() as bar:

            def show_progress(progress: Progress) -> None:
                bar.total = max(progress.rows_expected, progress.rows_done)
                bar.update(progress.rows_done - bar.n)

            yield Progress(
                on_refusal=lambda place, reason: self.warn([f"{place}: {reason}"]),
                on_progress=show_progress,
            )

    reporting = showing_progress  # its name up to 1.1.0
