"""Whether each leg is fixed or floating, and each floating leg's rate and term."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from products.drafts.sketch import INDEX, term
from products.engine.reference import Codesets
from products.standards import benchmarks
from products.words.mention import RATES, VERSUS, Mention, has_pair, of_kind, senses_of
from products.words.understanding import clauses, context, cues
from products.words.understanding.rates import currencies_of
from products.words.understanding.trade import DescribedTrade
from products.words.vocabulary import labels, listed_names
from products.words.vocabulary.labels import LabelRole
from products.words.vocabulary.plain_words import Topic
from products.words.vocabulary.trade_words import INSTRUMENTS

RATE_KEYS = ("ReferenceRate", "OtherLegReferenceRate")
_TERMS = {"DAYS": (1, 7, 28, 91), "WEEK": (1, 2, 4), "MNTH": (1, 2, 3, 4, 5, 6, 9, 12)}
_USUAL = {(1, "MNTH"), (3, "MNTH"), (6, "MNTH"), (7, "DAYS"), (28, "DAYS"), (91, "DAYS")}
_BEFORE_A_TERM = rf"{VERSUS}|designated maturity(?: of)?|index tenor"
_AFTER_A_TERM = r"fixings?|resets?|floating|float|index"
_SLASH_AND_A_TERM = r"/ ?\d+ ?m"
_MOST_LEGS = 20
_SWAP_RATE = re.compile(r"Swap.Rate|CMS|CMT|TSR")

Term = tuple[Mention, tuple[int, str]]


def name_their_kinds(mentions: Sequence[Mention]) -> None:
    """A leg with a percentage and no rate is fixed. Two legs of one kind make another product."""
    if context.classes_of(mentions) - {"rates"} or "cap" in senses_of(mentions):
        return
    fixed, floating = [], []
    for leg in _legs_in(mentions)[:_MOST_LEGS]:
        says_floating = [word for word in leg if word.kind in RATES or "floating" in word.senses]
        says_fixed = [word for word in leg if "fixed" in word.senses]
        if not says_floating and not says_fixed:
            says_fixed = [word for word in leg if _is_a_fixed_rate(word)][:1]
            for rate in says_fixed:
                rate.senses = frozenset(["fixed"])
        if not (says_fixed and says_floating):
            fixed += says_fixed[:1]
            floating += says_floating[:1]
        if not says_floating and (says_fixed or leg[0].leg == "fixed"):
            for tenor in of_kind(leg, "term"):
                if tenor.role is LabelRole.RATE_TERM:
                    tenor.set_aside()  # a fixed leg has no rate, and so no rate's term
    has_a_rate = bool(of_kind(mentions, *RATES)) or "floating" in senses_of(mentions)
    said_fixed = [mention for mention in of_kind(mentions, "word") if mention.senses == {"fixed"}]
    is_explained = "fixed" in senses_of(mentions) or len(of_kind(mentions, *RATES)) > 1
    if second := _second_of(fixed):
        if has_a_rate:
            second.doubt = "The words have a fixed rate on both legs, and a floating rate too."
        else:
            second.senses = frozenset(["fixed_fixed", "rates"])
    elif len(said_fixed) > 1 and has_pair(mentions) and not has_a_rate:
        said_fixed[1].senses = frozenset(["fixed_fixed", "rates"])
    elif (second := _second_of(floating)) and not is_explained:
        second.senses |= {"basis"}


def _legs_in(mentions: Sequence[Mention]) -> list[list[Mention]]:
    """A leg in free text ends with its clause. A leg that labels name may have many clauses."""
    of_labels = clauses.legs_of_labels({mention.label for mention in mentions})
    legs: dict[tuple[int, str], list[Mention]] = defaultdict(list)
    for mention in mentions:
        if mention.leg:
            legs[0 if mention.label in of_labels else mention.clause, mention.leg].append(mention)
    return list(legs.values())


def _is_a_fixed_rate(mention: Mention) -> bool:
    if "".join(labels.words_of(labels.split_leg(mention.label)[1])) == "fixedrate":
        return bool(mention.figure and mention.text.strip("0.,%"))
    is_a_percentage = mention.figure is not None and mention.figure.shape == "percent"
    return is_a_percentage and mention.topic in (None, Topic.COUPON)


def _second_of(of_one_kind: Sequence[Mention]) -> Mention | None:
    for one, other in combinations(of_one_kind, 2):
        if clauses.are_opposed(one, other):
            return other
    return None


def state(trade: DescribedTrade, mentions: Sequence[Mention]) -> None:
    rates = sorted(of_kind(mentions, *RATES), key=lambda mention: mention.kind != "inflation")[:2]
    terms = _terms(trade, mentions)
    tenors = [(mention, length) for mention, length in terms if not mention.topic]
    tenors += [
        (mention, length) for mention, length in terms if mention.role is LabelRole.RATE_TERM
    ]
    if len(rates) == 1 and not _is_overnight(rates[0]) and _are_two_legs(trade, tenors, mentions):
        rates *= 2  # one rate, in two terms
        _doubt_the_basis(trade, tenors[0], tenors[1])
    with_terms = [rate for rate in rates if not _is_overnight(rate)]
    in_order = len(tenors) == len(with_terms) > 1 and (
        rates[0] is rates[1] or _are_listed(tenors[0][0], tenors[1][0], mentions)
    )
    if in_order:
        terms = tenors
    labelled = [
        (mention, length) for mention, length in terms if mention.role is LabelRole.RATE_TERM
    ]
    only_tenor = labelled[0] if len(labelled) == 1 and len(with_terms) == 2 else None
    for key, mention in zip(RATE_KEYS, rates, strict=False):
        rate = trade.choose(mention, key, mention.found, everyday_name(trade.codesets, mention))
        trade.senses |= {"rates", "inflation" if mention.kind == "inflation" else "floating"}
        if benchmarks.is_overnight(rate):
            trade.senses.add("overnight")
        own = [term for term in labelled if mention.leg and term[0].leg == mention.leg]
        shared = [term for term in labelled if not clauses.are_opposed(term[0], mention)]
        if exact := _spelled_after(trade, mention, mentions):
            taken: Term | None = exact
        elif own or (shared and (mention in with_terms or len(labelled) >= len(rates))):
            taken = (own or shared)[0]
            if own or len(labelled) > 1:
                labelled.remove(taken)
        else:
            free = [term for term in terms if not _is_of_another(term[0], mention, with_terms)]
            taken = None
            if mention in with_terms:
                taken = terms[0] if in_order else _nearest(mention, free)
        if only_tenor and (not taken or trade.gives.get(taken[0])):
            why = f"Only one tenor is given, “{only_tenor[0].text}”, and it is taken for both legs."
            trade.guess(only_tenor[0], why, **term(key, *only_tenor[1]))
        elif taken:
            terms = [other for other in terms if other != taken]
            is_sure = bool(exact) or in_order or _is_surely_its_tenor(taken, mention, mentions)
            _state_term(trade, key, taken, is_sure=is_sure)
        elif mention in with_terms:
            _term_of_a_swap_rate(trade, key, mention, mentions)
    _without_a_listed_rate(trade, len(rates), terms, mentions)
    if rates:
        for spare, length in terms:
            if not _is_a_length(spare, mentions):
                _doubt_the_spare(trade, spare, length, rates)
    if len(rates) == 2:
        trade.senses.add("basis")


def everyday_name(codesets: Codesets, rate: Mention) -> str:
    """LIBOR means another rate in each currency, so its name is "GBP LIBOR"."""
    _, anywhere = listed_names.of(codesets).everyday.get(rate.key, ("", []))
    own = currencies_of(rate.found)
    return f"{min(own)} {rate.text}" if len(currencies_of(anywhere)) > len(own) == 1 else rate.text


def _is_overnight(rate: Mention) -> bool:
    return benchmarks.is_overnight(rate.found[0])


def _terms(trade: DescribedTrade, mentions: Sequence[Mention]) -> list[Term]:
    """Those that could be a rate's term: not an amount, an expiry, a stub or the trade's length."""
    found = []
    for mention in of_kind(mentions, "term"):
        for length in mention.found:
            if mention.role is LabelRole.RATE_TERM or _may_be_a_tenor(trade, mention, length):
                found.append((mention, length))
    periods = of_kind(mentions, "period") if "fra" in trade.senses else []
    return [(period, period.found[0]) for period in periods[:1]] + found


def _may_be_a_tenor(trade: DescribedTrade, mention: Mention, length: tuple[int, str]) -> bool:
    value, unit = length
    if value not in _TERMS.get(unit, ()) or mention.topic not in (None, Topic.FREQUENCY):
        return False
    is_expiry = "option" in trade.senses and mention.precedes(r"\d+ ?y[a-z]*")
    return not is_expiry and not mention.precedes("forward(?! rate)|fwd")


def _are_two_legs(
    trade: DescribedTrade, terms: Sequence[Term], mentions: Sequence[Mention]
) -> bool:
    """As in "3m vs 6m", unless the first is the amount of a currency or against a fixed rate."""
    if len(terms) < 2 or "basis" in trade.senses:
        return len(terms) > 1
    first, second = terms[0][0], terms[1][0]
    is_amount = any(mention.end == first.at for mention in of_kind(mentions, "currency"))
    is_opposed = first.precedes(_SLASH_AND_A_TERM) or (
        clauses.are_opposed(first, second) and {terms[0][1], terms[1][1]} <= _USUAL
    )
    is_a_rates_swap = not trade.senses & {"fixed", "option", "forward"}
    if first.leg == "first" and not (first.precedes(VERSUS) or first.before.strip()):
        is_opposed = is_opposed and any(map(first.touches, of_kind(mentions, *RATES)))
    return len(terms) == 2 and is_opposed and not is_amount and is_a_rates_swap


def _doubt_the_basis(trade: DescribedTrade, first: Term, second: Term) -> None:
    """Many desks write "6M/3M" or "3M vs 3M" for how often a fixed and a floating leg pay."""
    (mention, length), (other, other_length) = first, second
    may_be_frequencies = mention.precedes(_SLASH_AND_A_TERM) or length == other_length
    if may_be_frequencies and "basis" not in trade.senses:
        trade.sketch.doubt(
            f"“{mention.text}” and “{other.text}” are taken for the tenors of two floating legs. "
            "They may instead say how often a fixed leg and a floating leg pay."
        )


def _are_listed(first: Mention, second: Mention, mentions: Sequence[Mention]) -> bool:
    """Whether two terms stand together, as in "3s6s" or "6M and 3M", for two rates in order."""
    if first is second:
        return True
    is_next = not any(first.at < mention.at < second.at for mention in mentions)
    return is_next and second.is_led_by(f"and|/|{VERSUS}")


def _is_of_another(term: Mention, rate: Mention, rates: Sequence[Mention]) -> bool:
    """Whether the term stands beside the other leg's rate, or in the other leg."""
    if clauses.are_opposed(term, rate) and term.role is LabelRole.RATE_TERM:
        return True
    if term.touches(rate) and not clauses.are_opposed(term, rate):
        return False
    is_beside_another = any(term.touches(other) for other in rates if other is not rate)
    return is_beside_another or (len(rates) > 1 and clauses.are_opposed(term, rate))


