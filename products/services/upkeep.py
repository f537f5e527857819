"""What records need when something outside them changes: a codeset, or the release."""

from collections.abc import Sequence
from typing import Any

from codesets import revision
from products.catalogue import CATALOGUE
from products.models import Record
from products.services import mentions, store
from products.services.settlement import Settlement


def link_newly_supported(**signal: Any) -> None:
    """Make imported records findable by their attributes once their product is supported."""
    waiting = Record.objects.filter(identity="")
    products = [x for x in waiting.values_list("product", flat=True).distinct() if x in CATALOGUE]
    for upis in store.chunks(waiting.filter(product__in=products).values_list("upi", flat=True)):
        with revision.changing():
            Settlement("upgrade").relink(upis)


class RecordsOnCodesets:
    """The products app's side of `codesets.dependants`."""

    def example_using(self, values: Sequence[str]) -> str | None:
        record = mentions.first_with(values)
        return record.upi if record else None

    def follow_indices(self, names_and_isins: Sequence[str], *, actor: str) -> list[str]:
        settlement = Settlement(actor)
        upis = {record.upi: None for record in mentions.mentioning(names_and_isins)}
        settlement.relink(upis, rewrite=True)
        return settlement.effects
