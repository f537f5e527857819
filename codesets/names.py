"""Comparing everyday names, which people spell loosely."""

import re
import unicodedata
from typing import Literal

# What follows a company's name, and nobody types.
_LEGAL_FORM = re.compile(
    r"(?<![\s,.&])[\s,.&]++(?:inc|corp|corporation|co|company|com|plc|ltd|limited|ag|se|s\.?a"
    r"|n\.?v|spa|ab|group|holdings?)\b",
    re.IGNORECASE,
)
_PIECE = 500


def normalized(form: Literal["NFKC", "NFKD"], text: str) -> str:
    """In pieces, since a run of accents takes the square of its length to put in order."""
    pieces = (text[at : at + _PIECE] for at in range(0, len(text), _PIECE))
    return "".join(unicodedata.normalize(form, piece) for piece in pieces)


def name_key(name: str) -> str:
    """Only its letters and digits, with no case or accents."""
    if not name.isascii():
        name = normalized("NFKD", name.replace("€", "e"))
    return "".join(filter(str.isalnum, name.casefold()))


def company_key(name: str) -> str:
    """Its key without the legal forms that end it."""
    name = name[:400].removesuffix("\n").removesuffix(".")
    end = len(name)
    for form in reversed(list(_LEGAL_FORM.finditer(name))):
        if form.end() != end:
            break
        end = form.start()
    return name_key(name[:end])[:350]


def has_legal_form(name: str) -> bool:
    return company_key(name) != name_key(name)


def split(other_names: str) -> list[str]:
    return [name.strip() for name in other_names.split(";") if name.strip()]
