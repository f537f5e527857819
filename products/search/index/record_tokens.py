"""The tokens that the index holds for a record. They are a stored format.

Text is split into tokens here, not by the database. Each word is indexed plain and again with
its field in front: `cash` and `deliverytype_cash`.
"""

from functools import lru_cache
from typing import Any

from products.engine.product import header_of
from products.models import Record
from products.search.nodes import EVERY_RECORD, LONGEST_WORD, product_token, words_in


@lru_cache(maxsize=4096)
def _field_tokens(key: str, text: str) -> str:
    words = words_in(text)
    field = "".join(words_in(key))[:LONGEST_WORD]
    return " ".join([*words, *[f"{field}_{word}" for word in words]])


@lru_cache(maxsize=256)
def _product_tokens(name: str) -> str:
    header = {key: value for key, value in header_of(name).items() if key != "Level"}
    fields = [f"{key.lower()}_{word}" for key, text in header.items() for word in words_in(text)]
    return " ".join([EVERY_RECORD, *words_in(name), product_token(name), *fields])


def _section_tokens(section: dict[str, Any]) -> list[str]:
    tokens = []
    for key, value in section.items():
        if type(value) is dict:
            tokens += _section_tokens(value)
        elif type(value) is not list and value is not None:
            tokens.append(_field_tokens(key, str(value)))
    return tokens


def text_of(record: Record) -> str:
    upi = record.upi.lower()
    return " ".join(
        [
            _product_tokens(record.product),
            f"{upi} upi_{upi} issuer_{record.issuer.lower()} status_{record.status.lower()}",
            _field_tokens("StatusReason", record.status_reason),
            *_section_tokens(record.attributes),
            *_section_tokens(record.derived),
        ]
    )
