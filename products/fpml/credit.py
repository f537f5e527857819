"""Credit default swaps, and options on them."""

import re
from collections.abc import Sequence
from functools import lru_cache

from products.catalogue import CATALOGUE
from products.drafts.sketch import INDEX, LEI, Sketch, term
from products.engine.attributes import Choice, whole_number
from products.engine.faults import folded, quoted
from products.engine.reference import Codesets
from products.fpml import elements
from products.fpml.elements import Element, Reader, Unmapped, choose, first, has, text_at, text_of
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
_JUNIOR = ("SubUpperTier2", "SubTier1")
_OBLIGATIONS = ("bond", "convertibleBond", "mortgage", "loan")
_INDEX_FAMILY = re.compile(r"\b(itraxx|[lm]?cdx\W(na|em|ig|hy)|cmbx\Wna|abx\Whe)", re.IGNORECASE)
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
    is_cash, is_physical = (has(element, f"{kind}SettlementTerms") for kind in ("cash", "physical"))
    delivery = "Or".join(["Cash"] * is_cash + ["Physical"] * is_physical)
    elements.read_delivery(sketch, delivery or text_at(element, "settlementType"))
    entity = text_at(element, "generalTerms/referenceInformation/referenceEntity/entityName")
    if (index := element.find("generalTerms/indexReferenceInformation")) is not None:
        read_index(sketch, text_at(index, "indexName"), codesets, index)
        sketch.product = _SWAP + ("Index_Tranche" if has(index, "tranche") else "Index")
        if "totalreturnswap" in hints or "IBOXX" in sketch.values.get(INDEX, "").upper():
            why = "It is on a total-return index."
            choose(sketch, f"{_SWAP}Total_Return_Swap", why, sketch.product)
    elif has(element, "generalTerms/basketReferenceInformation"):
        sketch.product = f"{_SWAP}Non_Standard"
        sketch.state(
            UnderlierCharacteristic="Basket",
            UnderlyingAssetType="Basket",
            ReturnorPayoutTrigger="Credit Default",
        )
    elif _INDEX_FAMILY.search(entity):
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
        number = whole_number(text_at(stated, tag) or named.get(key) or "")
        sketch.state(**{f"UnderlyingCreditIndex{key.title()}": number})
    if named.get("years"):
        sketch.state(**term(INDEX, int(numbers["years"]), "YEAR"))
    sketch.ask(
        "FpML has no field for it. Give the tenor that is quoted, such as 5Y.", f"{INDEX}TermValue"
    )


def _alike(name: str, has_dash: bool, codesets: Codesets) -> list[str]:
    """A last dash counts: BBB- is not BBB."""
    indices, key = codesets["CreditIndex"], folded(name)
    alike = [x for x in indices.active if x.endswith("-") == has_dash and _folded(x) == key]
    return alike or indices.meanings(name + "-" * has_dash)


def read_obligation(sketch: Sketch, obligation: Element | None, codesets: Codesets) -> bool:
    seniority = "" if obligation is None else text_at(obligation, "seniority")
    sketch.state(DebtSeniority=_SENIORITIES.get(seniority))
    if seniority in _JUNIOR:
        sketch.assume(f"{seniority} ranks below other subordinated debt.", DebtSeniority="JUND")
    return elements.read_security(sketch, obligation, codesets)


def single_name(sketch: Sketch, element: Element, hints: Sequence[str], codesets: Codesets) -> None:
    holders = ("generalTerms//referenceObligation", "underlyer")
    obligation = first(element, *(f"{holder}/{x}" for holder in holders for x in _OBLIGATIONS))
    if not read_obligation(sketch, obligation, codesets):
        for code in map(text_of, element.iterfind(".//referenceEntity/entityId")):
            if re.fullmatch(lei.PATTERN, code) and not lei.check_problem(code):
                sketch.state(**{LEI: code})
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


def _specify(sketch: Sketch, key: str) -> None:
    use_case, specification = _SPECIFICATIONS[key]
    sketch.product, sketch.also = _SWAP + use_case, []
    sketch.assumed.pop("product", None)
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
        values = {"UnderlyingAssetType": "Basket", "ReturnorPayoutTrigger": "Total Return"}
        return Sketch(f"{_SWAP}Non_Standard", values | {"UnderlierCharacteristic": "Basket"})
    sketch = Sketch(f"{_SWAP}Total_Return_Swap")
    for asset in assets:
        if asset.tag == "index":
            read_index(sketch, text_at(asset, "description", "instrumentId"), codesets, asset)
        else:
            read_obligation(sketch, asset, codesets)
    return sketch


def option(element: Element, codesets: Codesets) -> Sketch:
    hints = elements.taxonomy(element)
    if (inner := element.find("creditDefaultSwap")) is None:
        if "swaptions" not in hints:
            raise Unmapped("it has no creditDefaultSwap.")
        inner = Element("creditDefaultSwap")
    underlying = swap(inner, codesets, hints)
    is_index = has(inner, ".//indexReferenceInformation") or "Index" in str(underlying.product)
    kind = "Index" if is_index else "Single_Name"
    sketch = Sketch(f"Credit.Option.{kind}_Swaption", swap=underlying)
    if has(inner, ".//basketReferenceInformation"):
        sketch = Sketch(None, {"UnderlierCharacteristic": "Basket", "UnderlyingAssetType": "Swaps"})
        choose(sketch, "Credit.Option.Non_Standard", "Its swap is on a basket.")
    elements.read_option(sketch, element)
    if text_at(element, "optionType").lower() in ("call", "put"):
        del sketch.values["OptionType"]
        why = "Call and Put may be on the credit or on its protection. A payer is CALL."
        sketch.ask(why, "OptionType")
    sketch.state(ValuationMethodorTrigger="Vanilla")  # a knock-out on default is part of the form
    elements.read_delivery(sketch, text_at(element, "settlementType"))
    return sketch


READERS: dict[str, Reader] = {"creditDefaultSwap": swap, "creditDefaultSwapOption": option}
