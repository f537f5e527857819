"""What 1.0.0 got wrong about particular products. `services.upgrades` puts it right."""

from products.catalogue.credit.declarations import SINGLE_NAME_KEYS
from products.engine.attributes import Json
from products.engine.product import Product

WRONG_SHORT_NAMES = (
    "Equity.Swap.Non_Standard",
    "Equity.Forward.Non_Standard",
    "Rates.Forward.Debt",
)


def with_underlier_in_place(product: Product, attributes: Json) -> Json:
    """A table's column Underlying_InstrumentISIN was read as UnderlyingInstrumentISIN."""
    for misread, key in SINGLE_NAME_KEYS.items():
        if misread in attributes and key in product.record_layout:
            others = {name: value for name, value in attributes.items() if name != misread}
            return {"Underlying": {key: attributes[misread]}, **others}
    return attributes
