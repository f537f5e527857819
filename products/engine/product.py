"""A product's declaration, and the work on one request: validate, normalize, derive."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

from products.engine import identity, names
from products.engine.attributes import (
    DEBT,
    SECURITIES,
    Attribute,
    Identifier,
    Json,
    Reading,
    Source,
    Values,
)
from products.engine.cautions import Caution, Check
from products.engine.faults import Fault, Refused
from products.engine.guide import Guide
from products.engine.reference import Reference
from products.engine.sections import Sections
from products.engine.steps import Derivation, Normalization, Rule, apply_rules, derive_into
from products.engine.structures import Members, not_an_object, scalars
from products.engine.traits import Trait
from products.standards import cfi

# Imported attributes are not validated, so a declaration's steps may raise any of these on them.
MISFIT = (AttributeError, KeyError, TypeError, ValueError)


class Evidence(StrEnum):
    """What a product's derivations rest on."""

    SPECIFIED = "specified"
    VERIFIED = "verified"
    REPORTED = "reported"
    INFERRED = "inferred"

    @property
    def explanation(self) -> str:
        return {
            "specified": "The DSB specifies how this product's CFI code and short name are made.",
            "verified": "The CFI code and short name are checked against the DSB's own records.",
            "reported": "Real trade reports confirm the short name, but no DSB record was seen.",
            "inferred": "The CFI code and short name follow similar products, and may be wrong.",
        }[self]


def header_of(product_name: str) -> Json:
    asset_class, instrument_type, use_case = product_name.split(".", 2)
    return {
        "AssetClass": asset_class,
        "InstrumentType": instrument_type,
        "UseCase": use_case,
        "Level": "UPI",
    }


