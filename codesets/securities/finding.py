"""Finding securities. The table may have millions of rows, so no worker holds it."""

import re
from collections.abc import Collection
from typing import NamedTuple

from django.db.models import Q, QuerySet

from codesets.models import Security
from codesets.names import company_key
from upi_site import database

_COLUMNS = ("name_key", *Security.CODES)
_MOST_ROWS = 200


class Found(NamedTuple):
    isin: str
    name: str
    by: str
    """The column that has the text."""
    is_suggestion: bool
    kind: str = ""
    """Share, fund, bond or index, in lower case. Empty if the table does not say."""
    lei: str = ""
    """Of the company or issuer. A row may have an LEI and no ISIN."""


def named(texts: Collection[str], only: str = "") -> dict[str, list[Found]]:
    """The securities that each text is the whole name or a code of, or only that one code."""
    wanted: dict[str, dict[str, list[str]]] = {}
    for column in [only] if only else _COLUMNS:
        for text in texts:
            key = company_key(text) if column == "name_key" else text.strip().upper()
            if key and key.isprintable():
                wanted.setdefault(column, {}).setdefault(key, []).append(text)
    # Spelled as the partial indexes are, or SQLite would not use them.
    selects = (
        f"SELECT '{column}', {column}, isin, name, is_suggestion FROM codesets_security WHERE"
        f" active AND NOT ({column} = '') AND {column} IN ({database.placeholders(len(keys))})"
        for column, keys in wanted.items()
    )
    keys = [key for each in wanted.values() for key in each]
    rows = database.fetch(f"{' UNION ALL '.join(selects)} LIMIT {_MOST_ROWS}", keys) if keys else []
    found: dict[str, dict[str, Found]] = {}
    for column, key, isin, name, is_suggestion in sorted(rows, key=lambda row: row[-1]):
        for text in wanted[column][key]:
            found.setdefault(text, {}).setdefault(isin, Found(isin, name, column, is_suggestion))
    return {text: list(each.values()) for text, each in found.items()}


def names_of(isin: str) -> list[str]:
    rows = Security.objects.filter(isin=isin, active=True).values_list("name", "ticker")[:5]
    return list(dict.fromkeys(name for row in rows for name in row if name))


def starting(query: str) -> Q:
    """Its name starts so, or it is a code. Each part is a range that an index can serve."""
    code, key = query.strip().upper(), company_key(query)
    found = Q(pk=None)
    if code.isprintable():
        for column in Security.CODES:
            found |= Q(**{column: code}) & ~Q(**{column: ""})
    if re.fullmatch("[A-Z]{2}[A-Z0-9]{2,10}", code):
        found |= Q(isin__range=(code, code.ljust(12, "Z")), isin__startswith=code)
    if key:
        found |= Q(name_key__range=(key, key + "z" * 20), name_key__startswith=key) & ~Q(
            name_key=""
        )
    return found


def search(query: str) -> QuerySet[Security]:
    return Security.objects.filter(starting(query)) if query.strip() else Security.objects.all()


def likeliest(query: str, most: int) -> dict[str, str]:
    """Names by ISIN, for a picker."""
    whole = {each.isin: each.name for each in named([query]).get(query, [])}
    rows = search(query).filter(active=True).order_by().values_list("isin", "name", "ticker")
    found = whole | {isin: f"{name} {ticker}".strip() for isin, name, ticker in rows[:most]}
    return dict(list(found.items())[:most])
