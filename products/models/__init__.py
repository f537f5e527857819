from products.models.jobs import Job, JobBlock, ListingBlock
from products.models.official import CountedFile, DsbCall, ImportedFile, Mirror, ReportCount
from products.models.records import (
    DUPLICATE_REASON,
    Issuer,
    Record,
    RecordChange,
    RecordQuerySet,
    Status,
    Upgrade,
    duplicate_target_in,
    leaves,
)

__all__ = [
    "DUPLICATE_REASON",
    "CountedFile",
    "DsbCall",
    "ImportedFile",
    "Issuer",
    "Job",
    "JobBlock",
    "ListingBlock",
    "Mirror",
    "Record",
    "RecordChange",
    "RecordQuerySet",
    "ReportCount",
    "Status",
    "Upgrade",
    "duplicate_target_in",
    "leaves",
]