def _is_a_length(term: Mention, mentions: Sequence[Mention]) -> bool:
    """As in "3 Month by 6 Month", or in "6M swap" where no other term is beside the 6M."""
    if term.topic is Topic.FREQUENCY or term.is_led_by("by|into") or term.precedes("by|into"):
        return True
    beside = [mention for mention in mentions if mention.touches(term)]
    if of_kind(beside, "term", *RATES) or term.leg:
        return False
    return any(word.at > term.at and word.senses & {*INSTRUMENTS, "rates"} for word in beside)


def _spelled_after(
    trade: DescribedTrade, rate: Mention, mentions: Sequence[Mention]
) -> Term | None:
    """In the DSB's full names a rate's term follows the rate, and ends in the DSB's unit."""
    for mention in of_kind(mentions, "term"):
        unit = mention.found[0][1]
        is_dsbs = mention.text.endswith(f" {unit}") and (trade.named or unit in ("DAYS", "MNTH"))
        if mention.at == rate.end and is_dsbs:
            return mention, mention.found[0]
    return None


def _is_called_a_term(mention: Mention) -> bool:
    """By a label, by "vs", or by jargon such as 3x6, 6s and a vendor's EUR006M."""
    is_jargon = mention.kind == "period" or bool(re.search(r"\ds$|^0\d", mention.key))
    is_said = mention.follows(_BEFORE_A_TERM) or mention.precedes(_AFTER_A_TERM)
    return mention.role is LabelRole.RATE_TERM or is_jargon or is_said


