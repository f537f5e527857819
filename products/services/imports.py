"""Taking in records that the DSB issued, or that another installation exported."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime

from codesets import revision, snapshot
from products.models import Record, Status
from products.services import store
from products.services.claims import MISFIT, Claim
from products.services.reference import reference_for
from products.services.settlement import Duplicate, Settlement

_VERSIONED = (
    "status",
    "status_reason",
    "template_version",
    "attributes",
    "derived",
    "updated_at",
    "imported_version",
)
_LATER_STATUS = [Status.NEW, Status.UPDATED, Status.DEPRECATED, Status.DELETED]


@dataclass
class Intake:
    counts: Counter[str] = field(default_factory=Counter)
    refusals: dict[str, str] = field(default_factory=dict)
    """Why, by place."""
    duplicates: list[Duplicate] = field(default_factory=list)


def take_in(records: Mapping[str, Record], *, actor: str) -> Intake:
    """Store new records and later versions of known ones, in one transaction.

    Each is given under its place in its file.
    """
    while True:
        with suppress(revision.Stale):
            return _take_in(records, actor)


def _take_in(records: Mapping[str, Record], actor: str) -> Intake:
    intake = Intake()
    codesets = snapshot.current()
    reference = reference_for(codesets, (record.attributes for record in records.values()))
    now = store.now()
    # Before the lock is taken, so that other writers get their turn during a long import.
    offered: dict[str, Claim] = {}
    for place, record in records.items():
        record.imported_version = record.updated_at
        record.created_at, record.created_by = now, actor
        try:
            offered[place] = Claim.of(record, reference, before=None)
        except MISFIT as error:
            lack = f": {error.args[0]} is missing or unknown" if isinstance(error, KeyError) else ""
            intake.refusals[place] = f"The Attributes do not fit {record.product}{lack}."

    with revision.changing():
        revision.check(codesets.revision)
        stored = store.by_upi({claim.record.upi for claim in offered.values()})
        accepted: dict[str, Claim] = {}
        for place, claim in offered.items():
            record, earlier = claim.record, accepted.get(claim.record.upi)
            known = earlier.record if earlier else stored.get(record.upi)
            if known is None:
                accepted[record.upi] = claim
                intake.counts["added"] += 1
            elif conflict := _conflict(known, record):
                intake.refusals[place] = conflict
            elif _is_later(record, known):
                claim.before = earlier.before if earlier else known.as_json()
                claim.record = _updated(known, record)
                accepted[record.upi] = claim
                intake.counts["updated"] += 1
            else:
                intake.counts["unchanged"] += 1
        Settlement(actor, intake.duplicates).admit(list(accepted.values()), reference)
    return intake


def _conflict(known: Record, offered: Record) -> str | None:
    if known.product != offered.product:
        return f"{known} is already a {known.product}, and a UPI never changes its meaning."
    if known.issuer != offered.issuer:
        return f"{known} is already here with the issuer {known.issuer}, not {offered.issuer}."
    return None


def _is_later(offered: Record, known: Record) -> bool:
    is_changed_here = known.updated_at != known.imported_version
    if known.imported_version and is_changed_here and not known.is_local:
        # An admin's change must not hide the DSB's next version, nor be undone by the same one.
        return offered.updated_at > known.imported_version
    return _version(offered) > _version(known)


def _version(record: Record) -> tuple[datetime, int]:
    """Times are whole seconds, so the status breaks a tie."""
    return record.updated_at, _LATER_STATUS.index(Status(record.status))


def _updated(known: Record, offered: Record) -> Record:
    record = copy(known)
    for name in _VERSIONED:
        setattr(record, name, getattr(offered, name))
    return record
