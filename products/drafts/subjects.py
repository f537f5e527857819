"""What a trade's words say that it is written on: the senses and the values of each reading."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise, product

from products.drafts import vocabulary
from products.drafts.mentions import Mention
from products.drafts.sketch import INDEX, ISIN, LEI, PROPRIETARY, Sketch, term
from products.engine.faults import folded
from products.engine.reference import Codesets
from products.standards import benchmarks

_MOST_READINGS = 4
_RATE_KEYS = ("ReferenceRate", "OtherLegReferenceRate")
_CURRENCY_KEYS = ("NotionalCurrency", "OtherNotionalCurrency")
_NAMED = ("rate", "inflation", "equity_index", "credit_index", "price", "proprietary", "security")
_CLASS_OF = {"equity_index": "equity", "credit_index": "credit", "price": "commodity"}
_TENORS = {"DAYS": (1, 7, 28, 91), "WEEK": (1, 2, 4), "MNTH": (1, 2, 3, 4, 5, 6, 9, 12)}


@dataclass
class Subject:
    """One reading. Where a name has several meanings, each makes one."""

    sketch: Sketch
    senses: set[str] = field(default_factory=set)
    hints: set[str] = field(default_factory=set)
    """Senses that count for a product, and never against one."""
    gives: dict[int, set[str]] = field(default_factory=dict)
    """The keys that each mention has given, by its place."""
    spelled: set[str] = field(default_factory=set)
    """The currencies that are typed as the start of a rate's name."""
    doubt: float = 0
    is_by_name: bool = False
    """Whether the ISIN is that of a company's share, which is no bond's."""

    def state(self, mention: Mention, **values: object) -> None:
        fresh = {key: value for key, value in values.items() if key not in self.sketch.values}
        self.sketch.state(**fresh)
        agreed = {key for key, value in values.items() if self.sketch.values[key] == value}
        self.gives.setdefault(mention.at, set()).update(agreed)


def subjects(mentions: Sequence[Mention], codesets: Codesets) -> Iterator[Subject]:
    senses = {sense for each in mentions for sense in each.senses}
    classes = {_CLASS_OF.get(each.kind) for each in mentions} | senses
    is_financed = classes & {"equity", "credit", "commodity", "total_return"}
    if is_financed and "multi_asset" not in senses:  # the rate is that of the other leg
        mentions = [each for each in mentions if each.kind != "rate"]
    currencies = [
        (each, code) for each in mentions if each.kind == "currency" for code in each.found
    ]
    named = [each for each in mentions if each.kind in _NAMED][:3]
    choices = [_choices(each, [code for _, code in currencies]) for each in named]
    readings = sorted(islice(product(*choices), 100), key=lambda x: sum(doubt for _, doubt in x))
    for reading in readings[:_MOST_READINGS]:
        subject = Subject(Sketch(None), set(senses), doubt=sum(doubt for _, doubt in reading))
        chosen = [(each, value) for each, (value, _) in zip(named, reading, strict=True)]
        _underliers(subject, chosen, mentions, codesets)
        for each in sorted(mentions, key=lambda each: -len(each.values)):
            subject.state(each, **_agreeing(each, subject))
        _currencies(subject, currencies)
        yield subject


def _agreeing(mention: Mention, subject: Subject) -> dict[str, object]:
    """A commodity's levels go together, or not at all."""
    held = subject.sketch.values
    if "BaseProduct" in mention.values and "BaseProduct" in held:
        if all(held.get(key) == value for key, value in mention.values.items()):
            return dict(mention.values)
        return {f"Other{key}": x for key, x in mention.values.items() if "basis" in subject.senses}
    return dict(mention.values)


