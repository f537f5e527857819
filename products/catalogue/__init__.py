"""Every product that the service supports. Nothing outside this package names one."""

from products.catalogue import equity, foreign_exchange, other, rates
from products.catalogue.planned import NOT_YET_SUPPORTED
from products.engine.catalogue import Catalogue

CATALOGUE = Catalogue(
    [*rates.PRODUCTS, *foreign_exchange.PRODUCTS, *equity.PRODUCTS, *other.PRODUCTS],
    use_case_aliases={"Non-Standard": "Non_Standard", "Non_Standard_Option": "Non_Standard"},
    not_yet_supported=NOT_YET_SUPPORTED,
)
