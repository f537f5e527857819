"""Credit default swaps, and options on them."""

import re
from collections.abc import Sequence
from functools import lru_cache

from products.catalogue import CATALOGUE
from products.drafts.doubts import PRODUCT
from products.drafts.sketch import INDEX, LEI, Sketch, term
from products.engine.attributes import ENTITIES, Choice, whole_number
from products.engine.faults import folded, quoted
from products.engine.reference import Codesets
from products.fpml import elements, values
from products.fpml.choices import call_a_guess, choose
from products.fpml.elements import (
    Element,
    Reader,
    Unmapped,
    every,
    first,
    has,
    take,
    text_at,
    text_of,
)
from products.standards import lei

_SWAP = "Credit.Swap."
_ISSUERS = {"Corporate": "Corporate", "Sovereign": "Sovereign", "Municipal": "Local"}
_SPECIFICATIONS = {
    folded(option): (use_case, option)
    for use_case in _ISSUERS
    for attribute in CATALOGUE[_SWAP + use_case].attributes
    if isinstance(attribute, Choice) and attribute.key == "ContractSpecification"
    for option in attribute.options
}
_SENIORITIES = {
    "Senior": "SNDB",
    "SeniorSec": "SNDB",
    "SeniorUnSec": "SNDB",
    "Subordinate": "SBOD",
    "SubLowerTier2": "SBOD",
    "SubTier3": "SBOD",
}
_PARTS_OF_A_BASKET = ("nthToDefault", "mthToDefault", "tranche")
_JUNIOR = ("SubUpperTier2", "SubTier1")
INDEX_FAMILY = re.compile(r"\b(itraxx|[lm]?cdx\W(na|em|ig|hy)|cmbx\Wna|abx\Whe)", re.IGNORECASE)
_folded = lru_cache(maxsize=8192)(folded)
_MATURITY = re.compile(r" \d\d?/\d{2,4}$")
_VINTAGE = re.compile(r"(?P<name>T?ABX\W.*?)[. ]?\d\d-\d\b.*", re.IGNORECASE | re.DOTALL)
_PUBLISHER = re.compile(r"^(dow jones|dj|markit|ihs markit)\W*", re.IGNORECASE)
_NUMBERS = re.compile(
    r"(?:(?<!\W)|\Z)"  # so that a run of punctuation is tried only from its start
    r"(\W*(series\W*|s)?(?P<series>\d{1,3})(?![\dy]))?(\W*(version|v)\W*(?P<version>\d{1,3}))?"
    r"(\W*(?P<years>\d{1,2})\s*y(ears?|r)?)?\W*$",
    re.IGNORECASE,
)


def swap(element: Element, codesets: Codesets, outer_hints: Sequence[str] = ()) -> Sketch:
    sketch, hints = Sketch(None), [*outer_hints, *elements.taxonomy(element)]
    is_cash, is_physical = (
        bool(every(element, f"{kind}SettlementTerms")) for kind in ("cash", "physical")
    )
    delivery = "Or".join(["Cash"] * is_cash + ["Physical"] * is_physical)
    values.read_delivery(sketch, delivery, text_at(element, "settlementType"))
    entity = text_at(element, "generalTerms/referenceInformation/referenceEntity/entityName")
    if (index := first(element, "generalTerms/indexReferenceInformation")) is not None:
        read_index(sketch, text_at(index, "indexName"), codesets, index)
        sketch.product = _SWAP + ("Index_Tranche" if has(index, "tranche") else "Index")
        if "totalreturnswap" in hints or "IBOXX" in sketch.values.get(INDEX, "").upper():
            why = "It is on a total-return index."
            choose(sketch, f"{_SWAP}Total_Return_Swap", why, sketch.product)
    elif has(element, "generalTerms/basketReferenceInformation"):
        sketch.product = f"{_SWAP}Non_Standard"
        # No other product is on a basket, whichever of its defaults are protected against.
        every(element, *(f"*/basketReferenceInformation/{x}" for x in _PARTS_OF_A_BASKET))
        sketch.state(
            UnderlierCharacteristic="Basket",
            UnderlyingAssetType="Basket",
            ReturnorPayoutTrigger="Credit Default",
        )
    elif INDEX_FAMILY.search(entity) and has(element, "generalTerms/referenceInformation"):
        read_index(sketch, entity, codesets, element)
        use_case = "Index_Tranche" if "indextranche" in hints else "Index"
        choose(sketch, _SWAP + use_case, "Its reference entity is an index.")
    elif not has(element, "generalTerms/referenceInformation") and (use_case := index_in(hints)):
        choose(sketch, _SWAP + use_case, "It gives no underlier, and its taxonomy says so.")
    else:
        single_name(sketch, element, hints, codesets)
    return sketch


