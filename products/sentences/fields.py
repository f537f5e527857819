"""A product's fields as people see them: by the name on the form, and with titles for codes.

A record has `"ReferenceRate"` and `"PUTO"`, where a page says “Underlier ID” and “Put”.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from products.engine.attributes import Attribute, Choice, Scalar
from products.engine.product import Product
from products.engine.reference import Reference
from products.engine.sections import Sections
from products.engine.structures import OneOf, Taxonomy, scalars
from products.sentences.unsaid import Unsaid
from products.standards.glossary import display_name, value_title


@lru_cache(maxsize=5_000)
def _declared(product: Product | None, *path: str) -> list[Attribute]:
    """A multi-asset product has the same key in several classes, so the path picks one."""
    if not product:
        return []
    declared: list[Attribute] = []
    for attribute in product.attributes:
        if isinstance(attribute, Sections):
            declared += scalars(section for section in attribute.sections if section.key in path)
        else:
            declared += scalars([attribute])
    return declared


def _recorded_at(product: Product | None, path: Sequence[str]) -> list[Scalar]:
    declared = _declared(product, *path)
    return [
        attribute
        for attribute in declared
        if isinstance(attribute, Scalar) and attribute.record_key == path[-1]
    ]


def name_of(product: Product | None, path: Sequence[str]) -> str:
    """The form's name for the value at this path in a record's attributes."""
    return next(
        (attribute.title for attribute in _recorded_at(product, path)), display_name(path[-1])
    )


def name_at(product: Product, pointer: str) -> str:
    """The form's name for a place in a request, such as /Attributes/Underlying."""
    below, name = list(product.attributes), display_name(pointer.rpartition("/")[2])
    for key in pointer.split("/")[2:]:
        found = [attribute for attribute in below if attribute.key == key]
        name = found[0].title if found else name
        below = [member for attribute in found for member in _members(attribute)]
    return name


def _members(attribute: Attribute) -> list[Attribute]:
    if isinstance(attribute, OneOf):
        return [member for branch in attribute.branches for member in branch]
    return list(getattr(attribute, "members", ()))


def title_of(product: Product | None, path: Sequence[str], value: Any) -> str:
    """Return a value's title, such as European for EURO. A value with no title stays as it is."""
    text = str(value)
    for attribute in _recorded_at(product, path):
        if isinstance(attribute, Choice) and text in attribute.options:
            text = attribute.title_of(text)
            break
    else:
        text = text if _is_a_name(product, path) else value_title(text)
    return display_name(text) if path[-1] == "ContractSpecification" else text


def _is_a_name(product: Product | None, path: Sequence[str]) -> bool:
    """An index that is called CALL is no option type."""
    return any(not isinstance(attribute, Choice) for attribute in _recorded_at(product, path))


def titled(
    product: Product | None, path: Sequence[str], values: Mapping[str, Any], reference: Reference
) -> str:
    """As `title_of`, given the values beside this one, which a commodity's class needs."""
    key = path[-1]
    for tree in _declared(product, *path):
        if isinstance(tree, Taxonomy) and key in tree.levels:
            levels = [level for level in tree.levels if values.get(level)]
            titles = Unsaid([tree], dict(values), levels, reference).take_path(tree.key)
            return display_name(dict(zip(levels, titles, strict=True)).get(key, ""))
    return title_of(product, path, values[key])
