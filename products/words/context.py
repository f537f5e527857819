"""What a word means among the others: "cap" is no option in a variance swap."""

from collections.abc import Sequence
from dataclasses import replace

from products.words import plain_words, roles
from products.words.mention import NAMED, RATES, Mention
from products.words.roles import has_pair, senses_of
from products.words.vocabulary import CLASSES, INSTRUMENTS

_CLASS_OF = {
    "equity_index": "equity",
    "security": "equity",
    "credit_index": "credit",
    "price": "commodity",
}
_PAYS_FIXED = r"pay(?:s|ing)?(?: a| the)?"
_RECEIVES_FIXED = r"(?:receiv(?:e|es|ing)|rec|rcv)(?: a| the)?"


def settled(mentions: Sequence[Mention]) -> list[Mention]:
    found = [replace(each) for each in mentions]
    _loose_words(found)
    roles.assign(found)
    for step in (_asides, _other_leg, _shorthand, _sides):
        step(found)
    return found


def is_a_trade(mentions: Sequence[Mention]) -> bool:
    """Not if it is talk that happens to have "call" or "forward" in it."""
    kinds = {each.kind for each in mentions}
    unknown = [each for each in mentions if each.kind == "unknown"]
    if not unknown or has_pair(mentions) or kinds & {*RATES, "credit_index"}:
        return True
    words = [each for each in mentions if each.senses]
    plain = [x for x in words if {x.key, x.key.removesuffix("s")} & plain_words.EVERYDAY or x.guess]
    if not words or len(plain) < len(words):
        return bool(words)
    if kinds & {*NAMED, "currency", "isin", "lei", "upi"}:
        return True
    is_talk = any(each.key in plain_words.TALK for each in unknown)
    if len(words) > 1:
        return bool(senses_of(words).intersection(INSTRUMENTS)) or not is_talk
    is_instrument = bool(words[0].senses.intersection(INSTRUMENTS))
    return is_instrument and not is_talk and sum(x.text.islower() for x in unknown) < 2


def _classes(mentions: Sequence[Mention]) -> set[str]:
    named = {_CLASS_OF[each.kind] for each in mentions if each.kind in _CLASS_OF}
    return named | (senses_of(mentions) & CLASSES.keys())


def _loose_words(mentions: Sequence[Mention]) -> None:
    """Every class has rates and currencies, so these name a class only if nothing else does."""
    loose = [x for x in mentions if x.key.removesuffix("s") in ("rate", "interest", "currency")]
    others = [each for each in mentions if each not in loose]
    has_rate = any(each.kind in RATES for each in others)
    for each in mentions:
        if each in loose and "multi_asset" not in senses_of(others):
            is_pair = has_pair(others) and "swap" not in senses_of(others)
            rivals = _classes(others) | ({"rates"} if has_rate else {"fx"} if is_pair else set())
            if rivals and not rivals & each.senses:
                each.becomes("detail")
        elif each.kind == "word" and each.follows("no|non|not|without"):
            each.becomes("detail")


def _asides(mentions: Sequence[Mention]) -> None:
    for each in [x for x in mentions if x.kind == "word" and x.senses]:
        others = [x for x in mentions if x is not each]
        if _is_aside(each, others):
            each.becomes("detail")
        elif "cap" in each.senses and _classes(others) - {"rates"}:
            each.senses = frozenset(["option"])


def _is_aside(word: Mention, others: Sequence[Mention]) -> bool:
    rest = senses_of(others)
    has_rate = any(each.kind in RATES for each in others)
    if "cap" in word.senses:
        return bool(rest & {"variance", "volatility"})
    if word.senses & {"loan", "bond", "asset_backed"}:  # what a swap or a cap hedges
        is_hedge = has_rate or ("rates" in rest and bool(rest & {"swap", "cap"}))
        return is_hedge and not rest & {"credit", "total_return"}
    if word.senses == {"forward"}:  # it starts later
        return bool(rest & {"swap", "swaption", "cap"}) and not has_pair(others)
    if word.senses == {"volatility"}:  # it is the quote
        return "option" in rest and not word.follows("on(?: reali[sz]ed)?")
    if word.senses == {"index"}:
        return (has_rate or "inflation" in rest) and not _classes(others) - {"rates"}
    if "asian" in word.senses:  # most commodity swaps average their price
        return bool(rest & {"swap", "forward"}) and "option" not in rest
    return "dividend" in word.senses and bool(rest & {"total_return", "price_return"})


def _other_leg(mentions: Sequence[Mention]) -> None:
    """The rate that pays for a share's, a bond's or a commodity's return is no attribute."""
    senses = senses_of(mentions)
    is_financed = _classes(mentions) - {"rates", "fx"} or "total_return" in senses
    if is_financed and "multi_asset" not in senses:
        for each in mentions:
            is_leg = each.senses and each.senses <= {"fixed", "floating", "overnight", "rates"}
            if each.kind == "rate" or (is_leg and "commodity" not in _classes(mentions)):
                each.becomes("detail")


def _shorthand(mentions: Sequence[Mention]) -> None:
    senses, kinds = senses_of(mentions), {each.kind for each in mentions}
    is_index = "credit_index" in kinds or {"credit", "index"} <= senses
    has_instrument = bool(senses.intersection(INSTRUMENTS))
    fixed = [each for each in mentions if each.senses == {"fixed"}]
    is_floating = "floating" in senses or kinds.intersection(RATES)
    for each in mentions:
        if each.kind == "layer" and is_index and each.after.startswith("%"):
            each.becomes("word", "tranche")
        elif each.kind == "struck":
            if has_instrument and "option" not in senses:  # 80p is a price
                each.becomes("detail")
            else:
                each.becomes("word", "option", **each.values)
        elif each.kind == "period" and not has_instrument and kinds & {"rate", "currency"}:
            each.senses = frozenset(["rates", "forward", "fra"])
        elif each.key in ("payer", "receiver", "payers", "receivers"):
            has_expiry = "expiry" in kinds or any(x.key in ("strike", "expiry") for x in mentions)
            if each.follows("rate|amount|fixed|floating|return|equity") and "option" not in senses:
                each.becomes("detail")
            elif not has_instrument and (is_index or has_expiry or _has_style(mentions)):
                each.senses = frozenset(["option", "swaption"])
        elif each in fixed[1:] and has_pair(mentions) and not is_floating:
            each.senses = frozenset(["fixed_fixed", "rates"])
        elif each.key == "straddle" and "expiry" in kinds and not _classes(mentions) - {"rates"}:
            each.senses |= set() if has_pair(mentions) else {"swaption"}


def _has_style(mentions: Sequence[Mention]) -> bool:
    return any("OptionExerciseStyle" in each.values for each in mentions)


def _sides(mentions: Sequence[Mention]) -> None:
    """The DSB's call is the right to pay fixed, or to buy protection."""
    senses = senses_of(mentions)
    if "option" not in senses:
        return
    sides = [each for each in mentions if "OptionType" in each.values]
    if "credit" in _classes(mentions):
        for each in sides:
            if each.key.startswith(("call", "put")):
                each.guess = "A payer is a call here, though traders of credit say put. Check it."
    for each in mentions if not sides and senses & {"swap", "swaption"} else ():
        if "fixed" in each.senses and each.follows(f"{_PAYS_FIXED}|{_RECEIVES_FIXED}"):
            each.values = {"OptionType": "CALL" if each.follows(_PAYS_FIXED) else "PUTO"}
            each.guess = "The right to pay fixed is a call, and to receive it a put."
