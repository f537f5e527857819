"""Keeping one UPI for each product when records arrive from elsewhere or identities move.

Identities move when an index gains or changes its ISIN, when a swap under a swaption turns out
to be a duplicate, and when a release adds a product. All of this runs in `revision.changing()`.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from codesets import revision, snapshot
from products.catalogue import CATALOGUE
from products.engine.attributes import Json
from products.engine.product import Evaluation
from products.engine.reference import Reference
from products.models import DUPLICATE_REASON, Record, Status, leaves
from products.search import index
from products.search.query import All, AnyOf, phrase, words_in
from products.services import inserts, store
from products.services.reference import reference_for

# What the steps of a declaration raise on attributes that do not fit the product.
MISFIT = (AttributeError, KeyError, TypeError, ValueError)
_LIVELINESS = {Status.DELETED: 2, Status.DEPRECATED: 1}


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

    def precedence(self) -> tuple[Any, ...]:
        """The lowest stands. Among the DSB's records it does not depend on which came first."""
        record = self.record
        return (
            record.is_local,
            bool(record.duplicate_of),
            0 if record.is_local else _LIVELINESS.get(Status(record.status), 0),
            self.normalized is not None,
            record.is_local and not (record.stands and record.identity == self.identity),
            record.upi,
        )


class Duplicate(NamedTuple):
    """A local record that has just become a duplicate, and the UPI to use instead."""

    local_upi: str
    surviving_upi: str
    surviving_issuer: str


@dataclass
class Settlement:
    """Decides which record stands for each identity, and stores the result."""

    actor: str
    duplicates: list[Duplicate] = field(default_factory=list)
    effects: list[str] = field(default_factory=list)

    def settle(self, claims: Sequence[Claim], reference: Reference, *, rewrite: bool) -> None:
        """With `rewrite`, a local record that stands takes its normalized attributes."""
        contests = _contests(claims, reference)
        everyone = [claim for claim in claims if not claim.identity]
        winners = set()
        for contest in contests.values():
            winner, *losers = sorted(contest, key=Claim.precedence) if contest[1:] else contest
            winners.add(winner.record.upi)
            everyone += contest
            if rewrite and winner.normalized:
                self._rewrite(winner, winner.normalized)
            for loser in losers:
                self._demote(loser.record, winner.record)
        self._store(everyone, winners)
        replaced = {
            claim.record.upi
            for claim in everyone
            if claim.record.duplicate_of or (claim.before and _was_deleted(claim.before))
            if claim.record.as_json() != claim.before
        }
        if replaced:
            revision.advance()  # requests in flight may have resolved one of them already
            self.relink(_written_on(replaced))

    def relink(self, records: Collection[Record]) -> None:
        """Move records whose attributes no longer have the identity that they were stored under."""
        upis = [record.upi for record in records]
        for chunk in store.chunks(upis):
            fresh = store.by_upi(chunk).values()  # an earlier chunk may have changed them
            reference = reference_for(snapshot.current(), (each.attributes for each in fresh))
            claims = [_claim_of(record, reference) for record in fresh]
            moved = [claim for claim in claims if claim.identity != claim.record.identity]
            self.settle(moved, reference, rewrite=True)

    def _rewrite(self, claim: Claim, evaluation: Evaluation) -> None:
        record, reason = claim.record, "; ".join(evaluation.reading.changes)
        if record.identity == claim.identity or record.duplicate_of:
            return
        if not record.is_local:
            self.effects.append(f"{record} (DSB) is unchanged, and still found: {reason}")
            return
        record.attributes, record.updated_at = evaluation.attributes(), store.now()
        if record.status in (Status.NEW, Status.UPDATED):
            record.status, record.status_reason = Status.UPDATED, reason
        self.effects.append(f"{record} (local) keeps its UPI and is updated: {reason}")

    def _demote(self, record: Record, winner: Record) -> None:
        target = winner.duplicate_of or winner.upi
        if record.is_local and not record.duplicate_of and target != record.upi:
            record.status, record.status_reason = Status.DELETED, DUPLICATE_REASON.format(target)
            record.updated_at = store.now()
            self.duplicates.append(Duplicate(record.upi, target, str(winner.issuer)))
            self.effects.append(
                f"{record} (local) becomes a duplicate of {target} ({winner.issuer})"
            )
        elif record.stands and not record.duplicate_of:
            self.effects.append(f"{record} (DSB) is unchanged, but requests lead to {target} (DSB)")

    def _store(self, claims: Sequence[Claim], winners: Collection[str]) -> None:
        new, changed = [], []
        for claim in claims:
            record = claim.record
            place = (claim.identity, record.upi in winners)
            if claim.before is None:
                new.append(record)
            elif place != (record.identity, record.stands) or record.as_json() != claim.before:
                changed.append((record, claim.before))
            record.identity, record.stands = place
        # All step down first, since the unique constraint holds after every statement.
        for chunk in store.chunks(record.pk for record, _ in changed):
            Record.objects.filter(pk__in=chunk).update(stands=False)
        for record, before in changed:
            store.update(record, before=before, actor=self.actor)
        if new and len(inserts.insert(new, revision.current())) != len(new):
            raise RuntimeError("A record was added without the lock that keeps changes apart.")


