"""What a trade's words say that it is written on: the senses and the values of each reading."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, product

from products.drafts.sketch import INDEX, ISIN, LEI, PROPRIETARY, Sketch, term
from products.engine.faults import folded
from products.engine.reference import Codesets
from products.standards import benchmarks
from products.words import currencies, legs, vocabulary
from products.words.mention import NAMED, RATES, Mention
from products.words.subject import Subject

_MOST_READINGS = 4
_LAST_SERIES = 60  # a higher number beside an index is a price or a spread
_INDEX_TERMS = [(years, "YEAR") for years in (5, 3, 7, 10, 1, 2)]
_ONE_OF = ("OptionType", "OptionExerciseStyle", "DeliveryType", "NotionalSchedule", "DebtSeniority")


def subjects(mentions: Sequence[Mention], codesets: Codesets) -> Iterator[Subject]:
    senses = {sense for each in mentions for sense in each.senses}
    codes = [code for each in mentions if each.kind == "currency" for code in each.found]
    named = [each for each in mentions if each.kind in NAMED][:3]
    choices = [_choices(each, codes, senses) for each in named]
    readings = sorted(islice(product(*choices), 100), key=lambda x: sum(doubt for _, doubt in x))
    for reading in readings[:_MOST_READINGS]:
        subject = Subject(Sketch(None), set(senses), doubt=sum(doubt for _, doubt in reading))
        chosen = [(each, value) for each, (value, _) in zip(named, reading, strict=True)]
        _underliers(subject, chosen, mentions, codesets)
        for each in sorted(mentions, key=lambda each: -len(each.values)):
            subject.state(each, **_agreeing(each, subject))
        _contradictions(subject, mentions)
        currencies.state(subject, mentions)
        _hints(subject, mentions)
        yield subject


def _contradictions(subject: Subject, mentions: Sequence[Mention]) -> None:
    values = subject.sketch.values
    for key in _ONE_OF:
        said = {each.values[key]: each.text for each in mentions if key in each.values}
        if len(said) > 1:
            del values[key]
            subject.sketch.ask(f"The words have both “{'” and “'.join(said.values())}”.", key)
    methods = {each.values.get("ValuationMethodorTrigger") for each in mentions}
    if {"Digital (Binary)", "Barrier"} <= methods or "Digital Barrier" in methods:
        values["ValuationMethodorTrigger"] = "Digital Barrier"
    elif len(special := methods - {None, "Vanilla"}) == 1:  # "a vanilla with a knock-out"
        values["ValuationMethodorTrigger"] = special.pop()
        subject.senses.discard("vanilla")


def _hints(subject: Subject, mentions: Sequence[Mention]) -> None:
    """What is likeliest, where the words name no instrument or no class."""
    senses, keys = subject.senses, {each.key for each in mentions}
    if not senses.intersection(vocabulary.INSTRUMENTS):
        if keys & {"strike", "premium"} and not senses & {"variance", "volatility"}:
            subject.hints.add("option")
        elif "fx" in subject.hints:
            subject.hints.add("forward")
    has_currency = "NotionalCurrency" in subject.sketch.values and "pair" not in senses
    is_open = not (senses | subject.hints) & vocabulary.CLASSES.keys()
    if is_open and ("swaption" in senses or (has_currency and senses & {"swap", "fixed"})):
        subject.hints.add("rates")


def _agreeing(mention: Mention, subject: Subject) -> dict[str, object]:
    """A commodity's levels go together, or not at all."""
    held = subject.sketch.values
    if "BaseProduct" in mention.values and "BaseProduct" in held:
        if all(held.get(key) == value for key, value in mention.values.items()):
            return dict(mention.values)
        return {f"Other{key}": x for key, x in mention.values.items() if "basis" in subject.senses}
    return dict(mention.values)


def _choices(mention: Mention, codes: Sequence[str], senses: set[str]) -> list[tuple[str, float]]:
    """Each meaning, and how much less likely it is than the usual one."""
    if mention.kind == "security":
        return [(each.isin, 0) for each in mention.found]
    if mention.kind != "rate":
        return [(value, 0.01 * at) for at, value in enumerate(mention.found)]

    def doubt(rate: str) -> float:
        is_foreign = codes and not any(benchmarks.is_in(rate, each) for each in codes)
        if all(map(benchmarks.is_overnight, mention.found)) and len(mention.found) > 1:
            return bool(is_foreign) + 0.1 * (not benchmarks.is_compounded(rate))
        is_plain = rate[4:] == benchmarks.stem(rate)
        return bool(is_foreign) + 0.1 * (not is_plain) + 0.2 * benchmarks.is_compounded(rate)

    rates = sorted(mention.found, key=lambda x: (not x.startswith("USD"), "OIS C" not in x))
    if "overnight" not in senses:  # STIBOR has a compounded form, which is seldom meant
        rates = [each for each in rates if not benchmarks.is_overnight(each)] or rates
    return [(rate, doubt(rate)) for rate in rates]


def _underliers(
    subject: Subject,
    chosen: Sequence[tuple[Mention, str]],
    mentions: Sequence[Mention],
    codesets: Codesets,
) -> None:
    sketch = subject.sketch
    rates = [(each, value) for each, value in chosen if each.kind in RATES]
    legs.state(subject, sorted(rates, key=lambda x: x[0].kind != "inflation")[:2], mentions)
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
        if (sketch.values.get(ISIN) == value or len(mention.found) > 1) and not mention.guess:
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
    terms = [x for x in mentions if x.kind == "term" and x.found[0] in _INDEX_TERMS]
    for each in sorted(terms, key=lambda x: _INDEX_TERMS.index(x.found[0]))[:1]:
        subject.state(each, **term(INDEX, *each.found[0]))
    is_numbered = any("UnderlyingCreditIndexSeries" in each.values for each in mentions)
    for each in () if is_numbered else mentions:
        is_beside = each.kind == "number" and each.at == mention.end and len(each.text) < 3
        is_quote = each.precedes("strike|payer|receiver|call|put|/") and mention.after[:1] == " "
        if is_beside and int(each.text) <= _LAST_SERIES:
            each.guess = "It is taken for the series, and not for a strike." * is_quote
            subject.state(each, UnderlyingCreditIndexSeries=int(each.text))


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
