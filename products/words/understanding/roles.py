"""Which of the names in a trade is its underlier, and which is a party, a repeat or a near miss."""

from collections.abc import Sequence
from itertools import pairwise

from products.standards import benchmarks
from products.words.mention import (
    NAMED,
    RATES,
    VERSUS,
    Mention,
    has_pair,
    kinds_of,
    of_kind,
    senses_of,
)
from products.words.vocabulary import labels, plain_words
from products.words.vocabulary.trade_words import CLASSES, INSTRUMENTS

_BEFORE_A_PARTY = r"with|counterparty|cpty|facing|from|between|client|dealer|buyer|seller|to|pay"
_AFTER_A_PARTY = r"buys|sells|pays|receives|bought|sold|as counterparty"
_BEFORE_A_LEG = r"(?:pay(?:s|ing)?|receiv(?:e|es|ing)|rec|rcv|leg ?[12ab])(?: leg)?(?: \d+ ?m)?"
_NOT_A_BASIS_SWAP = {"fixed", "total_return", *INSTRUMENTS, *CLASSES} - {"swap", "rates"}
_METALS = {"XAU", "XAG", "XPT", "XPD"}


def assign(mentions: Sequence[Mention]) -> None:
    for step in (
        _short_names,
        _company_names,
        _unknown_companies,
        _index_names,
        _parties,
        _repeats,
        _issuers,
    ):
        step(mentions)
    senses = senses_of(mentions)
    for each in (
        of_kind(mentions, "currency") if "commodity" in senses and "fx" not in senses else ()
    ):
        if _METALS.intersection(each.found):
            each.set_aside()


def _short_names(mentions: Sequence[Mention]) -> None:
    """IG, FF or ibm is a name only where the other words leave room for it."""
    senses, kinds = senses_of(mentions), kinds_of(x for x in mentions if not x.is_short)
    is_alone = not kinds.intersection(NAMED) and not has_pair(mentions)
    is_korean = any("KRW" in x.found for x in of_kind(mentions, "currency"))
    for each in [x for x in mentions if x.is_short]:
        if each.kind == "credit_index":
            is_meant = "index" in senses or each.precedes(r"s?\d\d|series|\d+yr?")
            is_meant = is_meant and "credit_index" not in kinds
        elif each.kind == "equity_index":
            is_meant = "&" in each.text
        elif each.kind == "security":
            is_meant = is_alone and bool(senses) and "unknown" not in kinds and len(each.key) > 1
        else:
            is_meant = is_korean if each.key == "cd" else bool(senses) or "rate" in kinds
        if not is_meant:
            each.becomes("unknown")


def _company_names(mentions: Sequence[Mention]) -> None:
    """American Express is no style of exercise, and Acme Corp is no corporate CDS."""
    is_named = has_pair(mentions) or bool(of_kind(mentions, *NAMED, "isin", "product"))
    is_credit = "credit" in senses_of(mentions)
    for each, following in pairwise(mentions):
        if each.end != following.at or not each.after.startswith((" ", ", ")):
            continue
        is_name = each.kind in ("unknown", "security") and not following.text.islower()
        if following.key == "corp" and is_name and not is_credit:
            following.becomes("unknown")
        if each.kind in ("word", "country") and not each.text.islower() and not is_named:
            is_adjective = each.key in ("american", "european", "asian") or each.kind == "country"
            goes_on = following.kind == "unknown" and following.text.istitle()
            is_company = following.key in plain_words.LEGAL_FORMS and following.kind == "unknown"
            if (is_company and "option" not in each.senses) or (is_adjective and goes_on):
                each.becomes("unknown")


def _unknown_companies(mentions: Sequence[Mention]) -> None:
    """Funds write "MICRON TECHNOLOGY INC SWAP GS": a company, the instrument, and a dealer."""
    first, instruments = mentions[0], [x for x in mentions if x.senses & INSTRUMENTS]
    is_name = first.kind == "unknown" and first.text.isalpha() and not first.text.islower()
    if not (is_name and instruments) or of_kind(mentions, *RATES, "currency", "price", "term"):
        return
    name = [each for each in mentions if each.at < instruments[0].at]
    is_company = any(each.key in plain_words.LEGAL_FORMS for each in name)
    for each in mentions if is_company else ():
        if "commodity" in each.senses and (each.at < instruments[0].at or each.follows("swap-")):
            each.becomes("unknown")
    if is_company or all(each.kind == "unknown" for each in name):
        first.hints |= {"single"}


def _index_names(mentions: Sequence[Mention]) -> None:
    """FTSE China is not the FTSE 100, and KOSPI 100 is not the KOSPI 200."""
    for each, following in pairwise(mentions):
        if each.kind != "equity_index" or each.end != following.at or each.is_exact:
            continue
        is_count = following.kind == "number" and len(following.text) < 4
        is_count = is_count and not following.after.startswith("%") and each.key.isalpha()
        goes_on = following.kind in ("unknown", "country", "unlisted")
        if each.key in plain_words.INDEX_FAMILIES and (is_count or goes_on):
            each.becomes("unlisted", "equity index")
        elif is_count:
            each.doubt = (
                f"“{each.text} {following.text}” may be another index than {each.found[0]}."
            )
    # "CDX" beside CDX.NA.HY only names its family, and so does "IBOR" beside EURIBOR.
    rates = [name for each in of_kind(mentions, "rate") for name in each.found[:1]]
    has_an_ibor = not all(map(benchmarks.is_overnight, rates))
    families = {x.found[0][:3].lower() for x in of_kind(mentions, "credit_index")}
    for each in of_kind(mentions, "unlisted"):
        if ("credit" in each.senses and each.key[:3] in families) or (
            each.key == "ibor"
            and has_an_ibor
            and not each.follows(VERSUS)
            and not each.precedes(VERSUS)
        ):
            each.kind = "word"
        each.hints |= {"total_return"} if each.key == "iboxx" else set()