@dataclass(frozen=True, eq=False)
class Product:
    name: str
    attributes: Sequence[Attribute]
    _: KW_ONLY
    evidence: Evidence
    short_name: Sequence[Derivation]
    """The words after "NA/". They see derived values too, and empty ones are left out."""
    derived: Mapping[str, Derivation]
    """The record's derived values, except the short name and the CFI code, which use them."""
    rules: Sequence[Rule] = ()
    normalizations: Sequence[Normalization] = ()
    identity_normalizations: Sequence[Normalization] = ()
    """Further steps that count for the identity and leave the record as it is."""
    nesting: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Objects in the record's Attributes, and the values that each holds. A/B is B inside A."""
    cfi_group: Derivation = ""
    """The CFI code's first two letters, where they do not follow from the name."""
    for_cfi: Mapping[str, Derivation] = field(default_factory=dict)
    """Values that the CFI code is read off, and the record does not show."""
    cautions: Sequence[Check] = ()
    former_keys: Sequence[str] = ()
    """Values that only the DSB's earlier records of the product have."""
    crf_only: Sequence[str] = ()
    """Derived values that the CRF has and the DSB's record schema does not."""
    template_version: int | str = 1
    guide: Guide = field(default_factory=Guide)
    traits: frozenset[Trait] = frozenset()

    def with_traits(self, *traits: Trait) -> "Product":
        """Return a copy of this declaration that has these traits too."""
        return replace(self, traits=self.traits.union(traits))

    @cached_property
    def header(self) -> Json:
        return header_of(self.name)

    @cached_property
    def asset_class(self) -> str:
        return str(self.header["AssetClass"])

    @cached_property
    def instrument_type(self) -> str:
        return str(self.header["InstrumentType"])

    @property
    def family(self) -> str:
        """The asset class and the instrument type together, such as "Rates.Swap"."""
        return f"{self.asset_class}.{self.instrument_type}"

    @property
    def use_case(self) -> str:
        return str(self.header["UseCase"])

    @property
    def title(self) -> str:
        return self.use_case.replace("_", " ")

    @property
    def full_title(self) -> str:
        return f"{self.asset_class.replace('_', ' ')} {self.instrument_type}: {self.title}"

    @cached_property
    def members(self) -> Members:
        return Members(self.attributes)

    @cached_property
    def record_layout(self) -> dict[str, str]:
        """Each value in the record's order, and the object that holds it, if any."""
        holders = {key: holder for holder, keys in self.nesting.items() for key in keys}
        return {key: holders.get(key, "") for key in self.members.record_keys()}

    @cached_property
    def _places(self) -> list[tuple[str, list[str]]]:
        """Each value's key, with the names of the objects that it is inside."""
        layout = self.record_layout
        return [(key, path.split("/") if path else []) for key, path in layout.items()]

    @cached_property
    def _is_specified(self) -> bool:
        return self.evidence is Evidence.SPECIFIED

    @cached_property
    def holders(self) -> dict[str, None]:
        """The names of the objects in the record's Attributes."""
        return {name: None for path in self.nesting for name in path.split("/")}

    @cached_property
    def _known(self) -> Json:
        """The keys that a record's values may have, and for an object the keys inside it."""
        known: Json = dict.fromkeys([*self.record_layout, *self.former_keys])
        for attribute in self.attributes:
            if isinstance(attribute, Sections):
                known[attribute.key] = {
                    section.key: dict.fromkeys([*section.order, *section.former_keys])
                    for section in attribute.sections
                }
        return known

    def has_attribute(self, key: str) -> bool:
        """Whether its records may have this key, in any asset class."""
        if key in self._known:
            return True
        for sections in self._known.values():
            if sections and any(key in section for section in sections.values()):
                return True
        return False

    @cached_property
    def _names_a_security(self) -> bool:
        return any(
            isinstance(attribute, Identifier) and attribute.suggestions in (SECURITIES, DEBT)
            for attribute in scalars(self.attributes)
        )

    @cached_property
    def _cfi_group(self) -> Derivation:
        return self.cfi_group or cfi.group_of(self.instrument_type, self.asset_class)

    def evaluate(self, given: Any, reference: Reference) -> "Evaluation":
        """Validate and normalize a request's Attributes. Raises Refused."""
        if type(given) is not dict:
            raise Refused([not_an_object("/Attributes", "Attributes", given)])
        reading = Reading(reference)
        reading.doubts_rules = not self._is_specified
        values: Values = {}
        self.members.read(given, "/Attributes", values, reading)
        if self.rules:
            apply_rules(self.rules, values, "/Attributes", reading)
        if reading.faults:
            return self._despite_faults(given, values, reading)
        return self._normalized(values, reading)

    def _despite_faults(self, given: Json, values: Values, reading: Reading) -> "Evaluation":
        reference = reading.reference
        if any(fault.code == Source.UNSUPPORTED for fault in reading.faults):
            is_allowed = not self._is_specified and self._names_a_security
            given, notes, left = names.with_isins(
                given, reading.faults, reference, is_allowed=is_allowed
            )
            if notes and not any(fault.code == Source.UNSUPPORTED for fault in left):
                evaluation = self.evaluate(given, reference)
                evaluation.reading.changes[:0] = notes
                return evaluation
            reading.faults[:] = left
        if not self._is_specified:
            reading.faults[:] = [fault.in_plain_words() for fault in reading.faults]
        if any(fault.bars_lookup for fault in reading.faults):
            raise Refused(reading.faults, self._identity_as_given(values, reading))
        return self._normalized(values, reading)

    def _identity_as_given(self, values: Values, reading: Reading) -> str:
        if not all(fault.is_of_template or not fault.bars_lookup for fault in reading.faults):
            return ""
        for holder, key, given in reading.set_aside:
            holder[key] = given
        try:
            return self._normalized(values, Reading(reading.reference)).identity()
        except MISFIT:
            return ""

    def reevaluate(self, attributes: Json, reference: Reference) -> "Evaluation":
        """Normalize a record's Attributes, unvalidated: the DSB accepts some that we do not.

        Any that the product does not have are left out, and named in the reading's `unknown`.
        """
        reading = Reading(reference)
        values = self.values_of(attributes)
        reading.unknown += _take_unknown(values, self._known)
        return self._normalized(values, reading)

    def _normalized(self, values: Values, reading: Reading) -> "Evaluation":
        for normalization in self.normalizations:
            normalization(values, reading)
        return Evaluation(self, values, reading)

    def values_of(self, attributes: Json) -> Values:
        values: Values = {}
        for key, value in attributes.items():
            if key in self.holders and type(value) is dict:
                values.update(self.values_of(value))
            else:
                values[key] = deepcopy(value) if type(value) is dict else value
        return values

    def attributes_of(self, values: Values) -> Json:
        attributes: Json = {}
        for key, holders in self._places:
            if key in values:
                inside = attributes
                for name in holders:
                    inside = inside.setdefault(name, {})
                inside[key] = values[key]
        return attributes

    def derive(self, values: Values, reference: Reference) -> Json:
        known = values.copy()
        derived = derive_into(known, self.derived, reference)
        words = []
        for word in self.short_name:
            text = word if isinstance(word, str) else word(known, reference)
            if text:
                words.append(text)
        group = self._cfi_group
        if self.for_cfi:
            derive_into(known, self.for_cfi, reference)
        if not isinstance(group, str):
            group = group(known, reference)
        return {
            "ClassificationType": cfi.encode(group, known),
            "ShortName": "NA/" + " ".join(words),
            **derived,
        }


def _take_unknown(values: Values, known: Json) -> Iterator[str]:
    for key in list(values):
        if key not in known:
            del values[key]
            yield key
        elif known[key]:
            yield from _take_unknown(values[key], known[key])


@dataclass(slots=True)
class Evaluation:
    """A request that names a product, normalized."""

    product: Product
    values: Values
    reading: Reading

    @property
    def obstacles(self) -> list[Fault]:
        """Why no UPI may be issued for it, although a record that exists may be found."""
        return self.reading.faults

    @property
    def notes(self) -> list[str]:
        return self.reading.changes + self.reading.cautions

    def cautions(self) -> list[Caution]:
        found: list[Caution] = []
        for check in self.product.cautions:
            found += check(self.values, self.reading.reference)
        return found

    def attributes(self) -> Json:
        return self.product.attributes_of(self.values)

    def derived(self) -> Json:
        return self.product.derive(self.values, self.reading.reference)

    def identifying_values(self) -> Values:
        values = self.values
        for normalization in self.product.identity_normalizations:
            values = dict(values)
            normalization(values, Reading(self.reading.reference))
        return values

    def identity(self) -> str:
        return identity.digest(self.product.name, self.identifying_values())
