"""Each floating leg's rate and tenor, among the other terms and amounts of a trade."""

import re
from collections.abc import Sequence
from dataclasses import replace

from products.drafts.sketch import INDEX, term
from products.standards import benchmarks
from products.words.mention import Mention
from products.words.subject import Subject

RATE_KEYS = ("ReferenceRate", "OtherLegReferenceRate")
_TENORS = {"DAYS": (1, 7, 28, 91), "WEEK": (1, 2, 4), "MNTH": (1, 2, 3, 4, 5, 6, 9, 12)}
_USUAL = {(1, "MNTH"), (3, "MNTH"), (6, "MNTH"), (7, "DAYS"), (28, "DAYS"), (91, "DAYS")}
_BEFORE_A_TENOR = r"vs?\.?|versus|against|designated maturity(?: of)?|index tenor"
_AFTER_A_TENOR = r"fixings?|resets?|tenor|floating|float|index"
_BEFORE_ANOTHER = r"[$€£¥]|notional(?: of)?|expiry|expiring in|starting in|(?<!designated )maturity"
_AFTER_ANOTHER = r"notional|expiry|forward|fwd|lag|option|maturity"

Tenor = tuple[Mention, tuple[int, str]]


def state(subject: Subject, rates: list[tuple[Mention, str]], mentions: Sequence[Mention]) -> None:
    tenors = _tenors(subject, mentions)
    with_terms = [each for each in rates if not benchmarks.is_overnight(each[1])]
    is_basis = "basis" in subject.senses or _are_opposed(tenors, mentions)
    if len(rates) == len(with_terms) == 1 and is_basis and len(tenors) > 1:
        rates = with_terms = rates * 2  # one rate, in two tenors
    is_in_order = len(tenors) == len(with_terms) > 1
    for key, (mention, rate) in zip(RATE_KEYS, rates, strict=False):
        is_overnight = benchmarks.is_overnight(rate)
        subject.senses |= {"rates", "inflation" if mention.kind == "inflation" else "floating"}
        subject.senses |= {"overnight"} if is_overnight else set()
        subject.state(mention, **{key: rate})
        subject.spelled.add(mention.text[:3].upper())
        if tenors and not is_overnight:
            taken = tenors[0] if is_in_order else min(tenors, key=lambda x: _distance(x, mention))
            tenors.remove(taken)
            _state_tenor(subject, key, taken, is_sure=is_in_order or _distance(taken, mention) < 1)
    for each in mentions:
        if each.kind == "unlisted" and "floating" in each.senses:
            why = f"The list has no {each.text} for this trade. An admin can add it."
            subject.sketch.ask(why, RATE_KEYS[min(len(rates), 1)], INDEX)
    if not rates and "overnight" not in subject.senses:
        said = [each for each in tenors if _is_called_a_tenor(each[0])]
        for key, tenor in zip(RATE_KEYS, said, strict=False):
            subject.hints.add("rates")
            _state_tenor(subject, key, tenor, is_sure=True)
    subject.senses |= {"basis"} if len(rates) == 2 else set()
    subject.hints |= {"one_rate"} if len(rates) == 1 and "basis" not in subject.senses else set()


def _tenors(subject: Subject, mentions: Sequence[Mention]) -> list[Tenor]:
    periods = [each for each in mentions if each.kind == "period" and "fra" in subject.senses]
    terms = [
        each
        for each in mentions
        if each.kind == "term"
        and not each.follows(_BEFORE_ANOTHER)
        and not each.precedes(_AFTER_ANOTHER)
        and not ("option" in subject.senses and each.precedes(r"\d+ ?y[a-z]*"))
    ]
    return [(each, each.found[0]) for each in periods[:1]] or [
        (each, tenor)
        for each in terms
        for tenor in each.found
        if tenor[0] in _TENORS.get(tenor[1], ())
    ]


def _are_opposed(tenors: Sequence[Tenor], mentions: Sequence[Mention]) -> bool:
    """As in "3m vs 6m", unless the first is the amount of a currency or against a fixed rate."""
    if len(tenors) != 2 or any("fixed" in each.senses for each in mentions):
        return False
    first = tenors[0][0]
    is_amount = any(each.kind == "currency" and each.end == first.at for each in mentions)
    return not is_amount and first.precedes(r"(?:/|vs?\.?) ?\d+ ?m")


def _is_called_a_tenor(mention: Mention) -> bool:
    is_jargon = mention.kind == "period" or bool(re.search(r"\ds$", mention.key))
    return is_jargon or mention.follows(_BEFORE_A_TENOR) or mention.precedes(_AFTER_A_TENOR)


def _distance(tenor: Tenor, rate: Mention) -> float:
    """In words. Of two that touch the rate, "vs 6m" is likelier than "EUR 3m"."""
    mention = tenor[0]
    words = min(abs(mention.at - rate.end), abs(mention.end - rate.at) + 0.2)
    if _is_called_a_tenor(mention):
        return min(words, 0.9) - 0.5
    return words + 0.4 * (tenor[1] not in _USUAL)


def _state_tenor(subject: Subject, key: str, tenor: Tenor, *, is_sure: bool) -> None:
    mention, length = tenor
    if is_sure:
        subject.state(mention, **term(key, *length))
    elif length in _USUAL:
        why = f"“{mention.text}” is taken for the rate's tenor, and not for a length or an amount."
        subject.state(replace(mention, guess=why), **term(key, *length))
