"""Every product that the service supports. Nothing outside this package names one."""

from dataclasses import replace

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
from products.catalogue.guides import GUIDES
from products.engine.catalogue import Catalogue

_FILES = (rates, foreign_exchange, equity, credit, commodities, multi_asset, other)
_DECLARED = [*(product for each in _FILES for product in each.PRODUCTS), undefined.PRODUCT]

CATALOGUE = Catalogue(
    [replace(each, guide=GUIDES.get(each.name, each.guide)) for each in _DECLARED],
    use_case_aliases={"Non-Standard": "Non_Standard", "Non_Standard_Option": "Non_Standard"},
)