def _choices(mention: Mention, currencies: Sequence[str]) -> list[tuple[str, float]]:
    """Each meaning, and how much less likely it is than the usual one."""
    if mention.kind == "security":
        return [(each.isin, 0) for each in mention.found]
    if mention.kind != "rate":
        return [(value, 0.01 * at) for at, value in enumerate(mention.found)]

    def doubt(rate: str) -> float:
        is_foreign = currencies and not any(benchmarks.is_in(rate, each) for each in currencies)
        if all(map(benchmarks.is_overnight, mention.found)) and len(mention.found) > 1:
            return bool(is_foreign) + 0.1 * (not benchmarks.is_compounded(rate))
        is_plain = rate[4:] == benchmarks.stem(rate)
        return bool(is_foreign) + 0.1 * (not is_plain) + 0.2 * benchmarks.is_compounded(rate)

    rates = sorted(mention.found, key=lambda x: (not x.startswith("USD"), "OIS C" not in x))
    return [(rate, doubt(rate)) for rate in rates]


def _underliers(
    subject: Subject,
    chosen: Sequence[tuple[Mention, str]],
    mentions: Sequence[Mention],
    codesets: Codesets,
) -> None:
    sketch = subject.sketch
    rates = [(each, value) for each, value in chosen if each.kind in ("rate", "inflation")]
    _rates(subject, sorted(rates, key=lambda x: x[0].kind != "inflation")[:2], mentions)
    for mention, value in chosen:
        if mention.kind == "equity_index":
            _equity_index(subject, mention, value, codesets)
        elif mention.kind == "credit_index":
            _credit_index(subject, mention, value, mentions)
        elif mention.kind == "price":
            _price(subject, mention, value)
        elif mention.kind == "proprietary":
            subject.senses.add("index")
            subject.state(mention, **{PROPRIETARY: value})
        elif mention.kind == "security":
            subject.senses.add("single")
            subject.state(mention, **{ISIN: value})
            subject.is_by_name = mention.found[0].by in ("name_key", "ticker", "ric")
            subject.hints |= {"equity"} if subject.is_by_name else set()
        if sketch.values.get(ISIN) == value or len(mention.found) > 1:
            for key in subject.gives.get(mention.at, ()):
                name = next((x.name for x in mention.found if getattr(x, "isin", "") == value), "")
                of = "one of several meanings" if len(mention.found) > 1 else "the ISIN"
                sketch.assumed[key] = (
                    f"It is {of} of “{mention.text}”{f' ({name})' if name else ''}."
                )
    for each in mentions:
        if each.kind == "isin" and each.found[0] in codesets.index_names:
            _equity_index(subject, each, codesets.index_names[each.found[0]], codesets)
        elif each.kind in ("isin", "lei"):
            subject.senses |= {"single"} if each.kind == "isin" else {"single", "credit"}
            subject.hints.add("equity")
            subject.state(each, **{ISIN if each.kind == "isin" else LEI: each.found[0]})
        elif each.kind == "upi":
            subject.state(each, UnderlyingInstrumentUPI=each.found[0])
        elif each.kind == "country" and "credit" in subject.senses and INDEX not in sketch.values:
            subject.senses.add("sovereign")
    if sum(each.kind in ("security", "equity_index") for each, _ in chosen) > 1:
        subject.senses.add("basket")


def _equity_index(subject: Subject, mention: Mention, name: str, codesets: Codesets) -> None:
    subject.senses |= {"equity", "index"}
    if isin := codesets.index_isins.get(name):
        subject.state(mention, **{ISIN: isin})
    else:
        subject.state(mention, **{INDEX: name})
        subject.sketch.ask(f"The list has no ISIN for {name}. An admin can add it.", ISIN)


def _credit_index(
    subject: Subject, mention: Mention, name: str, mentions: Sequence[Mention]
) -> None:
    subject.senses |= {"credit", "index"}
    subject.hints |= {"total_return"} if name.startswith("IBOXX") else set()
    subject.state(mention, **{INDEX: name})
    for each in mentions:
        if each.kind == "number" and each.at == mention.end and len(each.text) < 4:
            subject.state(each, UnderlyingCreditIndexSeries=int(each.text))
        elif each.kind == "term" and each.found and each.found[0][1] == "YEAR":
            subject.state(each, **term(INDEX, *each.found[0]))