def index_in(hints: Sequence[str]) -> str:
    """The use case of the index swap that a taxonomy names, if it does."""
    if "indextranche" in hints:
        return "Index_Tranche"
    return "Index" if {"index", "cdx", "itraxx", "mcdx"} & set(hints) else ""


def read_index(sketch: Sketch, name: str, codesets: Codesets, stated: Element) -> None:
    """The name may have its publisher before it, and its series, version and tenor after."""
    indices = codesets["CreditIndex"]
    name = _MATURITY.sub("", name)
    if vintage := _VINTAGE.fullmatch(name):  # 06-1 is a date, and not the series
        name = vintage["name"]
    is_listed = indices.spelling(name) in indices.active  # so its numbers are part of it
    numbers = _NUMBERS.search(name, len(name) if is_listed else 0)
    assert numbers, "every part of it is optional"
    bare = _PUBLISHER.sub("", name[: numbers.start()])
    exact = [x for text in (name, bare) if (x := indices.spelling(text)) in indices.active]
    dash = name[numbers.start() :].startswith("-") and not numbers[0][1:2].isalnum()
    found = exact[:1] if exact and not dash else _alike(bare, dash, codesets)
    if len(found) == 1:
        sketch.state(**{INDEX: found[0]})
    elif name:
        sketch.ask(
            f"The trade gives {quoted(name)}, which is not in the list of credit indices.", INDEX
        )
    named = numbers.groupdict() if found or not bare[-1:].isdigit() else {}  # as in a range, 3-7
    for key, tag in (("series", "indexSeries"), ("version", "indexAnnexVersion")):
        _read_number(sketch, key, text_at(stated, tag), named.get(key) or "")
    if named.get("years"):
        sketch.state(**term(INDEX, int(numbers["years"]), "YEAR"))
    sketch.ask(
        "FpML has no field for it. Give the tenor that is quoted, such as 5Y.", f"{INDEX}TermValue"
    )


def _read_number(sketch: Sketch, what: str, stated: str, named: str) -> None:
    """The index's series or version, from its own element and from the index's name."""
    key, number = f"UnderlyingCreditIndex{what.title()}", whole_number(stated or named)
    sketch.state(**{key: number})
    if named and number not in (None, int(named)):
        why = f"The index's name says {what} {int(named)}, and the trade's own field says {number}."
        call_a_guess(sketch, key, why)
        sketch.doubt(why, key, [str(number), str(int(named))])


def _alike(name: str, has_dash: bool, codesets: Codesets) -> list[str]:
    """A last dash counts: BBB- is not BBB."""
    indices, key = codesets["CreditIndex"], folded(name)
    alike = [x for x in indices.active if x.endswith("-") == has_dash and _folded(x) == key]
    return alike or indices.meanings(name + "-" * has_dash)


def read_obligation(sketch: Sketch, obligation: Element | None, codesets: Codesets) -> bool:
    seniority = "" if obligation is None else text_at(obligation, "seniority")
    sketch.state(DebtSeniority=_SENIORITIES.get(seniority))
    if seniority in _JUNIOR:
        sketch.guess(f"{seniority} ranks below other subordinated debt.", DebtSeniority="JUND")
    return values.read_security(sketch, obligation, codesets)


def single_name(sketch: Sketch, element: Element, hints: Sequence[str], codesets: Codesets) -> None:
    holders = ("generalTerms//referenceObligation", "underlyer")
    obligation = first(
        element, *(f"{holder}/{x}" for holder in holders for x in values.OBLIGATIONS)
    )
    if not read_obligation(sketch, obligation, codesets):
        _read_entity(sketch, element, codesets)
    kind = "" if obligation is None else obligation.tag
    is_secured = elements.is_true(element, "generalTerms/referenceInformation/securedList")
    if kind == "mortgage" or "abs" in hints:
        sketch.product = f"{_SWAP}ABS"
    elif kind == "loan" or "loans" in hints or is_secured:
        sketch.product = f"{_SWAP}Loan"
    elif specified := [x for x in hints if x in _SPECIFICATIONS]:
        _specify(sketch, specified[-1])
    elif named := [
        x for x in _ISSUERS if x.lower() in hints or (x == "Municipal" and "muni" in hints)
    ]:
        sketch.product = _SWAP + named[0]
    else:
        why = "It does not say what kind of entity it is on, and most are companies."
        choose(sketch, f"{_SWAP}Corporate", why, f"{_SWAP}Sovereign", f"{_SWAP}Municipal")


