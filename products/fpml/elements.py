"""What the readers share."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from products.drafts.sketch import ISIN, SOURCE, Sketch, term
from products.engine.faults import folded, quoted
from products.engine.reference import Codesets
from products.standards import isin, terms

__all__ = ["Element"]

Reader = Callable[[Element, Codesets], Sketch]

_LONGEST_TEXT = 400
_MOST_IDS = 20  # of one instrument, since each takes a query
_STYLES = {"european": "EURO", "american": "AMER", "bermuda": "BERM"}
_TYPES = {"call": "CALL", "put": "PUTO", "payer": "CALL", "receiver": "PUTO"}
_DELIVERIES = {"cash": "CASH", "physical": "PHYS", "election": "OPTL", "cashorphysical": "OPTL"}
_CODES = {
    "CUSIP": "[0-9]{3}[0-9A-Z]{5}[0-9]|[A-Z][0-9A-Z]{7}[0-9]",
    "SEDOL": "[0-9A-Z]{6}[0-9]",
    "FIGI": "BBG[0-9A-Z]{9}",
}


class Unmapped(Exception):
    """Why a product's element fits no product."""


def text_of(element: Element | None) -> str:
    text = "" if element is None else element.text or ""
    return " ".join(text.split(maxsplit=_LONGEST_TEXT)[:_LONGEST_TEXT])[:_LONGEST_TEXT]


def text_at(element: Element, *paths: str) -> str:
    """The first at these paths. Reports leave elements empty where they have no value."""
    return next(filter(None, (text_of(x) for path in paths for x in element.findall(path))), "")


def first(element: Element, *paths: str) -> Element | None:
    return next((x for path in paths if (x := element.find(path)) is not None), None)


def has(element: Element, *paths: str) -> bool:
    return first(element, *paths) is not None


def is_true(element: Element, path: str) -> bool:
    return text_at(element, path).lower() in ("true", "1")


def party(element: Element, role: str) -> str:
    reference = element.find(f"{role}PartyReference")
    return "" if reference is None else reference.get("href", "")


def scheme_of(element: Element) -> str:
    return next((x.upper() for name, x in element.attrib.items() if name.endswith("Scheme")), "")


def taxonomy(product: Element) -> list[str]:
    """ISDA's, as in Credit:Index:CDX, folded. It is only a hint."""
    texts = (text_of(each) for each in product if each.tag in ("productType", "productId"))
    parts = (text.split(":" if ":" in text else "_") for text in texts if "://" not in text)
    return [folded(part) for part in max(parts, key=len, default=[""])]


def choose(sketch: Sketch, product: str, why: str, *also: str) -> Sketch:
    """A product that rests on a convention, and the others that could be defended."""
    if not sketch.also:  # an earlier choice is replaced, and any other reason still holds
        why = f"{sketch.assumed.get('product', '')} {why}".lstrip()
    sketch.product, sketch.also = product, list(also)
    sketch.assumed["product"] = why + (f" Otherwise it is {' or '.join(also)}." if also else "")
    return sketch


def offer(sketch: Sketch, why: str, other: str) -> None:
    """One more product that could be defended."""
    if other != sketch.product and other not in sketch.also:
        sketch.also.append(other)
        earlier = sketch.assumed.get("product", "")
        sketch.assumed["product"] = f"{earlier} {why} It may be {other}.".lstrip()


def read_currency(sketch: Sketch, key: str, code: str) -> None:
    if code.upper() == "CNH":
        sketch.assume(
            "Offshore yuan (CNH) is CNY, settled in Hong Kong.",
            **{key: "CNY"},
            PlaceofSettlement="Hong Kong",
        )
    else:
        sketch.state(**{key: code.upper()})


def read_term(sketch: Sketch, key: str, period: Element | None) -> None:
    if period is None:
        return
    if not (text := text_at(period, "periodMultiplier") + text_at(period, "period")):
        return
    if parsed := terms.parse(text):
        sketch.state(**term(key, *parsed))
    else:
        sketch.ask(f"Its tenor {quoted(text)} cannot be read.", *term(key, 0, ""))