def _price(subject: Subject, mention: Mention, name: str) -> None:
    is_second = subject.sketch.values.get("ReferenceRate", name) != name
    prefix = "Other" if is_second else ""
    subject.senses |= {"commodity", "basis"} if is_second else {"commodity"}
    subject.state(mention, **{f"{prefix}ReferenceRate": name})
    words = [folded(word) for word in name.replace("-", " ").replace("/", " ").split()]
    keys = [*map("".join, pairwise(words)), *words, folded(mention.text)]
    known = [vocabulary.MEANINGS[key].values for key in keys if key in vocabulary.MEANINGS]
    if levels := max((x for x in known if "BaseProduct" in x), key=len, default=None):
        why = f"It is the usual class of {name} in RTS 23."
        subject.sketch.assume(why, **{prefix + key: code for key, code in levels.items()})


def _rates(subject: Subject, rates: list[tuple[Mention, str]], mentions: Sequence[Mention]) -> None:
    tenors = [
        (each, tenor)
        for each in mentions
        if each.kind == "term"
        for tenor in each.found
        if tenor[0] in _TENORS.get(tenor[1], ()) or "fra" in subject.senses
    ]
    with_terms = [each for each in rates if not benchmarks.is_overnight(each[1])]
    if len(rates) == len(with_terms) == 1 and "basis" in subject.senses and len(tenors) > 1:
        rates = with_terms = rates * 2  # one rate, in two tenors
    for key, (mention, rate) in zip(_RATE_KEYS, rates, strict=False):
        is_overnight = benchmarks.is_overnight(rate)
        subject.senses |= {"rates", "inflation" if mention.kind == "inflation" else "floating"}
        subject.senses |= {"overnight"} if is_overnight else set()
        subject.state(mention, **{key: rate})
        subject.spelled.add(mention.text[:3].upper())
        if tenors and not is_overnight:
            is_in_order = len(tenors) == len(with_terms) > 1
            nearest = min(
                tenors,
                key=lambda x: min(abs(x[0].at - mention.end), abs(x[0].end - mention.at) + 0.5),
            )
            tenors.remove(taken := tenors[0] if is_in_order else nearest)
            subject.state(taken[0], **term(key, *taken[1]))
    subject.senses |= {"basis"} if len(rates) == 2 else set()
    subject.hints |= {"one_rate"} if len(rates) == 1 and "basis" not in subject.senses else set()


def _currencies(subject: Subject, stated: Sequence[tuple[Mention, str]]) -> None:
    sketch = subject.sketch
    if any(code == "CNH" for _, code in stated):
        subject.hints.add("offshore")
        sketch.assume(
            "Offshore yuan (CNH) is CNY, settled in Hong Kong.", PlaceofSettlement="Hong Kong"
        )
    codes = {"CNY" if code == "CNH" else code: mention for mention, code in reversed(stated)}
    given = list(dict.fromkeys("CNY" if code == "CNH" else code for _, code in stated))
    is_rates = "rates" in subject.senses
    rates = [sketch.values[key] for key in _RATE_KEYS if key in sketch.values and is_rates]
    of_rates = list(dict.fromkeys(filter(None, map(benchmarks.currency_of, rates))))
    # Each rate's currency takes its leg's place, unless the words name just one other.
    is_quanto = len(given) == 1 and len(of_rates) == 1 and "cross_currency" not in subject.senses
    order = given if is_quanto else list(dict.fromkeys([*of_rates, *given]))
    for key, code in zip([*_CURRENCY_KEYS, "SettlementCurrency"], order, strict=False):
        if code in codes:
            subject.state(codes[code], **{key: code})
        elif code in subject.spelled:
            sketch.state(**{key: code})
        else:
            sketch.assume("It is the currency of the rate.", **{key: code})
    if len(order) > 1:
        subject.senses |= {"pair", "cross_currency"} if is_rates else {"pair"}
        subject.hints |= set() if is_rates else {"fx"}
    if "offshore" in subject.hints and not is_rates and len(order) > 1:
        subject.senses |= {"offshore"}
        subject.hints.add("exotic")