def _was_deleted(before: Json) -> bool:
    return bool(before["Identifier"]["Status"] == Status.DELETED)


def _claim_of(record: Record, reference: Reference) -> Claim:
    try:
        return Claim.of(record, reference, record.as_json())
    except MISFIT:  # imported before its product was supported: found by code and search only
        return Claim(record, record.identity, record.as_json())


def _contests(claims: Sequence[Claim], reference: Reference) -> dict[str, list[Claim]]:
    """All claims on each identity that these claims enter or leave."""
    contests = defaultdict(list)
    for claim in claims:
        if claim.identity:
            contests[claim.identity].append(claim)
    left = {claim.record.identity for claim in claims if claim.before} - {""}
    upis = {claim.record.upi for claim in claims}
    for record in store.claimants(contests.keys() | left):
        if record.upi not in upis:
            rival = _claim_of(record, reference)
            rival.identity = record.identity  # if it is due to move, its own turn will come
            contests[record.identity].append(rival)
    return contests


def _mentioning(texts: Collection[str]) -> Iterator[Record]:
    for chunk in store.chunks(texts, 100):
        phrases = tuple(phrase(text) for text in chunk)
        is_searchable = all(each.tokens for each in phrases)
        records = index.matching(AnyOf(phrases)) if is_searchable else Record.objects.all()
        yield from records.iterator()


def _values(record: Record) -> list[Any]:
    return [value for _, value in leaves(record.attributes)]


def _written_on(upis: set[str]) -> list[Record]:
    """The records whose underlier is one of these, or a duplicate that leads to one."""
    found: dict[str, Record] = {}
    seen = set(upis)
    while upis:
        mentions = list(_mentioning(upis))
        found |= {x.upi: x for x in mentions if upis & set(map(str, _values(x)))}
        upis = {record.upi for record in mentions if record.duplicate_of in upis} - seen
        seen |= upis
    return list(found.values())


def link_newly_supported(**signal: Any) -> None:
    """Make imported records findable by their attributes once their product is supported."""
    waiting = Record.objects.filter(identity="")
    products = [x for x in waiting.values_list("product", flat=True).distinct() if x in CATALOGUE]
    last = 0
    while chunk := list(waiting.filter(product__in=products, pk__gt=last).order_by("pk")[:1000]):
        with revision.changing():
            Settlement("upgrade").relink(chunk)
        last = chunk[-1].pk


class RecordsOnCodesets:
    """What the codesets app needs to know and do about records."""

    def example_using(self, values: Sequence[str]) -> str | None:
        phrases = tuple(phrase(value) for value in values if words_in(value))
        records = index.matching(All(phrases)) if phrases else Record.objects.all()
        for record in records.iterator(chunk_size=100):
            held = _values(record)
            if all(value in held for value in values):
                return record.upi
        return None

    def follow_indices(self, names_and_isins: Sequence[str], *, actor: str) -> list[str]:
        settlement = Settlement(actor)
        settlement.relink({record.upi: record for record in _mentioning(names_and_isins)}.values())
        return settlement.effects
