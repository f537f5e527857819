"""From a trade's words to the products that they may mean, the likeliest first."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import NamedTuple

from products.catalogue import CATALOGUE
from products.drafts import conventions
from products.drafts.placing import place
from products.drafts.sketch import INDEX, ISIN, Sketch
from products.engine.product import Product
from products.engine.reference import Reference
from products.words import context, habits
from products.words.interpreting import subjects
from products.words.mention import Mention
from products.words.subject import Subject
from products.words.vocabulary import CLASSES, INSTRUMENTS

# What a sense of the words adds where the product has it, and takes away where it does not.
_FITS, _CLASHES, _OTHER_CLASS, _HINTS = 2.0, 3.0, 6.0, 0.6
# What a product loses for each defining sense that the words lack.
_UNSAID, _UNSAID_KIND = 1.5, 0.4
_WITHIN = 5.5  # of the best. One that is further off is not offered.
_KINDS = {*CLASSES, *INSTRUMENTS}
_WEAK = {"floating", "vanilla", "pair", "fixed"}


class Ranked(NamedTuple):
    score: float
    sketch: Sketch


def ranked(mentions: Sequence[Mention], reference: Reference, family: str = "") -> list[Ranked]:
    """`family` is the start of the names of the products that may be meant, such as Rates.Swap."""
    mentions = context.settled(mentions)
    if not family and not context.is_a_trade(mentions):
        return []
    products = [each for each in CATALOGUE.values() if each.name.startswith(family)]
    scored = [
        (_score(product, subject, mentions, reference), product, subject)
        for subject in subjects(mentions, reference.codesets)
        for product in _contenders(products, subject, is_given=bool(family))
    ]
    scored.sort(key=lambda each: -round(each[0], 3))
    best = scored[0][0] if scored else 0
    return [
        Ranked(round(score, 3), _sketch(product, subject, mentions, reference))
        for score, product, subject in scored[:16]
        if score >= best - _WITHIN and (score > -1 or family)
    ]


def _contenders(
    products: Sequence[Product], subject: Subject, *, is_given: bool
) -> Iterator[Product]:
    classes = subject.senses & CLASSES.keys()
    for product in products:
        senses = product.guide.senses
        if (is_given or senses & (subject.senses | subject.hints)) and (
            not classes or classes & senses
        ):
            yield product


def _values_for(product: Product, subject: Subject) -> Sketch:
    sketch = Sketch(
        product.name,
        dict(subject.sketch.values),
        dict(subject.sketch.assumed),
        dict(subject.sketch.asked),
    )
    values = sketch.values
    if subject.is_by_name and product.asset_class not in ("Equity", "Other"):
        del values[ISIN]
        sketch.ask("A company's name leads to its share. Give its debt's ISIN, or its LEI.", ISIN)
    if product.use_case.endswith("CapFloor"):  # which record their rate as an index
        for key in [key for key in values if key.startswith("ReferenceRate")]:
            values[key.replace("ReferenceRate", INDEX)] = values[key]
            if key in sketch.assumed:
                sketch.assumed[key.replace("ReferenceRate", INDEX)] = sketch.assumed[key]
    if product.asset_class == "Other":
        values["UnderlyingAssetClass"] = [
            x for sense, x in CLASSES.items() if sense in subject.senses | subject.hints
        ]
    if product.use_case == "Non_Standard" and product.asset_class in ("Equity", "Credit"):
        single = "Single Stock" if product.asset_class == "Equity" else "Single Name"
        for sense, kind in (
            ("single", single),
            ("index", "Index"),
            ("future", "Futures"),
            ("basket", "Basket"),
        ):
            values |= {"UnderlyingAssetType": kind} if sense in subject.senses else {}
    return sketch


def _used(product: Product, sketch: Sketch, reference: Reference) -> tuple[set[str], int]:
    """The keys that the product takes or implies, and how many values its lists lack."""
    placed = place(product.attributes, sketch.values, reference)
    used = {key for key, value in sketch.values.items() if product.derived.get(key) == value}
    used |= placed.paths.keys()
    if product.use_case.endswith("CapFloor"):
        used |= {key.replace(INDEX, "ReferenceRate") for key in used}
    return used, placed.unlisted


def _score(
    product: Product, subject: Subject, mentions: Sequence[Mention], reference: Reference
) -> float:
    guide = product.guide
    used, unlisted = _used(product, _values_for(product, subject), reference)
    # A word such as "Asian" fits a product that has no sense for it, but takes its value.
    by_value = {
        sense
        for each in mentions
        if each.values and used & subject.gives.get(each.at, set())
        for sense in each.senses - _KINDS
    }
    score = -subject.doubt - _CLASHES * unlisted
    for sense in subject.senses:
        if sense in guide.senses:
            score += _FITS * (0.5 if sense in _WEAK else 1)
        elif sense in by_value:
            score += (_FITS - _HINTS) * (0.5 if sense in _WEAK else 1)
        else:
            score -= _OTHER_CLASS if sense in CLASSES else _CLASHES * (0.5 if sense in _WEAK else 1)
    for sense in guide.defining - subject.senses - subject.hints:
        score -= _UNSAID_KIND if sense in _KINDS else _UNSAID
    score += _HINTS * len((subject.hints - subject.senses) & guide.senses)
    # A word that gives only a value, such as "American", speaks for the products that take it.
    score += sum(
        _HINTS
        for each in mentions
        if each.values and not each.senses and used & subject.gives[each.at]
    )
    if "single" in guide.senses and any(x.kind == "unknown" for x in mentions):
        score += 0.1 + 0.05 * (product.asset_class == "Equity")  # perhaps a company
    return score


def _sketch(
    product: Product, subject: Subject, mentions: Sequence[Mention], reference: Reference
) -> Sketch:
    sketch = _values_for(product, subject)
    used = _used(product, sketch, reference)[0]
    if product.use_case.endswith("Swaption") and "UnderlyingInstrumentUPI" not in sketch.values:
        sketch.swap = _swap_of(product, subject, mentions, reference)
        used |= _used(CATALOGUE[str(sketch.swap.product)], sketch.swap, reference)[0]
    senses = product.guide.senses
    sketch.unused = [
        each.text
        for each in mentions
        if each.kind == "unlisted"
        or not (
            used & subject.gives.get(each.at, set())
            or each.senses & senses
            or each.kind == "repeat"
        )
    ]
    if why := _why_this(product, subject):
        sketch.assumed["product"] = why
    habits.apply(sketch, subject.senses, reference.codesets)
    conventions.apply(sketch)
    return sketch


def _why_this(product: Product, subject: Subject) -> str:
    """If the words leave the product itself to be guessed."""
    unsaid = product.guide.defining - subject.senses
    if "non_deliverable" in unsaid & subject.hints:
        return "One of its currencies is mostly traded as non-deliverable."
    if unsaid.intersection(INSTRUMENTS) and not subject.senses.intersection(INSTRUMENTS):
        return "The words do not say whether it is a swap, an option or a forward."
    return ""


def _swap_of(
    swaption: Product, subject: Subject, mentions: Sequence[Mention], reference: Reference
) -> Sketch:
    inner = deepcopy(subject)
    inner.senses = (subject.senses - {"option", "swaption"}) | {"swap"}
    inner.senses |= swaption.guide.defining & {"index"}
    inner.sketch.values.pop("DeliveryType", None)  # it is the option's
    inner.sketch.assumed.pop("DeliveryType", None)
    swaps = [x for x in CATALOGUE.values() if x.name.startswith(f"{swaption.asset_class}.Swap.")]
    best = max(swaps, key=lambda swap: round(_score(swap, inner, mentions, reference), 3))
    return _sketch(best, inner, mentions, reference)
