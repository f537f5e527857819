"""The cells that an answer adds to a row."""

from dataclasses import dataclass, field

from products.books.tally import Tally
from products.engine.attributes import Json
from products.models import Record, Status
from products.official.freshness import Freshness
from products.official.mirror import Misses
from products.official.nearest import nearest
from products.services import Answer
from products.services.drafts import Draft
from upi_site.tabular.files import InputFile

ANSWER_COLUMNS = ["UPI", "Outcome", "Issuer", "Classification Type", "Short Name", "Error"]
CAUTIONS_COLUMN = "Cautions"
MISS_COLUMN = "Official Records"
"""Only where some are imported."""
NEAREST_FOR = 200  # distinct products in a file, since each takes several searches
HOW_TO_GET_CODES = (
    "only the DSB's codes may be reported. To get the others, create local codes, and send the DSB "
    "their requests with `upi export_requests` or `upi ask_dsb`."
)


def cells_of(answer: Answer) -> list[str]:
    """Under ANSWER_COLUMNS."""
    record = answer.record
    is_withdrawn = record.status in (Status.DELETED, Status.DEPRECATED)
    return [
        record.upi,
        answer.outcome.value,
        str(answer.issuer or ""),
        record.derived.get("ClassificationType", ""),
        record.derived.get("ShortName", ""),
        f"Note: this UPI is {record.status}. {record.status_reason}" if is_withdrawn else "",
    ]


def assumed_in(draft: Draft) -> str:
    return " ".join(
        f"{of}{x.title} {x.value}: {x.why}" for of, each in _parts(draft) for x in each.assumed
    )


def missing_in(draft: Draft) -> str:
    return " ".join(f"{of}{x.title}: {x.why}" for of, each in _parts(draft) for x in each.to_give)


def _parts(draft: Draft) -> list[tuple[str, Draft]]:
    return [("", draft), *([("Its swap's ", draft.swap)] if draft.swap else [])]


@dataclass
class MissCells:
    """What is said of the rows that have no official code."""

    file: InputFile
    mirror: Misses = field(default_factory=Misses)
    tally: Tally = field(default_factory=Tally)
    nearest: dict[str, str] = field(default_factory=dict)
    _weighed: set[str] = field(default_factory=set, init=False)

    def cells(self, record: Record | None) -> list[str]:
        if record is None or (record.upi and not record.is_local):
            return [""] if self.mirror else []
        return self.cells_for(record.product, record.identity, record.attributes)

    def cells_for(self, product: str, identity: str, attributes: Json) -> list[str]:
        """For a product that has no official code."""
        if not self.mirror:
            self.file.notice(
                "no official records are imported, so the DSB may well have the codes."
            )
        if not self.file.is_upload:  # a page has buttons in place of these commands
            self.file.notice(HOW_TO_GET_CODES)
        if not self.mirror:
            return []
        self._warn_if_stale(self.mirror.freshness_of(product))
        return [self.mirror.sentence(product) + self._nearest(product, identity, attributes)]

    def _warn_if_stale(self, records: Freshness) -> None:
        if records.asset_class not in self._weighed:
            self._weighed.add(records.asset_class)
            if records.is_stale:
                missed = f"some products are not among the official records for {records.title}."
                self.file.notice(f"{missed} {records.caveats}")

    def _nearest(self, product: str, identity: str, attributes: Json) -> str:
        if identity not in self.nearest and len(self.nearest) < NEAREST_FOR:
            found = nearest(product, attributes)[:3]
            self.nearest[identity] = f" Nearest: {', '.join(map(str, found))}." if found else ""
        elif identity not in self.nearest:
            self.file.notice(
                f"the nearest official records are given only for the first {NEAREST_FOR} products."
            )
        return self.nearest.get(identity, "")
