"""Which of a trade's currencies are its own, which it is settled in, and which is called."""

import re
from collections.abc import Sequence

from products.standards import benchmarks
from products.words import currency_names
from products.words.legs import RATE_KEYS
from products.words.mention import Mention
from products.words.subject import Subject

NON_DELIVERABLE = {
    "ARS", "BRL", "CLP", "CNY", "COP", "EGP", "IDR", "INR",
    "KRW", "KZT", "MYR", "NGN", "PEN", "PHP", "TWD", "VND",
}  # fmt: skip
KEYS = ("NotionalCurrency", "OtherNotionalCurrency")
_SETTLES = r"settle[sd]?|settling|settlement|pay-?out|payable|paid"
_SIGN = re.compile(r"(?<![a-z])[$€£]$")

Stated = list[tuple[Mention, str]]


def state(subject: Subject, mentions: Sequence[Mention]) -> None:
    sketch, is_rates = subject.sketch, "rates" in subject.senses
    named = [each for each in mentions if each.kind == "currency"]
    if any("CNH" in each.found for each in named):
        subject.hints.add("offshore")
        why = "Offshore yuan (CNH) is CNY, settled in Hong Kong."
        sketch.assume(why, PlaceofSettlement="Hong Kong")
    settling = _codes([each for each in named if _is_settled_in(each)])
    own = _codes(sorted((x for x in named if not _is_settled_in(x)), key=lambda x: -len(x.found)))
    for mention, code in settling[:1]:
        subject.state(mention, SettlementCurrency=code)
    rates = [sketch.values[key] for key in RATE_KEYS if key in sketch.values and is_rates]
    of_rates = list(dict.fromkeys(filter(None, map(benchmarks.currency_of, rates))))
    given = list(dict.fromkeys(code for _, code in own))
    if settling and len(given) < 2:
        if is_rates and settling[0][1] not in (given or of_rates or [settling[0][1]]):
            sketch.assume("It is settled in another currency.", DeliveryType="CASH")
        if "fx" in subject.senses or "cross_currency" in subject.senses or not given + of_rates:
            own += settling[:1]
            given = list(dict.fromkeys(code for _, code in own))
    # Each rate's currency takes its leg's place, unless the words name just one other.
    is_two = subject.senses & {"cross_currency", "nds"} or any(
        each.precedes("fixed") or each.follows("fixed") for each, _ in own
    )
    is_quanto = len(given) == 1 and len(of_rates) == 1 and not is_two
    order = given if is_quanto else list(dict.fromkeys([*of_rates, *given]))
    for key, code in zip(KEYS, order, strict=False):
        for mention in [x for x, each in own if each == code]:
            subject.state(mention, **{key: code})
        if code in subject.spelled:
            sketch.state(**{key: code})
        sketch.assume("It is the currency of the rate.", **{key: code})
    for code in order[2:3]:
        sketch.assume("A third currency is taken for that of settlement.", SettlementCurrency=code)
    if not order:
        _by_sign(subject, mentions)
    is_paid_in = subject.senses & {"equity", "credit", "commodity"} or subject.is_by_name
    if (
        is_paid_in
        and not subject.senses & {"fx", "multi_asset"}
        and all(len(x.found) == 1 for x in named)
    ):
        return  # a premium in one currency and a strike in another are no pair
    if len(order) > 1:
        subject.senses |= {"pair", "cross_currency"} if is_rates else {"pair"}
    if not is_rates and (len(order) > 1 or "fx" in subject.senses):
        _foreign_exchange(subject, order, mentions)


def _codes(mentions: Sequence[Mention]) -> Stated:
    return [(each, "CNY" if code == "CNH" else code) for each in mentions for code in each.found]


def _is_settled_in(mention: Mention) -> bool:
    if len(mention.found) > 1:
        return False
    is_before = mention.precedes(rf"(?:cash[ -])?(?:{_SETTLES})(?!:| (?:in|currency|ccy|date|on))")
    return is_before or mention.follows(rf"(?:{_SETTLES})(?: in| currency| ccy)?")


def _by_sign(subject: Subject, mentions: Sequence[Mention]) -> None:
    for each in mentions:
        if match := _SIGN.search(each.before):
            code = currency_names.SIGNS[match[0]]
            subject.sketch.assume(f"An amount is in {match[0]}.", NotionalCurrency=code)


def _foreign_exchange(subject: Subject, order: list[str], mentions: Sequence[Mention]) -> None:
    sketch = subject.sketch
    subject.hints.add("fx")
    if len(order) == 1 and order != ["USD"] and "non_deliverable" in subject.senses:
        sketch.assume("It is mostly traded against the dollar.", OtherNotionalCurrency="USD")
    if "offshore" in subject.hints:
        subject.senses.add("offshore")
        subject.hints.add("exotic")
    elif NON_DELIVERABLE.intersection(order[:2]):
        is_delivered = (
            "deliverable" in subject.senses or sketch.values.get("DeliveryType") == "PHYS"
        )
        subject.hints |= set() if is_delivered else {"non_deliverable"}
    if subject.senses & {"asian", "lookback"} and "non_deliverable" not in subject.hints:
        subject.hints |= set() if "non_deliverable" in subject.senses else {"exotic"}
    _called(subject, mentions)


def _called(subject: Subject, mentions: Sequence[Mention]) -> None:
    """A call on the second currency is a put on the first."""
    values = subject.sketch.values
    sides = [each for each in mentions if each.values.get("OptionType") in ("CALL", "PUTO")]
    singles = _codes([x for x in mentions if x.kind == "currency" and len(x.found) == 1])
    for side in sides[:1]:
        before = [code for x, code in singles if x.end == side.at and not _is_settled_in(x)]
        after = [
            code
            for x, code in singles
            if x.follows(
                rf"{re.escape(side.text.lower())}(?: option)?(?: on| on the| currency[a-z ]*)?"
            )
            and (len(sides) > 1 or x.follows("on") or not x.precedes(r"\d[\d.,]* ?[a-z]*"))
        ]
        if not (named := before or after):
            return
        values["OptionType"] = side.values["OptionType"]
        subject.sketch.asked.pop("OptionType", None)
        subject.gives |= {each.at: {"OptionType"} for each in sides}
        if named[0] == values.get(KEYS[1]):
            values[KEYS[0]], values[KEYS[1]] = values[KEYS[1]], values[KEYS[0]]
