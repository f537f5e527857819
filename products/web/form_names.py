"""The names of a form's fields.

A name holds the branches above its field. Only the chosen branches have fields, so a value typed
in another can never reach the request.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.utils.text import slugify

from products.engine.attributes import Attribute, Json, Reading, Scalar
from products.engine.product import Product
from products.engine.reference import Reference
from products.engine.sections import Sections
from products.engine.structures import Branch, Group, OneOf, Taxonomy


@dataclass(frozen=True)
class Place:
    """Where an object is: in the form's names, in the request, and in words."""

    prefix: str = ""
    path: str = "/Attributes"
    section: str = ""
    is_in_branch: bool = False

    def name(self, key: str) -> str:
        return self.prefix + key

    def inside(self, key: str, branch: Branch | None = None) -> "Place":
        prefix = f"{self.name(key)}-{slugify(branch.title)}-" if branch else f"{self.name(key)}-"
        is_in_branch = self.is_in_branch or bool(branch)
        return replace(self, prefix=prefix, path=f"{self.path}/{key}", is_in_branch=is_in_branch)

    def section_of(self, sections: Sections, section: Group) -> "Place":
        return Place(f"{section.key}-", f"{self.path}/{sections.key}/{section.key}", section.title)


def typed_for(product: Product, request: Json, reference: Reference) -> dict[str, str]:
    """What someone would type in the form to make this request."""
    return dict(_typed(product.attributes, Place(), request["Attributes"], Reading(reference)))


def _typed(
    attributes: Iterable[Attribute], place: Place, given: Json, reading: Reading
) -> Iterable[tuple[str, str]]:
    for attribute in (each for each in attributes if each.key in given):
        name, value = place.name(attribute.key), given[attribute.key]
        match attribute:
            case Scalar(only_value=None):
                yield name, str(value)
            case Sections():
                for section in (each for each in attribute.sections if each.key in value):
                    inner = place.section_of(attribute, section)
                    yield section.key, "on"
                    yield from _typed(section.attributes, inner, value[section.key], reading)
            case Group():
                yield from _typed(attribute.attributes, place.inside(attribute.key), value, reading)
            case OneOf():
                if branch := attribute.branch_of(value, reading):
                    yield name, slugify(branch.title)
                    yield from _typed(branch, place.inside(attribute.key, branch), value, reading)
            case Taxonomy():
                codes = Taxonomy.codes_in(value)
                for depth, code in enumerate(codes):
                    yield "-".join([place.name(attribute.levels[depth]), *codes[:depth]]), str(code)
