"""Records with their identities worked out afresh, and all the records that those bear on."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.catalogue.underliers import underlier_in
from products.engine.product import MISFIT, Evaluation
from products.engine.reference import Reference
from products.identity import store
from products.identity.inserts import Encoded
from products.identity.reference import reference_for, with_one_index
from products.models import Record


@dataclass(slots=True)
class Candidate:
    """A record that may stand for its product."""

    record: Record
    """As it will be stored."""
    stored: Record | None = None
    """As the database has it, unless it is new."""
    _evaluation: Evaluation | None = None
    standing: Record | None = None
    """The record that stands for its product, once that is decided."""
    is_new_duplicate: bool = False
    is_deferred: bool = False
    """Whether another process has worked out its identity, and sent no evaluation."""
    encoded: Encoded | None = None
    """Its rows, if another process has made them."""

    @classmethod
    def of(cls, stored: Record) -> "Candidate":
        return cls(copy(stored), stored)

    @property
    def evaluation(self) -> Evaluation | None:
        """None where only its code and search can find it."""
        if self.is_deferred:
            self.evaluate(reference_for(snapshot.current()))
        return self._evaluation

    def evaluate(self, reference: Reference) -> None:
        """Raises one of MISFIT, unless it was imported before its product was supported."""
        record, self.is_deferred = self.record, False
        record.underlier = underlier_in(record.attributes)
        if product := CATALOGUE.get(record.product):
            try:
                self._evaluation = product.reevaluate(record.attributes, reference)
                record.identity = self._evaluation.identity()
            except MISFIT:
                if not self.stored or self.stored.attributes != record.attributes:
                    raise

    @property
    def unknown(self) -> list[str]:
        """Its attributes that its product does not have, and its identity leaves out."""
        return self.evaluation.reading.unknown if self.evaluation else []

    @property
    def is_normal(self) -> bool:
        """Whether it reads as a request would be recorded today: 1 YEAR, and not 12 MNTH."""
        if not self.evaluation:
            return False
        given = self.evaluation.product.values_of(self.record.attributes)
        return given.items() <= self.evaluation.identifying_values().items()

    def differs_in_index_alone(self, other: "Candidate") -> bool:
        if self.record.identity == other.record.identity:
            return False
        reference = with_one_index(reference_for(snapshot.current()))
        first, second = (
            each.evaluation
            and each.evaluation.product.reevaluate(each.record.attributes, reference).identity()
            for each in (self, other)
        )
        return first == second


def with_related(candidates: Iterable[Candidate]) -> dict[str, Candidate]:
    """By UPI: these, the records that share an old or new identity, and duplicates both ways."""
    found = {each.record.upi: each for each in candidates}
    latest = list(found.values())
    kinds = {each.record.is_on_a_swap for each in latest}
    seen = {""}
    while latest:
        records = [each.record for each in latest]
        unread = [each for each in latest if not (each.is_deferred or each.evaluation)]
        reference = reference_for(snapshot.current(), (each.record.attributes for each in unread))
        for each in unread:
            each.evaluate(reference)
        identities = {record.identity for record in records}
        identities = (identities | {each.stored.identity for each in latest if each.stored}) - seen
        seen |= identities
        targets = {record.duplicate_target for record in records if record.is_local} - {""}
        related = [
            *store.claimants(identities),
            *store.duplicates_of([record.upi for record in records]),
            *store.by_upi(targets).values(),
        ]
        new = {
            record.upi: Candidate.of(record)
            for record in related
            if record.upi not in found and record.is_on_a_swap in kinds
        }
        found |= new
        latest = list(new.values())
    return found
