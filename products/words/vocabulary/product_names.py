"""The names that systems give to products, which are read exactly and not word by word.

There are three kinds. The DSB's names, such as "Rates Swap Fixed_Float", and its short names, such
as "NA/Swap Fxd Flt", are read off the catalogue. ISDA's taxonomy is in `standards`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import product as combinations
from itertools import takewhile

from products.catalogue import CATALOGUE
from products.engine.attributes import Choice, Values
from products.engine.faults import folded
from products.engine.product import Product
from products.engine.steps import Derivation, Translation
from products.standards import taxonomy

Named = dict[str, Values]
"""The products that a name may mean, each with the values that the name gives it."""

# The DSB's full names of OTC ISINs leave some use cases out, or spell them otherwise.
_FULL_NAMES = {
    "Foreign_Exchange Forward": "Foreign_Exchange.Forward.Forward",
    "Foreign_Exchange Swap": "Foreign_Exchange.Swap.FX_Swap",
    "Foreign_Exchange Swap NDS": "Foreign_Exchange.Swap.Non_Deliverable_FX_Swap",
}
# "Interest Rate" may have its space.
_ASSET_CLASS = "|".join(re.sub(r"\B(?=[A-Z])", " ?", name) for name in taxonomy.ASSET_CLASSES)
TAXONOMY = re.compile(rf"(?i)(?<![a-z])(?:{_ASSET_CLASS})(?::[a-z]\w*+| : [a-z]\w*+)++")
"""Finds a name of ISDA's taxonomy, whose colons must not be taken for the ends of labels."""


def _spellings(product: Product, part: Derivation) -> list[tuple[str, Values]]:
    """Each way in which a part of a short name can come out, and the value that it then shows."""
    if not isinstance(part, Translation):
        return [(str(part), {})]
    if isinstance(fixed := product.derived.get(part.key), str):
        return [(part.table[fixed], {})]
    choice = _choice_recorded_as(product, part.key)
    spellings: list[tuple[str, Values]] = []
    for option, word in part.table.items():
        if not choice or option in choice.options:
            spellings.append((word, {part.key: option}))
    is_required = part.key == "UnderlyingAssetType" or (choice and choice.required)
    if not is_required:
        spellings.append(("", {}))
    return spellings


def _choice_recorded_as(product: Product, key: str) -> Choice | None:
    for attribute in product.attributes:
        if isinstance(attribute, Choice) and attribute.record_key == key:
            return attribute
    return None


def _short_names(product: Product) -> Iterator[tuple[str, Values]]:
    """Each name stops before its currencies or commodity codes, which are read as words."""
    parts = takewhile(lambda part: isinstance(part, str | Translation), product.short_name)
    for spelled in combinations(*(_spellings(product, part) for part in parts)):
        words = ""
        values: Values = {}
        for word, shown in spelled:
            words += word
            values |= shown
        if words:
            yield f"NA/{words}", values


def _entries() -> Iterator[tuple[str, str, str, Values]]:
    """Each entry is the mark that the text must have, the name, the product and its values."""
    for name, product in CATALOGUE.items():
        yield "", name, name, {}
        if "_" in product.use_case:
            yield "_", product.use_case, name, {}
    for text, name in _FULL_NAMES.items():
        yield "_", text, name, {}
    for name, product in CATALOGUE.items():
        for text, values in _short_names(product):
            yield "/", text, name, values
    # The later parts of such a name, such as SingleName or CDXHY, are read as words.
    for text, names in taxonomy.PRODUCTS.items():
        for name in names:
            yield ":", text, name, {}


def _by_key() -> dict[str, dict[str, Named]]:
    names: dict[str, dict[str, Named]] = defaultdict(dict)
    for mark, text, product, values in _entries():
        names[folded(text)].setdefault(mark, {})[product] = values
    return dict(names)


NAMES = _by_key()
"""By key, and then by the mark that tells the name from ordinary words with the same letters."""


def named(key: str, text: str) -> Named:
    for mark, products in NAMES.get(key, {}).items():
        if mark in text:
            return products
    return {}


def cut_short(text: str) -> Named:
    """Some systems cut a name off, as in "Equity Swap Price_Return_Basic_Perfo"."""
    if "_" not in text:
        return {}
    start = text.replace(" ", ".")
    return {name: {} for name in CATALOGUE if name.startswith(start)}
