"""Comparing a reported row's currencies, underliers and terms with its code's record."""

import re
from collections.abc import Iterator

from codesets import lists
from codesets.snapshot import loosely
from products.catalogue.underliers import UPI_KEY
from products.engine import shorthand
from products.engine.attributes import whole_number
from products.engine.faults import folded
from products.reports.held import Facts, Finding, unless_among
from products.standards import isin, lei, terms
from products.standards import upi as upi_code

_NAME_LISTS = {
    "Rates": [lists.ANY_RATE],
    "Equity": [lists.EQUITY_INDEX],
    "Credit": [lists.CREDIT_INDEX],
    "Commodities": [lists.COMMODITY_PRICE, lists.COMMODITY_INDEX],
}
_EVERY_LIST = [name for names in _NAME_LISTS.values() for name in names]
_NAME_KEYS = ("ReferenceRate", "InstrumentIndex", "IndexProp")
_NO_NAME = ("nonameobtainable", "na")
_ON_NO_INDEX = {"Single Stock", "Single Name", "Fixed - Fixed"}
_VERSUS = re.compile(r"(?<!\s)\s+vs\.?\s+", re.IGNORECASE)
_WORD = re.compile(r"[^\W_]+(?:-$)?")  # a last dash counts: CMBX.NA.BBB- is not CMBX.NA.BBB


def currency(facts: Facts, key: str, text: str) -> Finding | None:
    """Legs come in either order. A non-deliverable leg may be given in what settles it."""
    held, settling = facts.under("NotionalCurrency"), facts.under("SettlementCurrency")
    texts = [text[:3], text[-3:]] if shorthand.is_pair(text) else [text]
    given = [facts.currency(each) for each in texts]
    if not held or None in given:
        return None
    strangers = [x for x in given if x not in held + settling]
    if not strangers:
        is_twice = given == [facts.currency(facts.first_leg(key))] and given[0] not in settling
        has_two = facts.asset_class != "Other" and len(set(held)) == 2
        return Finding(held) if is_twice and has_two else None
    in_row = {facts.currency(each) for each in facts.row.values()}.union(given)
    keys = [x for x in facts.keys_ending("NotionalCurrency") if set(facts.values[x]) - in_row]
    return Finding(held, {keys[0]: strangers[0]} if len(keys) == len(strangers) == 1 else {})


def settlement_currency(facts: Facts, key: str, text: str) -> Finding | None:
    """Where each leg has one, the record's may be either's."""
    held = [each for each in facts.under("SettlementCurrency") if facts.currency(each)]
    legs = (cell for name, cell in facts.row.items() if name.startswith("settlementc"))
    if any(facts.currency(each) in held for each in legs):
        return None
    return unless_among(facts.currency(text), held, "SettlementCurrency")


def underlier(facts: Facts, key: str, text: str) -> Finding | None:
    if facts.asset_class == "Foreign_Exchange":
        return currency(facts, key, text)
    # DTCC lists several with semicolons.
    findings = (_one_underlier(facts, key, each.strip()) for each in text.split(";"))
    return next(filter(None, findings), None)


def _one_underlier(facts: Facts, key: str, text: str) -> Finding | None:
    code = text.upper()
    if upi_code.is_well_formed(code):
        return None if upi_code.problem(code) else _swap(facts, code)
    for standard, ending in ((isin, "ISIN"), (lei, "LEI")):
        if re.fullmatch(standard.PATTERN, code) and not standard.check_problem(code):
            return _security(facts, code, ending)
    return _named(facts, key, text)


def _swap(facts: Facts, code: str) -> Finding | None:
    held = facts.under(UPI_KEY)
    standing = {swap.upi if (swap := facts.reference.underlier(x)) else x for x in (code, *held)}
    return Finding(held, {UPI_KEY: code}) if len(standing) > 1 else None


def _security(facts: Facts, code: str, ending: str) -> Finding | None:
    """An issuer's LEI may go with any bond's ISIN, and an unknown ISIN with any index's name."""
    codesets = facts.reference.codesets
    held, names = facts.under(ending), facts.under(*_NAME_KEYS)
    index = codesets.index_names.get(code)
    if "OTHER" in held or (index and index in [*names, *map(codesets.index_names.get, held)]):
        return None
    if held:
        return unless_among(code, held, facts.keys_ending(ending)[0])
    if len(names) != 1 or _is_catch_all(names[0]) or facts.asset_class == "Other":
        return None
    is_another = ending == "LEI" or index or names[0] in codesets.index_isins
    return Finding(names) if is_another else None


