"""Which of the names in a trade is its underlier, and which a party, a repeat or a near miss."""

from collections.abc import Sequence
from itertools import pairwise

from products.standards import benchmarks
from products.words import plain_words
from products.words.mention import NAMED, RATES, Mention
from products.words.vocabulary import LEVELS, MEANINGS

_LEGAL_FORM = r"inc|corp|corporation|plc|ltd|limited|ag|sa|nv|se|group|holdings?"
_BEFORE_A_PARTY = r"with|counterparty|cpty|facing|from|between|client|dealer|buyer|seller|to|pay"
_AFTER_A_PARTY = r"buys|sells|pays|receives|bought|sold|as counterparty"
_METALS = {"XAU", "XAG", "XPT", "XPD"}
_SHARES = ("security", "equity_index")


def assign(mentions: Sequence[Mention]) -> None:
    for step in (
        _short_names,
        _longer_names,
        _foreign_rates,
        _parties,
        _two_commodities,
        _repeats,
        _several_shares,
        _issuers,
    ):
        step(mentions)


def senses_of(mentions: Sequence[Mention]) -> set[str]:
    return {sense for each in mentions for sense in each.senses}


def has_pair(mentions: Sequence[Mention]) -> bool:
    return len({code for x in mentions if x.kind == "currency" for code in x.found}) > 1


def _short_names(mentions: Sequence[Mention]) -> None:
    """IG, FF or ibm is a name only where the other words leave room for it."""
    senses, kinds = senses_of(mentions), {each.kind for each in mentions}
    is_alone = not kinds.intersection(NAMED) and not has_pair(mentions)
    for each in [x for x in mentions if x.kind.startswith("short_")]:
        kind = each.kind.removeprefix("short_")
        if kind == "credit_index":
            is_meant = "index" in senses or each.precedes(r"s?\d\d|series|\d+yr?")
            is_meant = is_meant and "credit_index" not in kinds
        elif kind == "rate" and each.key == "cd":
            is_meant = any("KRW" in x.found for x in mentions)
        elif kind == "equity_index":
            is_meant = "&" in each.text
        elif kind == "security":
            is_meant = is_alone and bool(senses) and "unknown" not in kinds and len(each.key) > 1
        else:
            is_meant = bool(senses) or "rate" in kinds
        each.kind = kind if is_meant else "unknown"


def _longer_names(mentions: Sequence[Mention]) -> None:
    """FTSE China is not the FTSE 100, and American Express is no style of exercise."""
    is_named = has_pair(mentions) or any(each.kind in (*NAMED, "isin") for each in mentions)
    for each, following in pairwise(mentions):
        if each.end != following.at or not each.after.startswith((" ", "/")):
            continue
        goes_on = following.kind in ("unknown", "country")
        if each.kind == "equity_index" and each.key in plain_words.INDEX_FAMILIES:
            is_count = following.kind == "number" and len(following.text) < 4
            is_another = {"equity", "index"} <= following.senses
            if goes_on or is_count or is_another:
                each.becomes("unlisted", "equity index")
        elif each.kind in ("word", "country") and each.text.istitle() and not is_named:
            is_adjective = each.key in ("american", "european", "asian") or each.kind == "country"
            is_company = each.precedes(_LEGAL_FORM) and "option" not in each.senses
            if is_company or (is_adjective and goes_on and following.text.istitle()):
                each.becomes("unknown")


def _foreign_rates(mentions: Sequence[Mention]) -> None:
    """Where the list has LIBOR only in other currencies, none of them is GBP LIBOR."""
    for code, rate in pairwise(mentions):
        is_named_so = code.kind == "currency" and len(code.found) == 1 and code.end == rate.at
        if is_named_so and rate.kind == "rate":
            listed = {benchmarks.currency_of(each) for each in rate.found}
            if len(listed) > 1 and not any(benchmarks.is_in(x, code.found[0]) for x in rate.found):
                rate.becomes("unlisted", "rates floating")


