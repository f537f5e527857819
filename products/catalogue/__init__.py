"""Every product that the service supports. Nothing outside this package names one."""

from products.catalogue import (
    commodities,
    credit,
    equity,
    foreign_exchange,
    multi_asset,
    other,
    rates,
    undefined,
)
from products.engine.catalogue import Catalogue

_FILES = (rates, foreign_exchange, equity, credit, commodities, multi_asset, other)

CATALOGUE = Catalogue(
    [*(product for each in _FILES for product in each.PRODUCTS), undefined.PRODUCT],
    use_case_aliases={"Non-Standard": "Non_Standard", "Non_Standard_Option": "Non_Standard"},
)
