"""A draft's values as a page lists them: by the form's names, stated, assumed or in doubt."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from products.drafts.doubts import PRODUCT
from products.drafts.sketch import SOURCE, Sketch
from products.engine.product import Product
from products.engine.reference import Reference
from products.sentences.fields import name_at, name_of, titled


class Field(NamedTuple):
    name: str
    value: str
    why: str = ""
    """Why the value is assumed. Empty if the trade states it."""
    is_in_doubt: bool = False


def fields_of(
    product: Product, sketch: Sketch, paths: Mapping[str, str], reference: Reference
) -> Iterator[Field]:
    """The values that a draft has placed at these paths of its request."""
    doubted = sketch.guessed | {each.key for each in sketch.doubts}
    if why := sketch.assumed.get(PRODUCT):
        yield Field("Product", product.full_title, why, PRODUCT in doubted)
    for key, pointer in paths.items():
        path = [*pointer.split("/")[2:-1], key]
        is_scalar = pointer.endswith("UnderlierID") or key == SOURCE
        yield Field(
            name_at(product, pointer) if is_scalar else name_of(product, path),
            titled(product, path, sketch.values, reference),
            sketch.assumed.get(key, ""),
            key in doubted,
        )
