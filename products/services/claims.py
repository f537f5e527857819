"""Records' claims on identities, and which of several claims stands."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from products.catalogue import CATALOGUE
from products.engine.attributes import Json
from products.engine.product import Evaluation
from products.engine.reference import Reference
from products.models import Record, Status
from products.services import store

# Imported attributes are not validated, so a declaration's steps may raise any of these on them.
MISFIT = (AttributeError, KeyError, TypeError, ValueError)


class Precedence(NamedTuple):
    """Compared field by field, and False wins. Among the DSB's records, arrival does not count."""

    is_local: bool
    is_duplicate: bool
    is_deleted_by_the_dsb: bool
    is_deprecated_by_the_dsb: bool
    is_not_normal: bool
    """As a record that names an index is, beside one that has its ISIN."""
    is_local_newcomer: bool
    upi: str


@dataclass
class Claim:
    """A record's claim on the identity that its attributes now have."""

    record: Record
    identity: str
    before: Json | None
    """How the record read before this work. None if it is not stored yet."""
    normalized: Evaluation | None = None
    """Set where the record's own attributes are not in their normal form."""

    @classmethod
    def of(cls, record: Record, reference: Reference, before: Json | None) -> "Claim":
        """Raises one of MISFIT."""
        product = CATALOGUE.get(record.product)
        if product is None:
            return cls(record, "", before)
        evaluation = product.reevaluate(record.attributes, reference)
        is_normal = product.values_of(record.attributes).items() <= evaluation.values.items()
        return cls(record, evaluation.identity(), before, None if is_normal else evaluation)

    @classmethod
    def of_stored(cls, record: Record, reference: Reference) -> "Claim":
        try:
            return cls.of(record, reference, record.as_json())
        except MISFIT:  # imported before its product was supported: found by code and search only
            return cls(record, record.identity, record.as_json())

    @property
    def is_moving(self) -> bool:
        return self.identity != self.record.identity

    def precedence(self) -> Precedence:
        record = self.record
        return Precedence(
            is_local=record.is_local,
            is_duplicate=bool(record.duplicate_of),
            is_deleted_by_the_dsb=not record.is_local and record.status == Status.DELETED,
            is_deprecated_by_the_dsb=not record.is_local and record.status == Status.DEPRECATED,
            is_not_normal=self.normalized is not None,
            is_local_newcomer=record.is_local and (self.is_moving or not record.stands),
            upi=record.upi,
        )


def contests(claims: Sequence[Claim], reference: Reference) -> list[list[Claim]]:
    """For each identity that these claims enter or leave, all claims on it, the winner first."""
    by_identity = defaultdict(list)
    for claim in claims:
        if claim.identity:
            by_identity[claim.identity].append(claim)
    left = {claim.record.identity for claim in claims if claim.before} - {""}
    upis = {claim.record.upi for claim in claims}
    for record in store.claimants(by_identity.keys() | left):
        if record.upi not in upis:
            rival = Claim.of_stored(record, reference)
            rival.identity = record.identity  # if it is due to move, its own turn will come
            by_identity[record.identity].append(rival)
    return [sorted(x, key=Claim.precedence) if len(x) > 1 else x for x in by_identity.values()]
