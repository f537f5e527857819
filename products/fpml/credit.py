"""Credit default swaps, and options on them."""

import re
from collections.abc import Sequence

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
    "SubUpperTier2": "JUND",
    "SubTier1": "JUND",
}
_PUBLISHER = re.compile(r"^(dow jones|dj|markit|ihs markit)\W*", re.IGNORECASE)
_NUMBERS = re.compile(
    r"(\W*(series\W*|s)?(?P<series>\d{1,3})(?![\dy]))?(\W*(version|v)\W*(?P<version>\d{1,3}))?"
    r"(\W*(?P<years>\d{1,2})\s*y(ears?|r)?)?\W*$",
    re.IGNORECASE,
)


def swap(element: Element, codesets: Codesets) -> Sketch:
    sketch, terms = Sketch(None), element.find("generalTerms")
    if terms is None:
        raise Unmapped("it has no generalTerms.")
    is_cash, is_physical = (has(element, f"{kind}SettlementTerms") for kind in ("cash", "physical"))
    elements.read_delivery(sketch, "Or".join(["Cash"] * is_cash + ["Physical"] * is_physical))
    if (index := terms.find("indexReferenceInformation")) is not None:
        _index(sketch, text_at(index, "indexName"), codesets, index)
        sketch.product = _SWAP + ("Index_Tranche" if has(index, "tranche") else "Index")
        if "totalreturnswap" in elements.taxonomy(element) or "IBOXX" in sketch.values.get(
            INDEX, ""
        ):
            choose(
                sketch,
                f"{_SWAP}Total_Return_Swap",
                "It is on a total-return index.",
                sketch.product,
            )
    elif has(terms, "basketReferenceInformation"):
        sketch.product = f"{_SWAP}Non_Standard"
        sketch.state(
            UnderlierCharacteristic="Basket",
            UnderlyingAssetType="Basket",
            ReturnorPayoutTrigger="Credit Default",
        )
    else:
        _single_name(sketch, element, terms, codesets)
    return sketch


def _index(sketch: Sketch, name: str, codesets: Codesets, stated: Element) -> None:
    """The name may have its publisher before it, and its series, version and tenor after."""
    indices, numbers = codesets["CreditIndex"], _NUMBERS.search(name)
    assert numbers, "every part of it is optional"
    bare = _PUBLISHER.sub("", name[: numbers.start()])
    exact = [x for text in (name, bare) if (x := indices.spelling(text)) in indices.active]
    dash = name[numbers.start() :].startswith("-") and not numbers[0][1:2].isalnum()
    alike = [x for x in indices.active if folded(x) == folded(bare) and x.endswith("-") == dash]
    found = exact[:1] if exact and not dash else alike or indices.meanings(bare)
    if len(found) == 1:
        sketch.state(**{INDEX: found[0]})
    elif name:
        sketch.ask(
            f"The trade gives {quoted(name)}, which is not in the list of credit indices.", INDEX
        )
    for key, tag in (("series", "indexSeries"), ("version", "indexAnnexVersion")):
        number = whole_number(text_at(stated, tag) or numbers[key] or "")
        sketch.state(**{f"UnderlyingCreditIndex{key.title()}": number})
    if numbers["years"]:
        sketch.state(**term(INDEX, int(numbers["years"]), "YEAR"))
    sketch.ask(
        "FpML has no field for it. Give the tenor that is quoted, such as 5Y.", f"{INDEX}TermValue"
    )


def _single_name(sketch: Sketch, element: Element, terms: Element, codesets: Codesets) -> None:
    obligation = first(
        terms,
        *(f".//referenceObligation/{x}" for x in ("bond", "convertibleBond", "mortgage", "loan")),
    )
    if not elements.read_security(sketch, obligation, codesets):
        for code in map(text_of, terms.iterfind("referenceInformation/referenceEntity/entityId")):
            if re.fullmatch(lei.PATTERN, code) and not lei.check_problem(code):
                sketch.state(**{LEI: code})
    if obligation is not None:
        sketch.state(DebtSeniority=_SENIORITIES.get(text_at(obligation, "seniority")))
    hints = elements.taxonomy(element)
    kind = "" if obligation is None else obligation.tag
    if kind == "mortgage" or "abs" in hints:
        sketch.product = f"{_SWAP}ABS"
    elif kind == "loan" or "loans" in hints or has(terms, "referenceInformation/securedList"):
        sketch.product = f"{_SWAP}Loan"
    elif hints[-1] in _SPECIFICATIONS:
        _specify(sketch, hints[-1])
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
            _index(sketch, text_at(asset, "description", "instrumentId"), codesets, asset)
        else:
            elements.read_security(sketch, asset, codesets)
    return sketch


def option(element: Element, codesets: Codesets) -> Sketch:
    if (inner := element.find("creditDefaultSwap")) is None:
        raise Unmapped("it has no creditDefaultSwap.")
    kind = "Index" if has(inner, ".//indexReferenceInformation") else "Single_Name"
    sketch = Sketch(f"Credit.Option.{kind}_Swaption", swap=swap(inner, codesets))
    elements.read_option(sketch, element)
    if text_at(element, "optionType") in ("Call", "Put"):
        del sketch.values["OptionType"]
        why = "Call and Put may be on the credit or on its protection. A payer is CALL."
        sketch.ask(why, "OptionType")
    sketch.state(ValuationMethodorTrigger="Vanilla")  # a knock-out on default is part of the form
    elements.read_delivery(sketch, text_at(element, "settlementType"))
    return sketch


READERS: dict[str, Reader] = {"creditDefaultSwap": swap, "creditDefaultSwapOption": option}
