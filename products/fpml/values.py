"""Reading the values that products of several asset classes have."""

import re

from products.drafts.sketch import ISIN, SOURCE, Sketch, term
from products.engine.attributes import DEBT, INDICES, SECURITIES
from products.engine.faults import folded, quoted
from products.engine.reference import Codesets
from products.fpml.elements import Element, has, is_true, scheme_of, take, text_at, text_of
from products.standards import isin, terms

OBLIGATIONS = ("bond", "convertibleBond", "mortgage", "loan")
_MOST_IDS = 20  # of one instrument, since each takes a query
_STYLES = {"european": "EURO", "american": "AMER", "bermuda": "BERM"}
_TYPES = {"call": "CALL", "put": "PUTO", "payer": "CALL", "receiver": "PUTO"}
_DELIVERIES = {"cash": "CASH", "physical": "PHYS", "election": "OPTL", "cashorphysical": "OPTL"}
_CODES = {
    "CUSIP": "[0-9]{3}[0-9A-Z]{5}[0-9]|[A-Z][0-9A-Z]{7}[0-9]",
    "SEDOL": "[0-9A-Z]{6}[0-9]",
    "FIGI": "BBG[0-9A-Z]{9}",
}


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
    take(period)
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
        why = f"The trade gives {quoted(text)}, which is none of the DSB's values."
        sketch.ask(why, key)
        sketch.doubt(why, key)  # in case another element gives the value


def read_delivery(sketch: Sketch, *texts: str) -> None:
    """From each place that gives it, such as "Cash". The first decides."""
    given = [text for text in texts if text]
    _read_choice(sketch, "DeliveryType", given[0] if given else "", _DELIVERIES)
    if len({_DELIVERIES.get(folded(text)) for text in given}) > 1:
        both = " and ".join(map(quoted, given))
        sketch.doubt(f"The trade gives its settlement as both {both}.", "DeliveryType")


def read_option(sketch: Sketch, option: Element, exercise: Element | None = None) -> None:
    """Its type, and its style from the children of `exercise`, or from its own."""
    kind = text_at(option, "optionType")
    if is_true(option, "swaptionStraddle") or folded(kind) == "straddle":
        sketch.assume(
            "A straddle is both call and put, which the DSB has as OPTL.", OptionType="OPTL"
        )
    else:
        _read_choice(sketch, "OptionType", kind, _TYPES)
    _read_style(sketch, text_at(option, "exerciseStyle"), option if exercise is None else exercise)


def _read_style(sketch: Sketch, stated: str, holder: Element) -> None:
    exercises = [x for x in holder if x.tag.endswith("Exercise") and _style_in(x.tag)]
    take(*exercises)
    styles = [_style_in(x.tag) for x in exercises] + [_style_in(stated)] * bool(stated)
    sketch.state(OptionExerciseStyle=styles[0] if styles else "")
    if "" in styles:
        sketch.doubt(f"Its exercise style {quoted(stated)} cannot be read.", "OptionExerciseStyle")
    elif len(set(styles)) > 1:
        message = "It has several styles of exercise."
        sketch.doubt(message, "OptionExerciseStyle", sorted(set(styles)))


def _style_in(text: str) -> str:
    return next((code for style, code in _STYLES.items() if style in text.lower()), "")


def read_security(sketch: Sketch, asset: Element | None, codesets: Codesets) -> bool:
    """Its ISIN, a code that leads to one, or else why it is to be asked for."""
    if asset is None:
        return False
    ids = [(scheme_of(x), text_of(x)) for x in asset.iterfind("instrumentId") if text_of(x)]
    ids.sort(key=lambda each: "ISIN" not in each[0])
    del ids[_MOST_IDS:]
    if valid := [
        x for x in ids if re.fullmatch(isin.PATTERN, x[1]) and not isin.check_problem(x[1])
    ]:
        scheme, code = valid[0]
        why = "The instrument's ID is not labelled, and is a valid ISIN."
        sketch.state(**{ISIN: code}) if "ISIN" in scheme else sketch.assume(why, **{ISIN: code})
        if len(codes := sorted({code for _, code in valid})) > 1:
            sketch.doubt("The instrument has several ISINs.", ISIN, codes)
        return True
    found = {each: code for _, code in ids for each in _isins_of(asset.tag, code, codesets)}
    if len(found) == 1:
        ((held, code),) = found.items()
        sketch.assume(f"The securities table has this ISIN for {quoted(code)}.", **{ISIN: held})
        if "ISIN" in ids[0][0]:
            sketch.doubt(f"The trade gives {quoted(ids[0][1])}, which is not a valid ISIN.", ISIN)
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


def _isins_of(asset: str, code: str, codesets: Codesets) -> list[str]:
    """A ticker or a company's name leads to a share, so no index or bond is found by one."""
    if asset == "index" and code.startswith("."):  # a RIC that only an index can have
        return list(codesets.isins_named(code, "ric"))
    kind = INDICES if asset == "index" else DEBT if asset in OBLIGATIONS else SECURITIES
    return list(codesets.identifiers_named(code, kind))


def read_valuation(sketch: Sketch, *kinds: str) -> None:
    """From those of Asian, Barrier and the digitals that an option is. Vanilla if it is none."""
    if len(given := [kind for kind in kinds if kind]) > 1:
        why = f"It is both {' and '.join(given)}, and the DSB has no value for both."
        sketch.guess(why, ValuationMethodorTrigger="Other Path Dependent")
    else:
        sketch.state(ValuationMethodorTrigger=given[0] if given else "Vanilla")


def read_features(sketch: Sketch, option: Element) -> None:
    """The valuation of an option on a share or a bond."""
    is_asian, is_knock, is_barrier = (
        has(option, f"feature/{name}") for name in ("asian", "knock", "barrier")
    )
    if is_barrier and not is_knock and not is_asian:
        why = "It has a barrier and no knock, so it may be a digital instead."
        sketch.guess(why, ValuationMethodorTrigger="Barrier")
    else:
        read_valuation(sketch, "Asian" * is_asian, "Barrier" * (is_knock or is_barrier))
