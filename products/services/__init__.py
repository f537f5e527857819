"""The front door: everything that pages, the API, commands and other programs do with products.

Start with `answers.py`, which checks a request and finds or issues its UPI. `suggestions.py` and
`trades.py` do the same for a trade's words and for FpML, by way of `drafts.py`.
"""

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
