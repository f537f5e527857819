"""Checking requests, and finding or issuing their UPIs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any

from codesets import revision, snapshot
from products.catalogue import CATALOGUE
from products.catalogue.underliers import underlier_in
from products.engine.cautions import NO_OFFICIAL_MATCH, Caution
from products.engine.faults import Refused
from products.engine.product import Evaluation
from products.identity import inserts, store
from products.identity.reference import reference_for
from products.models import Issuer, Record, Status
from products.models.records import new_record
from products.standards import upi


class Outcome(StrEnum):
    CREATED = "created"
    EXISTING = "existing"
    NOT_FOUND = "not_found"


@dataclass(frozen=True, slots=True)
class Answer:
    outcome: Outcome
    record: Record
    """Unsaved, and with an empty UPI, if none was found."""
    notes: list[str]
    """What normalization changed, and why."""
    cautions: Sequence[Caution] = ()

    @property
    def issuer(self) -> str | None:
        return self.record.issuer if self.record.upi else None


def answer(request: Any, *, create: bool = False, actor: str = "") -> Answer:
    """Raises Refused. `actor` is who asks, for any record that is created."""
    (result,) = answer_all([request], create=create, actor=actor)
    if isinstance(result, Refused):
        raise result
    return result


def answer_all(
    requests: Sequence[Any], *, create: bool = False, actor: str = ""
) -> list[Answer | Refused]:
    """An answer to each request, in order. Whatever is created is committed before it returns."""
    codesets = snapshot.last_seen()
    while True:
        try:
            return _answer_all(requests, codesets, create=create, actor=actor)
        except revision.Stale:
            codesets = snapshot.current()


def _answer_all(
    requests: Sequence[Any], codesets: snapshot.Snapshot, *, create: bool, actor: str
) -> list[Answer | Refused]:
    attribute_sets = (each.get("Attributes") for each in requests if isinstance(each, dict))
    reference = reference_for(codesets, attribute_sets)
    evaluated: list[tuple[str, Evaluation] | Refused] = []
    wanted: dict[str, Evaluation] = {}
    for request in requests:
        try:
            evaluation = CATALOGUE.evaluate(request, reference)
        except Refused as refusal:
            evaluated.append(refusal.with_traceback(None))
            continue
        identity = evaluation.identity()
        evaluated.append((identity, evaluation))
        if identity not in wanted or not evaluation.obstacles:
            wanted[identity] = evaluation

    doubtful = {each.identity for each in evaluated if isinstance(each, Refused)} - {""}
    records = store.standing(wanted.keys() | doubtful if doubtful else wanted)
    absent = {
        key: each for key, each in wanted.items() if key not in records and not each.obstacles
    }
    created: set[str] = set()
    if absent and create:
        created = _issue(absent, records, actor, codesets.revision)
    else:
        # Only now, since a record may have moved to a new identity while we looked for it.
        revision.check(codesets.revision)

    results: list[Answer | Refused] = []
    for each in evaluated:
        if isinstance(each, Refused):
            results.append(_despite(each, records.get(each.identity)))
            continue
        identity, evaluation = each
        if identity in created and not evaluation.obstacles:
            created.remove(identity)
            results.append(_answered(Outcome.CREATED, records[identity], evaluation))
        elif identity in records:
            record = store.survivor(records[identity])
            results.append(_answered(Outcome.EXISTING, record, evaluation))
        elif evaluation.obstacles:
            results.append(Refused(evaluation.obstacles))
        else:
            record = _unsaved_record(evaluation, identity, actor, store.now())
            results.append(_answered(Outcome.NOT_FOUND, record, evaluation))
    return results


def _answered(outcome: Outcome, record: Record, evaluation: Evaluation) -> Answer:
    return Answer(outcome, record, evaluation.notes, cautions_on(record, evaluation))


def cautions_on(record: Record, evaluation: Evaluation) -> list[Caution]:
    """An official record disproves that none can match."""
    cautions = evaluation.cautions()
    if cautions and not record.is_local:
        return [each for each in cautions if each.code != NO_OFFICIAL_MATCH]
    return cautions


def _despite(refusal: Refused, record: Record | None) -> Answer | Refused:
    """The DSB has records that today's template would refuse."""
    if record is None or record.is_local:
        return refusal
    cause = refusal.faults[0].message.removesuffix(".")
    note = f"the DSB has this record, but no new one could be issued: {cause}"
    return Answer(Outcome.EXISTING, store.survivor(record), [note])


def _issue(
    absent: Mapping[str, Evaluation], records: dict[str, Record], actor: str, token: str
) -> set[str]:
    """Put a record for each identity in `records`. Returns the identities issued here."""
    now = store.now()
    unsaved = [
        _unsaved_record(evaluation, identity, actor, now) for identity, evaluation in absent.items()
    ]
    created = set()
    while unsaved:
        for record in unsaved:
            record.upi = upi.generate()
        for record in inserts.insert(unsaved, token):
            records[record.identity] = record
            created.add(record.identity)
        # Either another request won the product, or the random code was taken and we go again.
        records |= store.standing([record.identity for record in unsaved if not record.pk])
        unsaved = [record for record in unsaved if record.identity not in records]
    return created


def _unsaved_record(evaluation: Evaluation, identity: str, actor: str, now: datetime) -> Record:
    attributes = evaluation.attributes()
    return new_record(
        upi="",
        product=evaluation.product.name,
        identity=identity,
        stands=True,
        underlier=underlier_in(attributes),
        issuer=Issuer.LOCAL,
        status=Status.NEW,
        status_reason="",
        template_version=evaluation.product.template_version,
        attributes=attributes,
        derived=evaluation.derived(),
        updated_at=now,
        imported_version=None,
        created_at=now,
        created_by=actor,
    )