def _nearest(rate: Mention, terms: Sequence[Term]) -> Term | None:
    """The rate's term: the one so labelled, else the one beside the rate, else any usual tenor."""

    def order(possible_term: Term) -> tuple[bool, ...]:
        mention, length = possible_term
        is_beside = mention.touches(rate)
        is_called = _is_called_a_term(mention)
        return (
            not (is_beside or is_called),
            mention.topic is Topic.FREQUENCY,
            not is_called,
            not is_beside,
            length not in _USUAL,
            mention.at < rate.at,
        )

    possible = [
        (mention, length)
        for mention, length in terms
        if mention.touches(rate) or _is_called_a_term(mention) or length in _USUAL
    ]
    return min(possible, key=order, default=None)


def _is_surely_its_tenor(taken: Term, rate: Mention, mentions: Sequence[Mention]) -> bool:
    mention, length = taken
    if _is_called_a_term(mention):
        return True
    # The 6m of "EUR 6m" is written as an amount is, which the 6M of "EUR 6M" is not.
    may_be_an_amount = (
        cues.may_be_money(mention)
        and mention.text.islower()
        and any(
            currency.is_one_currency and currency.end == mention.at and currency.text.isupper()
            for currency in mentions
        )
    )
    is_beside = mention.touches(rate) and rate.kind == "rate"
    return is_beside and length in _USUAL | {(12, "MNTH")} and not may_be_an_amount


