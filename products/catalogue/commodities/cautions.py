"""Requests on commodities that are valid, and seldom what was traded."""

from collections.abc import Iterator

from products.catalogue.commodities.legs import LEVELS
from products.engine.attributes import Values
from products.engine.cautions import Caution
from products.engine.reference import Reference
from products.standards import commodity_prices

_LEGS = {f"{leg}ReferenceRate": [leg + level for level in LEVELS] for leg in ("", "Other")}


def price_class(values: Values, reference: Reference) -> Iterator[Caution]:
    for key, levels in _LEGS.items():
        if price := values.get(key):
            path = "/".join([values[level] for level in levels if level in values])
            if not commodity_prices.may_be_in(price, path):
                usual = commodity_prices.classes_of(price)[0]
                yield Caution(
                    "price_class",
                    f"{price} is a price in {_titled(usual, reference)}, but its class is given "
                    f"as {_titled(path, reference)}.",
                )


def _titled(path: str, reference: Reference) -> str:
    title = reference.codesets["RTS23"].active.get(path)
    return f"{path} ({title})" if title else path


OF_COMMODITIES = (price_class,)
