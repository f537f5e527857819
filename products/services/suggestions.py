"""Answering a trade's words with drafts, and an identifier with its records."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from codesets import snapshot
from codesets.securities import finding as securities
from products import search
from products.catalogue import CATALOGUE
from products.drafts.sketch import Sketch
from products.engine.product import MISFIT
from products.engine.reverse import request_for
from products.identity import store
from products.identity.reference import reference_for
from products.models import Record
from products.official import report_counts
from products.services.answers import Answer, Outcome, cautions_on
from products.services.drafts import Draft, drafts_of
from products.standards import cfi
from products.words import ranking, reading
from products.words.mention import Mention
from upi_site.config import limits

MOST = 10
_NAMES = ("upi", "isin", "lei", "equity_index", "credit_index", "proprietary", "security")


class Suggestions(NamedTuple):
    drafts: list[Draft]
    query: str = ""
    """If the words only name something that records have: the search for those."""
    records: Sequence[Record] = ()
    upi: str = ""


def suggest(words: str, family: str = "") -> Suggestions:
    """`family` keeps to the products whose names start so. Words past the limit are left out."""
    words = words[: limits.QUERY_CHARACTERS]
    codesets = snapshot.current()
    reference = reference_for(codesets)
    found = reading.Reader(words, codesets, securities.named).mentions()
    query = _query_for(words, found, codesets)
    upi = found[0].found[0] if query and found[0].kind == "upi" else ""
    ranked = [] if upi else ranking.ranked(found, reference, family)
    drafts = drafts_of([each.sketch for each in ranked], reference)
    counts = report_counts.of(each.record.upi for each in drafts if each.record)

    def order(pair: tuple[ranking.Ranked, Draft]) -> tuple[float, bool, int]:
        record = pair[1].record
        return -pair[0].score, not record or record.is_local, -counts[record.upi if record else ""]

    distinct = {
        repr(x.request) + repr(x.sketch.swap): x
        for _, x in sorted(zip(ranked, drafts, strict=True), key=order)
    }
    records = [x for x in _records(query, upi) if x.product.startswith(family)]
    held = [draft for record in records if (draft := _draft_of(record))]
    return Suggestions([*held, *distinct.values()][:MOST], query, records, upi)


def _query_for(words: str, found: Sequence[Mention], codesets: snapshot.Snapshot) -> str:
    if len(found) != 1:
        return ""
    mention, code = found[0], words.strip().upper()
    if mention.kind == "unknown" and re.fullmatch("[A-Z]{6}", code) and cfi.decode(code):
        return f"CFI:{code}"
    if mention.kind not in _NAMES:
        return ""
    values = [getattr(each, "isin", each) for each in mention.found[:10]]
    values += [codesets.index_isins[each] for each in values if each in codesets.index_isins]
    return " OR ".join('"{}"'.format(re.sub(r'["\\]', " ", each)) for each in values)


def _records(query: str, upi: str) -> list[Record]:
    if upi:
        return [store.survivor(each) for each in store.by_upi([upi]).values()]
    if not query:
        return []
    records: list[Record] = []
    with suppress(search.QueryError), search.deadline():
        for issuer in ("DSB", "local"):
            records += search.find(query, issuer=issuer)[0:MOST]
    counts = report_counts.of(each.upi for each in records)
    live = (each for each in records if each.stands)
    return sorted(live, key=lambda each: (each.is_local, -counts[each.upi]))[:5]


def _draft_of(record: Record) -> Draft | None:
    with suppress(*MISFIT):  # an imported record may fit no request
        product = CATALOGUE[record.product]
        evaluation = product.reevaluate(record.attributes, reference_for(snapshot.last_seen()))
        answer = Answer(Outcome.EXISTING, record, [], cautions_on(record, evaluation))
        request = request_for(product, record.attributes)
        return Draft(Sketch(product.name), request, stated=record.facts, answer=answer)
    return None
