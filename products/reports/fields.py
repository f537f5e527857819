"""Comparing what a row of a trade report says with its code's record.

A field counts only where both its heading and its value are understood.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from codesets import lists
from products.catalogue import CATALOGUE
from products.engine.attributes import whole_number
from products.engine.faults import folded, listed, quoted
from products.engine.reference import Reference
from products.exchange.record_json import choices_of
from products.models import Record
from products.reports import underliers
from products.reports.held import Comparison, Facts, Finding, unless_among
from products.standards import cfi
from upi_site.tabular.cells import column_key

# DTCC's codes, and those of ISO 20022.
_ASSET_CLASSES = {
    spelling: name
    for name, spellings in {
        "Rates": "rates ir intr interestrate interestrates",
        "Foreign_Exchange": "foreignexchange fx curr",
        "Equity": "equity eq equi equities",
        "Credit": "credit cr crdt",
        "Commodities": "commodities co comm commodity",
    }.items()
    for spelling in spellings.split()
}
_SPELLINGS = {
    "OptionType": {"c": "CALL", "p": "PUTO", "put": "PUTO", "puto": "PUTO", "call": "CALL"},
    "OptionExerciseStyle": {
        "a": "AMER",
        "amer": "AMER",
        "american": "AMER",
        "b": "BERM",
        "berm": "BERM",
        "bermudan": "BERM",
        "e": "EURO",
        "euro": "EURO",
        "european": "EURO",
    },
    "DeliveryType": {"c": "CASH", "cash": "CASH", "p": "PHYS", "phys": "PHYS", "physical": "PHYS"},
}
_INSTRUMENT_TYPES = {"swap": "Swap", "option": "Option", "forward": "Forward"}
_CHOICES = (
    "NotionalSchedule",
    "ReturnorPayoutTrigger",
    "ValuationMethodorTrigger",
    "DebtSeniority",
    "ContractSpecification",
    "UnderlyingAssetType",
    "UnderlyingIssuerType",
    "OptionStyleandType",
)
_COMMODITY_LEVELS = ("BaseProduct", "SubProduct", "AdditionalSubProduct")
# Shares, debt, funds, listed options, futures and spot: never a UPI's, but CFI codes all the same.
_OTHER_CFI = re.compile("(E[SPD]|D[BTY]|C[IE]|O[CP](?=[AEBX])|F[FC]|I[FT])[A-Z]{4}")
_SECTION = re.compile("(rates|foreignexchange|fx|equity|credit|commodities)?(.*)")
_OPPOSITES = {"CALL": "PUTO", "PUTO": "CALL"}


class Contradiction(NamedTuple):
    text: str
    corrections: Mapping[str, Any]
    is_sure: bool


class Field(NamedTuple):
    heading: str
    key: str
    compare: Comparison
    section: str


def _asset_class(facts: Facts, key: str, text: str) -> Finding | None:
    held = [] if facts.asset_class == "Other" else [facts.asset_class]
    return unless_among(_ASSET_CLASSES.get(folded(text)), held)


def _instrument_type(facts: Facts, key: str, text: str) -> Finding | None:
    held = facts.record.product.split(".")[1]
    return unless_among(_INSTRUMENT_TYPES.get(folded(text)), [] if held == "Other" else [held])


def _product(facts: Facts, key: str, text: str) -> Finding | None:
    """Alone, a word such as Swap or Index may be the firm's own."""
    product = CATALOGUE.interpret(text)
    if not product and ("instrumenttype" in facts.row or "_" in text):
        product = CATALOGUE.interpret(f"{facts.record.product.rpartition('.')[0]}.{text}")
    return unless_among(product.name if product else None, [facts.record.product])


@cache
def _spellings(product: str, attribute: str) -> dict[str, str]:
    choice = choices_of(CATALOGUE.get(product)).get(attribute)
    return _SPELLINGS.get(attribute, {}) | (choice.spellings if choice else {})


