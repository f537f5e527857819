"""The digest that decides whether two requests are one product.

This is a stored format. It depends on nothing but the product's name and its normalized values:
not on key order, on how a template version nests them, or on anything derived.
"""

import hashlib

import orjson

from products.engine.attributes import Values


def digest(product_name: str, values: Values) -> str:
    canonical = orjson.dumps([product_name, values], option=orjson.OPT_SORT_KEYS)
    return hashlib.sha256(canonical).hexdigest()
