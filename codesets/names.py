"""Comparing everyday names, which people spell loosely."""

import re
import unicodedata

# What follows a company's name, and nobody types.
_LEGAL_FORM = re.compile(
    r"(?:[\s,.&]+(?:inc|corp|corporation|co|company|com|plc|ltd|limited|ag|se|s\.?a|n\.?v|spa|ab"
    r"|group|holdings?)\b\.?)+$",
    re.IGNORECASE,
)


def name_key(name: str) -> str:
    """Only its letters and digits, with no case or accents."""
    if not name.isascii():
        name = unicodedata.normalize("NFKD", name.replace("€", "e"))
    return "".join(filter(str.isalnum, name.casefold()))


def company_key(name: str) -> str:
    return name_key(_LEGAL_FORM.sub("", name[:400]))[:350]


def has_legal_form(name: str) -> bool:
    return company_key(name) != name_key(name)


def split(other_names: str) -> list[str]:
    return [name.strip() for name in other_names.split(";") if name.strip()]
