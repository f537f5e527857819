"""Everything that pages, the API and commands do with records."""

from products.services.answers import Answer, Outcome, answer, answer_all
from products.services.records import NoSuchRecord, change_status, get_record

__all__ = [
    "Answer",
    "NoSuchRecord",
    "Outcome",
    "answer",
    "answer_all",
    "change_status",
    "get_record",
]