def _named(facts: Facts, key: str, text: str) -> Finding | None:
    meant, keys = _names_meant(facts, text), facts.keys_ending(*_NAME_KEYS)
    if not meant:
        return None
    held = list(_names_held(facts))
    if not held:
        kinds = _ON_NO_INDEX.intersection(facts.under("UnderlyingAssetType"))
        return Finding(facts.under("ISIN", "LEI") or sorted(kinds)) if kinds else None
    spelled = {loosely(each) for each in held}
    if spelled.isdisjoint(map(loosely, meant)):
        if all(map(_is_catch_all, held)) or _may_be_the_catch_all(facts, key, held):
            return None
        return Finding(held, {keys[0]: meant[0]} if len(keys) == len(meant) == 1 else {})
    has_two = facts.asset_class != "Other" and len(keys) == len(spelled) == 2
    is_twice = loosely(facts.first_leg(key)) == loosely(text) and not _is_catch_all(text)
    return Finding(held) if has_two and is_twice else None


def _is_catch_all(name: str) -> bool:
    """It stands for whatever the DSB's list lacks, or lacked."""
    return name.upper().startswith("OTHER")


def _may_be_the_catch_all(facts: Facts, key: str, held: list[str]) -> bool:
    """Not if the first leg is that already."""
    named = [loosely(each) for each in held if not _is_catch_all(each)]
    first = facts.first_leg(key)
    is_taken = _names_meant(facts, first) and loosely(first) not in named
    return len(named) < len(held) and not is_taken


def _names_meant(facts: Facts, text: str) -> list[str]:
    codesets = facts.reference.codesets
    for each in (*_NAME_LISTS.get(facts.asset_class, _EVERY_LIST), lists.PROPRIETARY_INDEX):
        names = codesets[each]
        if (name := names.spelling(text)) in names.active or name in names.retired:
            return [name, *filter(None, {codesets.index_names.get(name)} - {name})]
    # A rate's everyday name is loose: "SOFR" is said of its compounded forms too.
    if facts.asset_class in ("Equity", "Credit"):
        names = codesets[_NAME_LISTS[facts.asset_class][0]]
        if all(each in names.other_names for each in _names_held(facts)):
            return names.meanings(text)
    return []


def _names_held(facts: Facts) -> Iterator[str]:
    """A swaption has those of its swap."""
    yield from facts.under(*_NAME_KEYS)
    yield from filter(None, map(facts.reference.codesets.index_names.get, facts.under("ISIN")))
    for swap in filter(None, map(facts.reference.underlier, facts.under(UPI_KEY))):
        yield from (value for key, value in swap.attributes.items() if key.endswith(_NAME_KEYS))


def any_name(facts: Facts, key: str, text: str) -> Finding | None:
    """A firm's own words count only where they are an underlier's identifier."""
    legs = [text] if facts.asset_class == "Foreign_Exchange" else _VERSUS.split(text)
    return next(filter(None, (underlier(facts, key, each) for each in legs)), None)


def official_name(facts: Facts, key: str, text: str) -> Finding | None:
    """DTCC's is the DSB's own. Of two legs it may give either first."""
    held = facts.under("UnderlierName")
    if len(held) != 1 or text == held[0]:
        return None
    identifiers = facts.under("ISIN", "LEI", "IndexProp")
    if any(folded(each) in _NO_NAME or each in identifiers for each in (text, *held)):
        return any_name(facts, key, text)
    if facts.asset_class == "Foreign_Exchange" and shorthand.is_pair(text):
        return currency(facts, key, text)
    return any_name(facts, key, text) if _words(text) == _words(held[0]) else Finding(held)


def _words(name: str) -> list[list[str]]:
    return sorted(_WORD.findall(leg) for leg in _VERSUS.split(name.casefold()))


def term(facts: Facts, key: str, text: str) -> Finding | None:
    given = _term_in(facts, key)
    held = {
        name.removesuffix("TermValue"): terms.fold(value, unit)
        for name in facts.keys_ending("TermValue")
        for value, unit in zip(
            facts.values[name][:1],
            facts.values.get(name.replace("Value", "Unit"), ()),
            strict=False,
        )
    }
    if not given or not held:
        return None
    other = "otherleg" if key.startswith("otherleg") else ""
    rate = loosely(
        facts.row.get(f"{other}referencerate") or facts.row.get(f"{other}underlierid", "")
    )
    # Legs may change places, but each keeps its term.
    legs = {x: held[x] for x in held if rate in map(loosely, facts.values.get(x, ()))} or held
    is_twice = other and given == _term_in(facts, key.removeprefix(other))
    if given in legs.values() and not (is_twice and len(set(held.values())) > 1):
        return None
    leg, *others = legs
    corrections = {} if others else {f"{leg}TermValue": given[0], f"{leg}TermUnit": given[1]}
    shown = held if given in legs.values() else legs
    return Finding([f"{value} {unit}" for value, unit in shown.values()], corrections)


def _term_in(facts: Facts, key: str) -> tuple[int, str] | None:
    text = facts.row.get(key, "")
    given = terms.parse(text)
    unit = terms.unit_named(facts.row.get(f"{key.removesuffix('value')}unit", ""))
    if not given and unit and (value := whole_number(text)) is not None:
        given = value, unit
    return terms.fold(*given) if given else None
