"""Finding a product's elements, and taking those that go into the sketch.

`first`, `every`, `has` and `text_at` take what they find. A reader that only looks uses the
element's own `find`. accounting.py raises a doubt for each feature that was not taken.
"""

from collections.abc import Callable
from xml.etree.ElementTree import Element

from products.drafts.sketch import Sketch
from products.engine.faults import folded
from products.engine.reference import Codesets

__all__ = ["Element"]

Reader = Callable[[Element, Codesets], Sketch]

ASSET_CLASSES = {
    "interestrate": "Rates",
    "foreignexchange": "Foreign_Exchange",
    "equity": "Equity",
    "credit": "Credit",
    "commodity": "Commodities",
}
_LONGEST_TEXT = 400
_TAKEN = "is taken"  # an attribute that no XML can have, since its name has a space


class Unmapped(Exception):
    """Why a product's element fits no product."""


def take(*elements: Element) -> None:
    for element in elements:
        element.set(_TAKEN, "")


def is_taken(element: Element) -> bool:
    return element.get(_TAKEN) is not None


def text_of(element: Element | None) -> str:
    text = "" if element is None else element.text or ""
    return " ".join(text.split(maxsplit=_LONGEST_TEXT)[:_LONGEST_TEXT])[:_LONGEST_TEXT]


def text_at(element: Element, *paths: str) -> str:
    """The first at these paths. An element that says otherwise is not taken, so it is a doubt."""
    found = ""
    for path in paths:
        for each in element.findall(path):
            text = text_of(each)
            found = found or text
            if text in ("", found):  # reports leave elements empty where they have no value
                take(each)
    return found


def first(element: Element, *paths: str) -> Element | None:
    for path in paths:
        if (found := element.find(path)) is not None:
            take(found)
            return found
    return None


def every(element: Element, *paths: str) -> list[Element]:
    found = [each for path in paths for each in element.findall(path)]
    take(*found)
    return found


def has(element: Element, *paths: str) -> bool:
    return first(element, *paths) is not None


def is_true(element: Element, path: str) -> bool:
    return text_at(element, path).lower() in ("true", "1")


def party(element: Element, role: str) -> str:
    reference = element.find(f"{role}PartyReference")
    return "" if reference is None else reference.get("href", "")


def scheme_of(element: Element) -> str:
    return next((x.upper() for name, x in element.attrib.items() if name.endswith("Scheme")), "")


def asset_class_of(product: Element) -> str:
    """The DSB's name of the class that the trade is reported in. Empty if it gives none."""
    return ASSET_CLASSES.get(taxonomy(product)[0]) or ASSET_CLASSES.get(
        folded(text_at(product, "primaryAssetClass", "assetClass")), ""
    )


def taxonomy(product: Element) -> list[str]:
    """ISDA's, as in Credit:Index:CDX, folded. It is only a hint."""
    texts = (text_of(each) for each in product if each.tag in ("productType", "productId"))
    parts = (text.split(":" if ":" in text else "_") for text in texts if "://" not in text)
    return [folded(part) for part in max(parts, key=len, default=[""])]
