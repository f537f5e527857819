"""Finding the records that have certain values, by way of the search index."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from products.models import Record, leaves
from products.search import index
from products.search.query import All, AnyOf, phrase, words_in
from products.services import store


def _values(record: Record) -> list[Any]:
    return [value for _, value in leaves(record.attributes)]


def mentioning(texts: Collection[str]) -> Iterator[Record]:
    """Every record that has any of these values, and perhaps some more."""
    for chunk in store.chunks(texts, 100):
        phrases = tuple(phrase(text) for text in chunk)
        is_searchable = all(each.tokens for each in phrases)
        records = index.matching(AnyOf(phrases)) if is_searchable else Record.objects.all()
        yield from records.iterator()


def first_with(values: Sequence[str]) -> Record | None:
    """A record that has all these values."""
    phrases = tuple(phrase(value) for value in values if words_in(value))
    records = index.matching(All(phrases)) if phrases else Record.objects.all()
    for record in records.iterator(chunk_size=100):
        held = _values(record)
        if all(value in held for value in values):
            return record
    return None


def written_on(upis: set[str]) -> set[str]:
    """The records whose underlier is one of these, or a duplicate that leads to one."""
    found: set[str] = set()
    seen = set(upis)
    while upis:
        mentions = list(mentioning(upis))
        found |= {each.upi for each in mentions if upis & set(map(str, _values(each)))}
        upis = {each.upi for each in mentions if each.duplicate_of in upis} - seen
        seen |= upis
    return found