def _read_entity(sketch: Sketch, element: Element, codesets: Codesets) -> None:
    """Its LEI, from the trade or else by its name from the securities table."""
    codes = map(text_of, element.iterfind(".//referenceEntity/entityId"))
    given = [x for x in codes if re.fullmatch(lei.PATTERN, x) and not lei.check_problem(x)]
    name = text_at(element, ".//referenceEntity/entityName")
    if given:
        sketch.state(**{LEI: given[-1]})
        if len(set(given)) > 1:
            sketch.doubt("Its reference entity has several LEIs.", LEI)
    elif name and len(found := list(codesets.identifiers_named(name, ENTITIES))) == 1:
        sketch.assume(f"The securities table has this LEI for {quoted(name)}.", **{LEI: found[0]})


def _specify(sketch: Sketch, key: str) -> None:
    use_case, specification = _SPECIFICATIONS[key]
    earlier = sketch.values.get("ContractSpecification")
    is_open = PRODUCT in sketch.guessed or not sketch.product
    if earlier not in (None, specification) or not (is_open or sketch.product == _SWAP + use_case):
        message = f"Its matrix term is {specification}, and it is also reported otherwise."
        sketch.doubt(message, "ContractSpecification")
    sketch.product, sketch.also = _SWAP + use_case, []
    sketch.assumed.pop(PRODUCT, None)
    sketch.guessed.discard(PRODUCT)
    sketch.state(ContractSpecification=specification)


def add_specification(sketch: Sketch, trade: Element) -> None:
    """The settlement matrix is in the trade's documentation, outside its product."""
    single = sketch.swap or sketch
    if str(single.product).removeprefix(_SWAP) in _ISSUERS:
        confirmation = text_at(trade, "documentation/masterConfirmation/masterConfirmationType")
        if single.also and "Sovereign" in confirmation:
            why = "Its master confirmation is one for sovereigns."
            choose(single, f"{_SWAP}Sovereign", why, f"{_SWAP}Corporate")
        for key in map(folded, map(text_of, trade.iterfind(".//matrixTerm"))):
            if key in _SPECIFICATIONS:
                _specify(single, key)


def total_return(assets: Sequence[Element], codesets: Codesets) -> Sketch:
    if len(assets) > 1:
        basket = {"UnderlyingAssetType": "Basket", "ReturnorPayoutTrigger": "Total Return"}
        return Sketch(f"{_SWAP}Non_Standard", basket | {"UnderlierCharacteristic": "Basket"})
    sketch = Sketch(f"{_SWAP}Total_Return_Swap")
    for asset in assets:
        if asset.tag == "index":
            read_index(sketch, text_at(asset, "description", "instrumentId"), codesets, asset)
        else:
            read_obligation(sketch, asset, codesets)
    return sketch


def option(element: Element, codesets: Codesets) -> Sketch:
    hints = elements.taxonomy(element)
    if (inner := first(element, "creditDefaultSwap")) is None:
        if "swaptions" not in hints:
            raise Unmapped("it has no creditDefaultSwap.")
        inner = Element("creditDefaultSwap")
    underlying = swap(inner, codesets, hints)
    is_index = inner.find(".//indexReferenceInformation") is not None or "Index" in str(
        underlying.product
    )
    kind = "Index" if is_index else "Single_Name"
    sketch = Sketch(f"Credit.Option.{kind}_Swaption", swap=underlying)
    if has(inner, ".//basketReferenceInformation"):
        sketch = Sketch(None, {"UnderlierCharacteristic": "Basket", "UnderlyingAssetType": "Swaps"})
        choose(sketch, "Credit.Option.Non_Standard", "Its swap is on a basket.")
    values.read_option(sketch, element)
    if text_at(element, "optionType").lower() in ("call", "put"):
        del sketch.values["OptionType"]
        why = "Call and Put may be on the credit or on its protection. A payer is CALL."
        sketch.ask(why, "OptionType")
    sketch.state(ValuationMethodorTrigger="Vanilla")
    for knock in element.iterfind("feature/knock"):  # a knock-out on default is part of the form
        triggers = [x.tag for x in knock.iterfind("knockOut/trigger/*")]
        if len(knock) == 1 and triggers and all(x.startswith("creditEvents") for x in triggers):
            take(knock)
    values.read_delivery(sketch, text_at(element, "settlementType"))
    return sketch


READERS: dict[str, Reader] = {"creditDefaultSwap": swap, "creditDefaultSwapOption": option}