def _parties(mentions: Sequence[Mention]) -> None:
    senses, kinds = senses_of(mentions), kinds_of(mentions)
    companies = of_kind(mentions, "security")
    is_of_a_market = (
        senses & {"rates", "fx", "commodity"}
        or kinds & {"price", "credit_index", "inflation"}
        or has_pair(mentions)
        or ("rate" in kinds and senses & {"fixed", "basis", "swaption"})
    ) and not senses & {"equity", "total_return", "multi_asset", "basket", "credit", "bond"}

    def is_said_to_be_one(each: Mention) -> bool:
        return each.follows("with|counterparty|cpty|facing") or each.precedes(_AFTER_A_PARTY)

    def may_be_one(each: Mention) -> bool:
        is_dealer = each.key.startswith(plain_words.DEALERS) and not each.follows("on|of|and|,")
        return bool(is_of_a_market) or is_dealer or each.follows(_BEFORE_A_PARTY)

    parties = [each for each in companies if is_said_to_be_one(each) or may_be_one(each)]
    underliers = of_kind(mentions, *NAMED, "isin", "lei", "unlisted")
    has_another = (
        is_of_a_market
        or mentions[0].kind == "unknown"
        or any(x.kind not in RATES for x in {*underliers} - {*parties})
    )
    for each in parties:
        if is_said_to_be_one(each):
            each.set_aside()
        elif has_another:
            is_dealer = is_of_a_market and each.key.startswith(plain_words.DEALERS)
            each.set_aside("" if is_dealer else f"“{each.text}” is taken for a party to the trade.")


def _repeats(mentions: Sequence[Mention]) -> None:
    """Of two names for one thing, such as SOFR and USD-SOFR-COMPOUND, the more exact is kept."""
    tenors = {x for each in of_kind(mentions, "term") for x in each.found if x[1] == "MNTH"}
    currencies = {x for each in of_kind(mentions, "currency") for x in each.found}
    has_two_legs = "basis" in senses_of(mentions) or len(tenors) > 1
    may_be_basis = _may_be_a_basis_swap(mentions)
    kept: dict[str, Mention] = {}
    for each in sorted(of_kind(mentions, *NAMED), key=lambda x: (not x.is_exact, len(x.found))):
        values = {getattr(x, "isin", x) or x.lei for x in each.found}
        is_leg = each.kind == "rate" and (
            each.follows(VERSUS)
            or (has_two_legs and not benchmarks.is_overnight(each.found[0]))
            or (len(currencies) > 1 and len({x[:3] for x in each.found}) > 1)
        )
        is_leg = is_leg and not (each.follows("fixed vs?") and not has_two_legs)
        earlier = [kept[x] for x in values if x in kept]
        if is_leg or not earlier:
            kept = dict.fromkeys(values, each) | kept
        elif may_be_basis and each.kind == "rate" and any(_are_like_legs(x, each) for x in earlier):
            each.set_aside(f"“{each.text}” is taken for a repeat, but may be a second leg.")
        else:
            each.set_aside()
    for one, other in pairwise(of_kind(mentions, "credit_index")):
        if one.touches(other) and other.found[0].startswith(one.found[0]):
            one.set_aside()  # iTraxx Europe Xover


def _may_be_a_basis_swap(mentions: Sequence[Mention]) -> bool:
    senses = senses_of(mentions).union(*(each.hints for each in mentions))
    return not (senses & _NOT_A_BASIS_SWAP or of_kind(mentions, "product"))


def _are_like_legs(rate: Mention, again: Mention) -> bool:
    """Whether a rate is named twice in the same way, as under "Pay Index" and "Receive Index"."""
    if rate.label != again.label:
        return labels.without_its_leg(rate.label) == labels.without_its_leg(again.label)
    return rate.key == again.key or (rate.follows(_BEFORE_A_LEG) and again.follows(_BEFORE_A_LEG))


def _issuers(mentions: Sequence[Mention]) -> None:
    """A place that a credit trade names is its reference entity, unless a company is."""
    if "credit" not in senses_of(mentions):
        return
    last = mentions[-1]
    is_a_ticker = any(each.key in ("cdsi", "d14", "d03") for each in mentions) or (
        mentions[0].kind == "country" and mentions[0].precedes("cds")
    )
    if last.key == "corp" and is_a_ticker:
        last.set_aside()  # a vendor's sector, which a sovereign has too
    if of_kind(mentions, "security", "credit_index") or senses_of(mentions) & {
        "corporate",
        "index",
    }:
        return
    names_end = {x.end for x in of_kind(mentions, "unknown") if x.text.istitle() and x.at}
    countries = [x for x in of_kind(mentions, "country") if x.at not in names_end]
    countries = [each for each in countries if not each.follows("bank of|air")]
    states = of_kind(mentions, "state")
    if states and all(each.key in ("us", "usa") for each in countries):
        for each in states:
            each.becomes("state", "municipal")
    elif "municipal" not in senses_of(mentions):
        for each in countries:
            each.becomes("country", "sovereign")