def _choice(attribute: str) -> Comparison:
    plain = _SPELLINGS.get(attribute, {})

    def compare(facts: Facts, key: str, text: str) -> Finding | None:
        # A non-deliverable product says how it is delivered only among its derived values.
        held = facts.values.get(attribute) or facts.values.get(f"CFI{attribute}", [])
        meant = _spellings(facts.record.product, attribute).get(folded(text))
        if meant and attribute == "OptionType" and facts.asset_class == "Foreign_Exchange":
            meant = _on_first_currency(facts, meant)
        if not meant or meant in held:
            return None
        # "Cash" and CASH are one, and so is a delivery that one side may elect.
        if plain.get(folded(meant), meant) in (plain.get(folded(x), x) for x in held):
            return None
        is_open = attribute == "DeliveryType" and any(folded(x) not in plain for x in held)
        return None if is_open else unless_among(meant, held, attribute)

    return compare


def _on_first_currency(facts: Facts, option_type: str) -> str | None:
    """A call on one currency is a put on the other. Only our headings say which it is on."""
    first = facts.values.get("NotionalCurrency", [""])[0]
    for key in ("underlierid", "currencypair", "ccypair", "notionalcurrency", "notionalccy"):
        if currency := facts.currency(facts.row.get(key, "")[:3]):
            return option_type if currency == first else _OPPOSITES.get(option_type, option_type)
    leg = facts.currency(facts.row.get("notionalcurrencyleg1", ""))
    has_sides = "callcurrency" in facts.row or "putcurrency" in facts.row  # which say it better
    return option_type if leg in (None, first) and not has_sides else None


def _call_or_put_currency(facts: Facts, key: str, text: str) -> Finding | None:
    """The wrong way round is only a doubt, since DTCC's real reports have that too."""
    if finding := underliers.currency(facts, key, text):
        return finding
    pair, kinds = facts.under("NotionalCurrency"), facts.values.get("OptionType", [""])
    if facts.asset_class != "Foreign_Exchange" or len(set(pair)) != 2 or kinds[0] not in _OPPOSITES:
        return None
    first = facts.values["NotionalCurrency"][0]
    given, side = facts.currency(text), "CALL" if key.startswith("call") else "PUTO"
    if given not in pair or (given == first) == (side == kinds[0]):
        return None
    return Finding([f"{kinds[0]} on {first}"], is_sure=False)


def _number(attribute: str) -> Comparison:
    def compare(facts: Facts, key: str, text: str) -> Finding | None:
        meant = whole_number(text) or None  # many systems write 0 for "not known"
        return unless_among(meant, facts.under(attribute), attribute)

    return compare


def _place_of_settlement(facts: Facts, key: str, text: str) -> Finding | None:
    countries = facts.reference.codesets[lists.COUNTRY]
    meant = name if (name := countries.spelling(text)) in countries.active else None
    return unless_among(meant, facts.under("PlaceofSettlement"), "PlaceofSettlement")


def _commodity(level: str) -> Comparison:
    depth = _COMMODITY_LEVELS.index(level)

    def compare(facts: Facts, key: str, text: str) -> Finding | None:
        held = [*facts.values.get(level, ()), *facts.values.get(f"Other{level}", ())]
        if not held or text in held:
            return None
        meant = {
            path[-4:]
            for path, name in facts.reference.codesets[lists.RTS_23].active.items()
            if path.count("/") == depth and folded(text) in (folded(path[-4:]), folded(name))
        }
        return Finding(held) if meant and meant.isdisjoint(held) else None

    return compare


def _cfi(facts: Facts, key: str, text: str) -> Finding | None:
    derived, code = facts.record.derived, text.upper()
    held = [str(derived.get("ClassificationType", ""))]
    editions = derived["CFI"] if isinstance(derived.get("CFI"), list) else []
    held += [str(each.get("Value")) for each in editions if isinstance(each, dict)]
    is_one = (code[:2] in cfi.GROUPS and re.fullmatch("[A-Z]{6}", code)) or _OTHER_CFI.fullmatch(
        text
    )
    if code in held or not is_one or (not editions and cfi.may_be_2021(code, held[0])):
        return None
    return unless_among(text, list(dict.fromkeys(filter(None, held))))