def _parties(mentions: Sequence[Mention]) -> None:
    senses = senses_of(mentions)
    companies = [x for x in mentions if x.kind == "security"]
    kinds = {each.kind for each in mentions}
    is_of_shares = senses & {"equity", "total_return", "multi_asset", "basket"}
    is_of_a_market = (
        senses & {"rates", "fx", "commodity"}
        or kinds & {"price", "credit_index", "inflation"}
        or has_pair(mentions)
        or ("rate" in kinds and senses & {"fixed", "basis", "swaption"})
    )
    if is_of_a_market and not is_of_shares and "credit" not in senses:
        for each in companies:
            each.becomes("detail")
        return

    def is_party(each: Mention) -> bool:
        if each.follows(_BEFORE_A_PARTY) or each.precedes(_AFTER_A_PARTY):
            return True
        is_placed = each.follows("on|of") or _is_listed(each, mentions)
        return each.key.startswith(plain_words.DEALERS) and not is_placed

    parties = [each for each in companies if is_party(each)]
    others = [x for x in mentions if x.kind in (*NAMED, "isin", "lei", "unlisted", "country")]
    others = [x for x in others if x not in parties and not (x.kind in RATES and is_of_shares)]
    for each in parties:
        is_said = each.follows("with|counterparty|cpty|facing") or each.precedes(_AFTER_A_PARTY)
        if is_said or any(x.kind != "country" or "credit" in senses for x in others):
            each.becomes("detail")


def _is_listed(mention: Mention, mentions: Sequence[Mention]) -> bool:
    """As one of "Apple, Microsoft and Amazon"."""
    return any(
        mention in (one, other)
        and one.kind in _SHARES
        and other.kind in _SHARES
        and (one.precedes("and") or one.after.lstrip().startswith((",", "/", "&", "+")))
        and other.at - one.end <= 2
        for one, other in pairwise(mentions)
    )


def _two_commodities(mentions: Sequence[Mention]) -> None:
    """They are a spread, unless they are a basket. A metal's code is no third one."""
    senses = senses_of(mentions)
    named = [(x, MEANINGS.get(x.key)) for x in mentions if x.kind in ("word", "price")]
    leaves = {y.values[LEVELS[2]]: x for x, y in named if y and LEVELS[2] in y.values}
    if len(leaves) == 2 and not senses & {"basket", "multi_asset"}:
        list(leaves.values())[1].senses |= {"basis"}
    for each in mentions if "commodity" in senses and "fx" not in senses else ():
        if each.kind == "currency" and _METALS.intersection(each.found):
            each.becomes("detail")


def _repeats(mentions: Sequence[Mention]) -> None:
    """Of two names for one thing, the more exact is kept."""
    tenors = {x for each in mentions if each.kind == "term" for x in each.found if x[1] == "MNTH"}
    has_two_legs = "basis" in senses_of(mentions) or len(tenors) > 1
    kept: list[Mention] = []
    for each in sorted((x for x in mentions if x.kind in NAMED), key=lambda x: len(x.found)):
        same = [x for x in kept if _values(x) & _values(each)]
        is_leg = each.kind == "rate" and has_two_legs and not benchmarks.is_overnight(each.found[0])
        if same and not is_leg:
            each.becomes("repeat")
        else:
            kept.append(each)
    prices = [each for each in mentions if each.kind == "price"]
    for one, other in pairwise(prices):
        is_spread = "basis" in senses_of(mentions) or other.precedes("spread|arb|diff[a-z]*")
        if one.end == other.at and one.after.startswith(" ") and not is_spread:
            other.becomes("detail")


def _values(mention: Mention) -> set[str]:
    return {getattr(each, "isin", each) for each in mention.found}


def _several_shares(mentions: Sequence[Mention]) -> None:
    """Unless they are listed together, the one that the trade is "on" is the underlier."""
    shares = [each for each in mentions if each.kind in _SHARES]
    if len(shares) < 2 or senses_of(mentions) & {"basket", "exotic", "multi_asset"}:
        return
    is_run = all(one.end == other.at for one, other in pairwise(shares))
    if not is_run and not any(_is_listed(each, mentions) for each in shares):
        chosen = max(shares, key=lambda x: (x.follows("on( the)?"), x.kind == "equity_index"))
        for each in shares:
            if each is chosen:
                each.guess = "Several are named, and this one is taken for the underlier."
            else:
                each.becomes("detail")


def _issuers(mentions: Sequence[Mention]) -> None:
    """A place that a credit trade names is its reference entity, unless a company is."""
    kinds, senses = {each.kind for each in mentions}, senses_of(mentions)
    if (
        "credit" not in senses
        or kinds & {"security", "credit_index"}
        or senses & {"corporate", "index"}
    ):
        return
    names_end = {x.end for x in mentions if x.kind == "unknown" and x.text.istitle() and x.at}
    countries = [x for x in mentions if x.kind == "country" and x.at not in names_end]
    countries = [each for each in countries if not each.follows("bank of|air")]
    states = [each for each in mentions if each.kind == "state"]
    if any(each.key not in ("us", "usa") for each in countries) or not states:
        for each in countries if "municipal" not in senses else ():
            each.becomes("country", "sovereign")
    else:
        for each in states:
            each.becomes("state", "municipal")
