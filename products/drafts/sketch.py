"""What is known of a trade, before it is laid out as a request."""

from dataclasses import dataclass, field
from typing import Any

from products.engine.attributes import Values
from products.engine.cautions import Caution

ISIN, LEI = "UnderlyingInstrumentISIN", "UnderlyingInstrumentLEI"
INDEX, PROPRIETARY = "UnderlyingInstrumentIndex", "UnderlyingInstrumentIndexProp"
SOURCE = "UnderlierIDSource"
"""Among the values only for a CUSIP, SEDOL or FIGI that stands in the ISIN's place."""


@dataclass
class Sketch:
    product: str | None
    values: Values = field(default_factory=dict)
    """Flat, under the names that records use."""
    assumed: dict[str, str] = field(default_factory=dict)
    """Why, for each value that the trade does not state. Under "product", why this product."""
    asked: dict[str, str] = field(default_factory=dict)
    """Why a value is not known, where there is more to say than that it is needed."""
    swap: "Sketch | None" = None
    """A swaption's."""
    also: list[str] = field(default_factory=list)
    """Other products that could be defended."""
    cautions: list[Caution] = field(default_factory=list)
    message: str = ""
    unused: list[str] = field(default_factory=list)

    def state(self, **values: Any) -> None:
        self.values |= {key: value for key, value in values.items() if value not in ("", None)}

    def assume(self, why: str, **values: Any) -> None:
        """Whatever is stated, or is to be asked, stays so."""
        for key, value in values.items():
            if key not in self.values and key not in self.asked and value not in ("", None):
                self.values[key], self.assumed[key] = value, why

    def ask(self, why: str, *keys: str) -> None:
        self.asked |= dict.fromkeys(keys, why)


def term(key: str, value: int, unit: str) -> Values:
    return {f"{key}TermValue": value, f"{key}TermUnit": unit}
