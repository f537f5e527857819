"""How complete the imported official records are, by asset class."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from products.models import ImportedFile, Mirror, Record
from products.search import index
from products.search.nodes import All, phrase
from products.standards import cfi
from products.standards.glossary import display_name
from upi_site import database
from upi_site.audit import events
from upi_site.audit.models import Kind

ASSET_CLASSES = tuple(cfi.ASSET_CLASSES.values())
HOW_TO_GET_A_CODE = (
    "Only the DSB can issue a code to report: import its latest files, or send it the request."
)
_LEDGER_LOCK = 4914_0004


class State(NamedTuple):
    asset_class: str
    records: int
    as_of: date | None
    missing_days: list[date]

    @property
    def title(self) -> str:
        return display_name(self.asset_class)


def ages() -> dict[str, int | None]:
    """Each asset class's age in days, such as {"Rates": 2, "Credit": None, ...}.

    The age counts from the day that the class is complete to, and is None if no dated file gives
    such a day. This reads one small table, and counts no records.
    """
    as_of = dict(Mirror.objects.values_list("asset_class", "as_of"))
    return {each: _age_of(as_of.get(each)) for each in ASSET_CLASSES}


def _age_of(day: date | None) -> int | None:
    # A file from another time zone may be dated tomorrow.
    return max((timezone.localdate() - day).days, 0) if day else None


def states() -> list[State]:
    official = phrase("DSB", "issuer")
    return [
        State(each, index.count(All((official, phrase(each, "assetclass")))), *_coverage(each))
        for each in ASSET_CLASSES
    ]


def _coverage(asset_class: str) -> tuple[date | None, list[date]]:
    """The day that it is complete to, and the days it lacks. A snapshot covers all before it."""
    files = ImportedFile.objects.filter(asset_class=asset_class, day__isnull=False)
    # Of a day's files the fullest counts: a failed download may have left an empty one.
    fullest = {
        (x.day, x.is_snapshot): x
        for x in sorted(files, key=lambda x: (x.rows - x.refused, not x.refused))
        if x.day and (x.rows or not x.is_snapshot)
    }
    whole = {key for key, x in fullest.items() if not x.refused}
    snapshot = max((day for day, is_snapshot in whole if is_snapshot), default=None)
    daily = [x.day for x in files if x.day and not x.is_snapshot]
    if not daily:
        return snapshot, []
    first = snapshot + timedelta(1) if snapshot else min(daily)
    days = [first + timedelta(n) for n in range((max(daily) - first).days + 1)]
    missing = [day for day in days if (day, False) not in whole]
    complete = [day for day in days if not missing or day < missing[0]]
    return (complete[-1] if complete else snapshot), missing


def enter(file: ImportedFile) -> None:
    """Put a file that has been read to its end in the ledger."""
    with transaction.atomic():
        database.lock(_LEDGER_LOCK)
        if earlier := ImportedFile.objects.filter(key=file.key).first():
            file.pk = earlier.pk
            # The ledger has one line for a file, so the line that is replaced moves to the trail.
            by, at = earlier.imported_by, earlier.imported_at
            events.record(
                Kind.IMPORT, "imported", earlier.name, actor=by, at=at, after=earlier.summary
            )
        file.save()
        if file.day:
            as_of = _coverage(file.asset_class)[0]
            Mirror.objects.update_or_create(pk=file.asset_class, defaults={"as_of": as_of})


def note_records(records: Iterable[Record]) -> None:
    classes = {record.product.partition(".")[0] for record in records if not record.is_local}
    Mirror.objects.bulk_create(
        [Mirror(each, has_records=True) for each in sorted(classes)],
        update_conflicts=True,
        unique_fields=["asset_class"],
        update_fields=["has_records"],
    )


class Misses:
    """What can honestly be said of a product that has no official record here."""

    def __init__(self) -> None:
        rows = database.fetch("SELECT asset_class, as_of FROM products_mirror WHERE has_records")
        self._as_of: dict[str, date | None] = dict(rows)

    def __bool__(self) -> bool:
        """Whether any official records are imported."""
        return bool(self._as_of)

    def as_of(self, product: str) -> date | None:
        return self._as_of.get(product.partition(".")[0])

    def sentence(self, product: str) -> str:
        asset_class = product.partition(".")[0]
        if asset_class not in self._as_of:
            which = f" for {display_name(asset_class)}" if self else ""
            return (
                f"No official records are imported{which}, so the DSB may well have a code for it."
            )
        if as_of := self._as_of[asset_class]:
            return f"It is not among the official records, as of {as_of}."
        return (
            "It is not among the official records. They came from no dated file of the DSB's, so "
            "they may be incomplete."
        )