def _state_term(trade: DescribedTrade, key: str, taken: Term, *, is_sure: bool) -> None:
    mention, length = taken
    if is_sure:
        trade.state(mention, **term(key, *length))
    else:
        why = f"“{mention.text}” is taken for the rate's tenor, and not for a length or an amount."
        trade.guess(mention, why, **term(key, *length))


def _term_of_a_swap_rate(
    trade: DescribedTrade, key: str, rate: Mention, mentions: Sequence[Mention]
) -> None:
    if not _SWAP_RATE.search(rate.found[0]):
        return
    for mention in of_kind(mentions, "term"):
        if mention.touches(rate):
            taken = mention, mention.found[0]
            _state_term(trade, key, taken, is_sure=_is_surely_its_tenor(taken, rate, mentions))


def _without_a_listed_rate(
    trade: DescribedTrade, count: int, terms: Sequence[Term], mentions: Sequence[Mention]
) -> None:
    unlisted = [
        mention for mention in of_kind(mentions, "unlisted") if "floating" in mention.senses
    ]
    for mention in unlisted:
        why = f"The list has no {mention.text} for this trade. An admin can add it."
        trade.sketch.ask(why, RATE_KEYS[min(count, 1)], INDEX)
    if unlisted and count + len(unlisted) == 2:
        trade.senses.add("basis")
    if not count and "overnight" not in trade.senses:
        legs = unlisted[: len(RATE_KEYS)]
        said = [
            (mention, length)
            for mention, length in terms
            if _is_called_a_term(mention) or any(map(mention.touches, legs))
        ]
        for key, (mention, length) in zip(RATE_KEYS, said, strict=False):
            trade.hints.add("rates")
            trade.state(mention, **term(key, *length))


def _doubt_the_spare(
    trade: DescribedTrade, spare: Mention, length: tuple[int, str], rates: Sequence[Mention]
) -> None:
    """A term that no leg took is the trade's length, unless it looks like a rate's."""
    first = trade.sketch.values.get("ReferenceRateTermValue")
    if trade.gives.get(spare) or (length[0] == first and length[1] == "MNTH"):
        return
    if all(map(_is_overnight, rates)):
        # "3M SOFR" is often Term SOFR. A name that ends in COMPOUND leaves no such room.
        vague = [
            rate
            for rate in rates
            if not (rate.is_exact and benchmarks.is_compounded(rate.found[0]))
        ]
        is_beside = any(map(spare.touches, vague)) or (spare.follows(VERSUS) and len(rates) == 1)
        is_like_one = length[1] == "MNTH" and length in _USUAL and is_beside
    else:
        is_amount = any(
            spare.follows(code.lower()) for code in currencies_of(rates[0].found) if code
        )
        is_like_one = length in _USUAL and not is_amount
        is_like_one = is_like_one or (length[1] == "MNTH" and spare.at == rates[0].end)
    if is_like_one or spare.role is LabelRole.RATE_TERM:
        message = f"“{spare.text}” may be a rate's tenor, but no leg has taken it."
        if length[1] == trade.sketch.values.get("ReferenceRateTermUnit") and len(rates) == 1:
            trade.sketch.doubt(message, "ReferenceRateTermValue", [str(first), str(length[0])])
        else:
            trade.sketch.doubt(message)
        trade.doubted.add(spare)
