"""Comparing what a row of a trade report says with its code's record.

A field counts only where both its heading and its value are understood.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from codesets import lists
from codesets.snapshot import loosely
from products.catalogue import CATALOGUE
from products.catalogue.underliers import UPI_KEY
from products.engine import shorthand
from products.engine.attributes import Choice
from products.engine.faults import folded, listed, quoted
from products.engine.reference import Reference
from products.files.record_json import choices_of
from products.models import Record, leaves
from products.standards import cfi, isin, lei, terms
from products.standards import upi as upi_code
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
_NAME_LISTS = {
    "Rates": lists.ANY_RATE,
    "Equity": lists.EQUITY_INDEX,
    "Credit": lists.CREDIT_INDEX,
    "Commodities": lists.COMMODITY_PRICE,
}
_NO_NAME = ("nonameobtainable", "na")


class Contradiction(NamedTuple):
    text: str
    correction: tuple[str, Any] | None = None
    """The attribute to change, and its value, to agree with the row."""


class Field(NamedTuple):
    heading: str
    key: str
    compare: "Comparison"


@dataclass
class _Facts:
    """A record, and the rest of the row."""

    record: Record
    reference: Reference
    row: dict[str, str]

    @cached_property
    def values(self) -> dict[str, list[Any]]:
        """By key, with all that several asset classes have under it."""
        values: dict[str, list[Any]] = {}
        for section in (self.record.attributes, self.record.derived):
            for path, value in leaves(section):
                values.setdefault(path[-1], []).append(value)
        return values

    def under(self, *endings: str) -> list[str]:
        return [
            str(x) for key, found in self.values.items() if key.endswith(endings) for x in found
        ]

    @property
    def asset_class(self) -> str:
        return self.record.product.partition(".")[0]

    def currency(self, text: str) -> str | None:
        code = "CNY" if text.upper() == "CNH" else text.upper()
        codes = self.reference.codesets[lists.CURRENCY]
        return code if code in codes.active or code in codes.retired else None


Finding = tuple[Sequence[str], tuple[str, Any] | None] | None
"""What the record has instead and any correction, or None if nothing speaks against it."""
Comparison = Callable[[_Facts, str, str], Finding]
"""Takes the heading's key and the cell's text."""


def _unless_among(meant: str | None, held: Sequence[str], key: str = "") -> Finding:
    if meant is None or not held or loosely(meant) in map(loosely, held):
        return None
    return held, (key, meant) if key else None


def _asset_class(facts: _Facts, key: str, text: str) -> Finding:
    held = [] if facts.asset_class == "Other" else [facts.asset_class]
    return _unless_among(_ASSET_CLASSES.get(folded(text)), held)


def _product(facts: _Facts, key: str, text: str) -> Finding:
    product = CATALOGUE.interpret(text)
    return _unless_among(product.name if product else None, [facts.record.product])


def _currency(facts: _Facts, key: str, text: str) -> Finding:
    """Legs come in either order. A non-deliverable leg may be given in what settles it."""
    held = facts.under("NotionalCurrency")
    texts = [text[:3], text[-3:]] if shorthand.is_pair(text) else [text]
    given = [facts.currency(each) for each in texts]
    strangers = [x for x in given if x and x not in held + facts.under("SettlementCurrency")]
    if not held or not strangers or None in given:
        return None
    in_row = {facts.currency(each) for each in facts.row.values()}
    keys = [
        k
        for k in ("NotionalCurrency", "OtherNotionalCurrency")
        if set(facts.values.get(k, ())) - in_row
    ]
    return held, (keys[0], strangers[0]) if len(keys) == 1 else None


def _settlement_currency(facts: _Facts, key: str, text: str) -> Finding:
    held = facts.under("SettlementCurrency")
    return _unless_among(facts.currency(text), held, "SettlementCurrency")


def _underlier(facts: _Facts, key: str, text: str) -> Finding:
    codesets = facts.reference.codesets
    if facts.asset_class == "Foreign_Exchange":
        return _currency(facts, key, text)
    if upi_code.is_well_formed(text):
        swaps = [facts.reference.underlier(each) for each in (text, *facts.under(UPI_KEY))]
        is_known = len(swaps) == 2 and all(swaps)
        return (
            (facts.under(UPI_KEY), (UPI_KEY, text)) if is_known and swaps[0] != swaps[1] else None
        )
    for standard, ending in ((isin, "ISIN"), (lei, "LEI")):
        if re.fullmatch(standard.PATTERN, text) and not standard.check_problem(text):
            held = [each for each in facts.under(ending) if each != "OTHER"]
            is_one_index = codesets.index_names.get(text, text) in map(
                codesets.index_names.get, held
            )
            return None if is_one_index else _unless_among(text, held, _key_ending(facts, ending))
    if facts.asset_class not in _NAME_LISTS:
        return None
    names = codesets[_NAME_LISTS[facts.asset_class]]
    held = [x for x in facts.under("ReferenceRate", "InstrumentIndex") if not x.startswith("OTHER")]
    corrected = _key_ending(facts, "ReferenceRate", "InstrumentIndex") if len(held) == 1 else ""
    held += filter(None, map(codesets.index_names.get, facts.under("ISIN")))
    name = names.spelling(text)
    return _unless_among(name if name in names.active else None, held, corrected)


def _key_ending(facts: _Facts, *endings: str) -> str:
    return next((key for key in facts.values if key.endswith(endings)), "")


def _underlier_name(facts: _Facts, key: str, text: str) -> Finding:
    """DTCC's is the DSB's own. Of two legs it may give either first."""
    held = facts.under("UnderlierName")
    is_nameless = any(
        folded(each) in _NO_NAME or each in facts.under("ISIN", "LEI") for each in (text, *held)
    )
    if len(held) != 1 or is_nameless:
        return None
    return (
        None
        if sorted(text.casefold().split()) == sorted(held[0].casefold().split())
        else (held, None)
    )


def _term(facts: _Facts, key: str, text: str) -> Finding:
    unit = terms.unit_named(facts.row.get(key.replace("value", "unit"), ""))
    given = terms.parse(text) or (terms.parse(f"{text} {unit}") if unit else None)
    held = [
        terms.fold(value, facts.values[name.replace("Value", "Unit")][0])
        for name, (value, *_) in facts.values.items()
        if name.endswith("TermValue") and name.replace("Value", "Unit") in facts.values
    ]
    if not given or not held or terms.fold(*given) in held:
        return None
    return [f"{value} {unit}" for value, unit in held], None


def _choice(attribute: str) -> Comparison:
    def compare(facts: _Facts, key: str, text: str) -> Finding:
        held = facts.values.get(attribute, [])
        choice = choices_of(CATALOGUE.get(facts.record.product)).get(attribute) or Choice("", ())
        spellings = _SPELLINGS.get(attribute, {}) | choice.spellings
        meant = spellings.get(folded(text))
        if attribute == "OptionType" and facts.asset_class == "Foreign_Exchange":
            meant = _on_first_currency(facts, meant)
        # "Cash" and CASH are one, and so is a delivery that one side may elect.
        plain = _SPELLINGS.get(attribute, {})
        if meant and plain.get(folded(meant), meant) in (plain.get(folded(x), x) for x in held):
            return None
        is_open = attribute == "DeliveryType" and any(folded(x) not in plain for x in held)
        return None if is_open else _unless_among(meant, held, attribute)

    return compare


def _on_first_currency(facts: _Facts, option_type: str | None) -> str | None:
    """A call on one currency is a put on the other. Only our headings say which it is on."""
    first = facts.values.get("NotionalCurrency", [""])[0]
    for key in ("underlierid", "currencypair", "notionalcurrency"):
        if currency := facts.currency(facts.row.get(key, "")[:3]):
            return (
                option_type
                if currency == first
                else {"CALL": "PUTO", "PUTO": "CALL"}.get(option_type or "", option_type)
            )
    leg = facts.currency(facts.row.get("notionalcurrencyleg1", ""))
    return option_type if leg in (None, first) else None


def _cfi(facts: _Facts, key: str, text: str) -> Finding:
    derived = facts.record.derived
    held = [str(derived.get("ClassificationType", ""))]
    editions = derived["CFI"] if isinstance(derived.get("CFI"), list) else []
    held += [str(each.get("Value")) for each in editions if isinstance(each, dict)]
    if not re.fullmatch("[A-Za-z]{6}", text) or (
        not editions and cfi.may_be_2021(text.upper(), held[0])
    ):
        return None
    return _unless_among(text, list(dict.fromkeys(filter(None, held))))


def _short_name(facts: _Facts, key: str, text: str) -> Finding:
    is_one = text.upper().startswith("NA/")
    return _unless_among(text if is_one else None, facts.under("ShortName"))


_COMPARISONS: list[tuple[str, Comparison]] = [
    ("assetclass", _asset_class),
    ("product", _product),
    (
        r"(other)?notional(currency|ccy)((of)?leg[12]|[12])?|(call|put)currency|(currency|ccy)pair",
        _currency,
    ),
    (r"settlement(currency|ccy)(leg1|1)?", _settlement_currency),
    (
        r"(other(leg)?)?(underlierid(leg[12])?|referencerate)|underlyinginstrument(isin|index|lei|upi)|underlyingisin",
        _underlier,
    ),
    ("(upi)?underliername", _underlier_name),
    (r"(otherleg)?referencerateterm(value)?|underlyinginstrumentindexterm(value)?", _term),
    (r".*termunit", lambda facts, key, text: None),  # read with its value
    ("optiontype", _choice("OptionType")),
    ("option(exercise)?style|exercisestyle", _choice("OptionExerciseStyle")),
    ("deliverytype", _choice("DeliveryType")),
    *(
        (folded(key), _choice(key))
        for key in (
            "NotionalSchedule",
            "ReturnorPayoutTrigger",
            "ValuationMethodorTrigger",
            "DebtSeniority",
        )
    ),
    ("(upi)?cfi(code)?|classificationtype|productclassification", _cfi),
    ("(upi)?fisn|shortname", _short_name),
]


def fields_in(headings: Sequence[str]) -> dict[int, Field]:
    """By column, those that are understood."""
    fields = {}
    for at, heading in enumerate(headings):
        key = re.sub("^(header|attributes|derived)", "", column_key(heading))
        if compare := next(
            (each for pattern, each in _COMPARISONS if re.fullmatch(pattern, key)), None
        ):
            fields[at] = Field(heading, key, compare)
    return fields


def contradictions(
    record: Record, said: Sequence[tuple[Field, str]], reference: Reference
) -> list[Contradiction]:
    facts = _Facts(record, reference, {field.key: text for field, text in said})

    def found() -> Iterator[Contradiction]:
        for field, text in said:
            if finding := field.compare(facts, field.key, text):
                has = listed(map(quoted, finding[0]), "and")
                yield Contradiction(
                    f"{field.heading} is {quoted(text)}, but the code has {has}.", finding[1]
                )

    return list(found())
