"""Keeping one UPI for each product when records arrive from elsewhere or identities move.

Identities move when an index gains or changes its ISIN, when the swap under a swaption is
replaced, and when a release adds a product. All of this runs in `revision.changing()`.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from codesets import revision, snapshot
from products.engine.reference import Reference
from products.models import DUPLICATE_REASON, Record, Status
from products.services import inserts, mentions, store
from products.services.claims import Claim, contests
from products.services.reference import reference_for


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

    def admit(self, claims: Sequence[Claim], reference: Reference) -> None:
        """Store new records, and new versions of known ones."""
        departed = {claim.record.upi for claim in claims if claim.before and claim.is_moving}
        everything = contests(claims, reference)
        for contest in everything:
            self._release(contest, departed)
        self._settle(everything, [claim for claim in claims if not claim.identity])

    def relink(self, upis: Collection[str], *, rewrite: bool = False) -> None:
        """Move the records that no longer have the identity that they were stored under.

        With `rewrite`, a local one that stands also takes its normalized attributes.
        """
        for chunk in store.chunks(upis):
            records = store.by_upi(chunk).values()
            reference = reference_for(snapshot.current(), (each.attributes for each in records))
            claims = [Claim.of_stored(record, reference) for record in records]
            everything = contests([claim for claim in claims if claim.is_moving], reference)
            for winner, *_ in everything if rewrite else ():
                self._rewrite(winner)
            self._settle(everything)

    def _settle(self, everything: list[list[Claim]], unsupported: Sequence[Claim] = ()) -> None:
        for winner, *losers in everything:
            for loser in losers:
                self._demote(loser.record, winner.record)
        claims = [*unsupported, *(claim for contest in everything for claim in contest)]
        redirected = {x.record.upi for contest in everything if contest[1:] for x in contest}
        redirected |= {x.record.upi for x in claims if x.record.duplicate_of or _was_deleted(x)}
        self._store(claims, winners={contest[0].record.upi for contest in everything})
        if redirected:
            revision.advance()  # a request in flight may have followed one of them already
            self.relink(mentions.written_on(redirected))

    def _release(self, contest: list[Claim], departed: Collection[str]) -> None:
        """Free local duplicates that point to what is now another product, or to each other."""
        winner = contest[0].record
        in_a_circle = winner.is_local and winner.duplicate_of in {x.record.upi for x in contest}
        for record in (claim.record for claim in contest if claim.record.is_local):
            if record.duplicate_of in departed or (in_a_circle and record is winner):
                reason = f"No longer a duplicate of {record.duplicate_of}"
                store.set_status(record, Status.UPDATED, reason)
                contest.sort(key=Claim.precedence)

    def _rewrite(self, claim: Claim) -> None:
        record, evaluation = claim.record, claim.normalized
        if not evaluation or not claim.is_moving or record.duplicate_of:
            return
        reason = "; ".join(evaluation.reading.changes)
        if not record.is_local:
            self.effects.append(f"{record} (DSB) is unchanged, and still found: {reason}")
            return
        record.attributes, record.updated_at = evaluation.attributes(), store.now()
        if record.status in (Status.NEW, Status.UPDATED):
            store.set_status(record, Status.UPDATED, reason)
        self.effects.append(f"{record} (local) keeps its UPI and is updated: {reason}")

    def _demote(self, record: Record, winner: Record) -> None:
        target = winner.duplicate_of or winner.upi
        if record.is_local and not record.duplicate_of and target != record.upi:
            store.set_status(record, Status.DELETED, DUPLICATE_REASON.format(target))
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


def _was_deleted(claim: Claim) -> bool:
    return claim.before is not None and claim.before["Identifier"]["Status"] == Status.DELETED
