"""Words that are no part of any product, and yet suggest that the chosen product is wrong.

For example, a premium is routine in an option. In an interest rate swap it suggests a swaption, so
there it raises a doubt. Two strikes do the same in an option, since they suggest two trades.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from products.drafts.sketch import Sketch
from products.engine.faults import clipped
from products.words.mention import VERSUS, Mention, of_kind, senses_of
from products.words.vocabulary.telltale_words import TELLTALES

Signs = Iterator[tuple[Mention, str]]
"""Mentions, each with what it suggests that the trade may be."""

_SEVERAL = "several trades, each with its own UPI"
_TWO_STRIKES = re.compile(r"(?:\d++\.\d++%?|\d++%) ?/ ?\d")
_TWO_LENGTHS = re.compile(r"\d++ ?yr? vs?\.? \d++ ?y")
_LAYERS = re.compile(r"(?:0|3|6|7|10|15|25|35)%? ?(?:/|to) ?(?:3|6|7|12|15|25|35|100)(?![\d/.])")
_OF_A_QUOTE = r"ref[a-z]*|rate|price|at|@|\d+\.\d+"
_AMOUNTS = re.compile(r"[\d.]++mm?(?:[,/ ]++[\d.]++mm?\b){2}")


def doubts(mentions: Sequence[Mention], sketch: Sketch) -> dict[Mention, str]:
    return {
        each: f"With “{clipped(each.text)}”, the trade may be {what}."
        for signs in (_words, _figures, _repeats, _legs)
        for each, what in signs(mentions, sketch)
    }


def _is(sketch: Sketch, patterns: str) -> bool:
    return any(fnmatchcase(str(sketch.product), each) for each in patterns.split())


def _words(mentions: Sequence[Mention], sketch: Sketch) -> Signs:
    """The words of the table, unless the trade is already known to be what they suggest."""
    asides = of_kind(mentions, "aside")
    stated = {x for each in mentions for x in each.values.values()}
    for telltale in TELLTALES:
        if _is(sketch, telltale.products) and stated.isdisjoint(telltale.settled_by):
            yield from ((x, telltale.suggests) for x in asides if x.key in telltale.keys)


def _figures(mentions: Sequence[Mention], sketch: Sketch) -> Signs:
    """Two strikes, two series, two lengths, a tranche's bounds or a list of amounts."""
    is_option, is_index = _is(sketch, "*.Option.*"), _is(sketch, "Credit.Swap.Index")
    has_one_strike = is_option and not _is(sketch, "*.Barrier_Option *.Digital_Option")
    is_constant = sketch.values.get("NotionalSchedule") == "Constant"
    for each in mentions:
        text = each.text.lower() + each.after
        is_a_series = "UnderlyingCreditIndexSeries" in each.values
        if (_TWO_STRIKES.match(text) and has_one_strike) or (
            _TWO_LENGTHS.match(text) and not is_option
        ):
            yield each, _SEVERAL
        elif is_a_series and re.match(r"/\d\d(?![a-z])", each.after):
            yield each, "a roll from one series to another"
        elif is_index and _LAYERS.match(text) and not each.before.endswith("/"):
            yield each, "a tranche"
        elif is_constant and _AMOUNTS.match(text):
            yield each, "on a notional that changes"


def _repeats(mentions: Sequence[Mention], sketch: Sketch) -> Signs:
    """As in "buy 100 call, sell 120 call", or a spot exchange beside a forward one."""
    is_forward = _is(sketch, "Foreign_Exchange.Forward.Forward")
    with_figures: dict[str, list[Mention]] = defaultdict(list)
    for each in mentions:
        is_a_trade = "OptionType" in each.values or each.senses == {"forward"}
        if is_a_trade and (each.follows(r"\d[\d.]*[%dwmy]?") or each.precedes(r"\d[\d.]*")):
            with_figures[each.key].append(each)
        elif each.key == "spot" and is_forward and not each.precedes(_OF_A_QUOTE):
            yield each, "an FX swap"
    yield from ((same[1], _SEVERAL) for same in with_figures.values() if len(same) > 1)


def _legs(mentions: Sequence[Mention], sketch: Sketch) -> Signs:
    """A fixed-float swap has one leg of each kind, so it cannot both pay and receive fixed."""
    if not _is(sketch, "Rates.Swap.Fixed_Float*"):
        return
    for sense in ("fixed", "floating"):
        legs = [each for each in mentions if each.senses == {sense}]
        if any(each.follows("pay") for each in legs):
            yield from ((x, f"{sense} on both legs") for x in legs if x.follows("receive|rec"))
    if "fixed" not in senses_of(mentions):
        floating = [each for each in mentions if each.senses == {"floating"}]
        yield from ((x, "a basis swap") for x in floating if x.follows(VERSUS))