def _short_name(facts: Facts, key: str, text: str) -> Finding | None:
    """One that ends in a date is the OTC ISIN's."""
    is_one = text.upper().startswith("NA/") and not text[-8:].isdigit()
    return unless_among(text if is_one else None, facts.under("ShortName"))


_COMPARISONS: list[tuple[str, Comparison]] = [
    ("assetclass", _asset_class),
    ("instrumenttype", _instrument_type),
    ("product|usecase", _product),
    (
        r"(other)?notional(currency|ccy)((of)?leg[12]|[12])?|(currency|ccy)pair",
        underliers.currency,
    ),
    ("(call|put)currency", _call_or_put_currency),
    (r"settlement(currency|ccy)(leg[12]|[12])?", underliers.settlement_currency),
    (
        r"(other(leg)?)?(underlierid(leg[12])?|referencerate)|underlyingisin"
        r"|underlyinginstrument(isin|index|indexprop|lei|upi)|instrument(isin|lei)",
        underliers.underlier,
    ),
    ("upiunderliername", underliers.official_name),
    ("underliername|underlyingassetname", underliers.any_name),
    (
        r"(otherleg)?referencerateterm(value)?|underlyinginstrumentindexterm(value)?",
        underliers.term,
    ),
    (r".*termunit", lambda facts, key, text: None),  # read with its value
    ("optiontype", _choice("OptionType")),
    ("option(exercise)?style|exercisestyle", _choice("OptionExerciseStyle")),
    ("deliverytype", _choice("DeliveryType")),
    *((folded(key), _choice(key)) for key in _CHOICES),
    *((f"(other)?{folded(key)}", _commodity(key)) for key in _COMMODITY_LEVELS),
    ("(underlyingcredit)?indexseries", _number("UnderlyingCreditIndexSeries")),
    ("(underlyingcredit)?indexversion", _number("UnderlyingCreditIndexVersion")),
    ("placeofsettlement", _place_of_settlement),
    ("(upi)?cfi(code)?|classificationtype|productclassification", _cfi),
    ("(upi)?(fisn|shortname)", _short_name),
]


def fields_in(headings: Sequence[str]) -> dict[int, Field]:
    """By column, those that are understood."""
    fields = {}
    for at, heading in enumerate(headings):
        section, key = _section_and_key(heading)
        if compare := next(
            (each for pattern, each in _COMPARISONS if re.fullmatch(pattern, key)), None
        ):
            fields[at] = Field(heading, key, compare, section)
    return fields


def _section_and_key(heading: str) -> tuple[str, str]:
    """Also of an export's heading, which is a path in the record."""
    key = re.sub("^(header|attributes|derived)(underlyingassetclass)?", "", column_key(heading))
    section, key = _SECTION.findall(key)[0]
    if heading.startswith(("Attributes_", "Derived_")):
        key = column_key(heading.rpartition("_")[2])
    return _ASSET_CLASSES.get(section, ""), key


def contradictions(
    record: Record, said: Sequence[tuple[Field, str]], reference: Reference
) -> list[Contradiction]:
    sections: dict[str, Facts] = {}
    for field, text in said:
        # In any other product's row, "FX Delivery Type" and the like are the firm's own.
        if not field.section or record.product.startswith("Other."):
            if field.section not in sections:
                sections[field.section] = Facts(record, reference, {}, field.section)
            sections[field.section].row[field.key] = text
    found = []
    for field, text in said:
        facts = sections.get(field.section)
        if facts and (finding := field.compare(facts, field.key, text)):
            has = listed(map(quoted, finding.held), "and")
            sentence = f"{field.heading} is {quoted(text)}, but the code has {has}."
            found.append(Contradiction(sentence, finding.corrections, finding.is_sure))
    return found