def _read_choice(sketch: Sketch, key: str, text: str, meanings: dict[str, str]) -> None:
    if folded(text) in meanings:
        sketch.state(**{key: meanings[folded(text)]})
    elif text:
        sketch.ask(f"The trade gives {quoted(text)}, which is none of the DSB's values.", key)


def read_delivery(sketch: Sketch, text: str) -> None:
    _read_choice(sketch, "DeliveryType", text, _DELIVERIES)


def read_option(sketch: Sketch, option: Element, exercise: Element | None = None) -> None:
    """Its type, and its style from the children of `exercise`, or from its own."""
    kind = text_at(option, "optionType")
    if folded(kind) == "straddle" or is_true(option, "swaptionStraddle"):
        sketch.assume(
            "A straddle is both call and put, which the DSB has as OPTL.", OptionType="OPTL"
        )
    else:
        _read_choice(sketch, "OptionType", kind, _TYPES)
    stated = text_at(option, "exerciseStyle").lower()
    names = [
        stated,
        *(
            x.tag.lower()
            for x in (option if exercise is None else exercise)
            if x.tag.endswith("Exercise")
        ),
    ]
    for name in names:
        sketch.state(OptionExerciseStyle=next((x for key, x in _STYLES.items() if key in name), ""))


def read_security(sketch: Sketch, asset: Element | None, codesets: Codesets) -> bool:
    """Its ISIN, a code that leads to one, or else why it is to be asked for."""
    given = () if asset is None else asset.iterfind("instrumentId")
    ids = [(scheme_of(x), text_of(x)) for x in given if text_of(x)]
    ids.sort(key=lambda each: "ISIN" not in each[0])
    del ids[_MOST_IDS:]
    for scheme, code in ids:
        if re.fullmatch(isin.PATTERN, code) and not isin.check_problem(code):
            is_labelled = "ISIN" in scheme
            why = "The instrument's ID is not labelled, and is a valid ISIN."
            sketch.state(**{ISIN: code}) if is_labelled else sketch.assume(why, **{ISIN: code})
            return True
    found = {each: code for _, code in ids for each in codesets.isins_named(code)}
    if len(found) == 1:
        ((listed, code),) = found.items()
        sketch.assume(f"The securities table has this ISIN for {quoted(code)}.", **{ISIN: listed})
        return True
    for scheme, code in ids if not found else ():
        for kind in (
            kind
            for kind, pattern in _CODES.items()
            if kind in scheme and re.fullmatch(pattern, code)
        ):
            sketch.state(**{ISIN: code, SOURCE: kind})
            return True
    if ids and "ISIN" in ids[0][0] and not found:
        sketch.ask(f"The trade gives {quoted(ids[0][1])}, which is not a valid ISIN.", ISIN)
    elif ids:
        known = f"has {' and '.join(found)} for it" if found else "does not have it"
        sketch.ask(f"The trade gives {quoted(ids[0][1])}, and the securities table {known}.", ISIN)
    return False


def read_features(sketch: Sketch, feature: Element | None) -> None:
    """An option's valuation."""
    kinds = set() if feature is None else {each.tag for each in feature}
    is_asian, is_barrier = "asian" in kinds, bool(kinds & {"knock", "barrier"})
    if is_asian and is_barrier:
        why = "It has both an average and a barrier."
        sketch.assume(why, ValuationMethodorTrigger="Other Path Dependent")
    elif is_barrier and "knock" not in kinds:
        why = "It has a barrier and no knock, so it may be a digital instead."
        sketch.assume(why, ValuationMethodorTrigger="Barrier")
    else:
        sketch.state(
            ValuationMethodorTrigger="Asian" if is_asian else "Barrier" if is_barrier else "Vanilla"
        )
