"""Random valid requests for any product, and other spellings of them."""

from copy import deepcopy

from codesets import snapshot
from products import services
from products.catalogue import CATALOGUE
from products.engine.attributes import Choice, Code, Identifier, Integer, RegisteredProduct, Source
from products.engine.faults import Refused
from products.engine.sections import Sections
from products.engine.structures import Group, OneOf, Taxonomy
from products.identity.reference import reference_for
from tests.support import samples


def swap_for(family, asset_type="Index"):
    """The UPI of a Credit or Commodities swap, which is issued if need be."""
    credit = {"Single Name": samples.corporate_cds(), "Index": samples.index_cds()}
    credit["Index Tranche"] = samples.index_cds(use_case="Index_Tranche")
    request = credit[asset_type] if family == "Credit.Swap" else samples.commodity_swap()
    return services.answer(request, create=True, actor="test").record.upi


def valid_request(product, rng, swap_upi=None):
    reference = reference_for(snapshot.current())
    identifiers = {
        "ISIN": [samples.SHARE, samples.KOSPI_ISIN, samples.numbered_isin(1)],
        "LEI": [samples.LEI],
        "UPI": [swap_upi],
    }

    def value(attribute):
        match attribute:
            case Source():
                return attribute.name
            case Choice():
                return rng.choice(attribute.options)
            case Code():
                return rng.choice(list(reference.codesets[attribute.codeset].active))
            case Integer(only_value=None):
                return rng.choice([1, 3, 7, 12, 30, attribute.minimum, attribute.maximum])
            case Integer():
                return attribute.minimum
            case RegisteredProduct() if attribute.family != "Rates.Swap":
                return swap_for(attribute.family, rng.choice(attribute.asset_types or ["Index"]))
            case Identifier():
                return rng.choice(identifiers[attribute.kind])
            case Taxonomy():
                tree = reference.codesets[attribute.codeset]
                leaves = [path for path in tree.active if not tree.children(path)]
                return Taxonomy.nest(rng.choice(leaves).split("/"))
            case Sections():
                return members(attribute.sections)
            case Group():
                return members(attribute.attributes)
            case OneOf():
                return members(rng.choice(attribute.branches))

    def members(attributes):
        given = {}
        for each in attributes:
            if isinstance(each, Taxonomy) and each.classifies_basket:
                is_given = each.goes_with in given
            elif isinstance(each, Taxonomy) and each.goes_with:
                is_given = "Basket" not in given.get(each.goes_with, samples.BASKET)
            else:
                is_given = each.required or rng.random() < 0.6
            if is_given:
                given[each.key] = value(each)
        return given

    for _ in range(1000):
        request = {"Header": dict(product.header), "Attributes": members(product.attributes)}
        try:
            if not CATALOGUE.evaluate(request, reference).obstacles:
                return request
        except Refused:
            continue
    raise AssertionError(f"found no valid request for {product.name}")


_LATER_SOURCES = {"ESMA": "EQIDX", "MRKT": "CRIDX", "ISDA": "COMM", "INDX": "COIDX"}
_UNFOLDED = {"WEEK": (7, "DAYS"), "YEAR": (12, "MNTH")}
_OPPOSITES = {"CALL": "PUTO", "PUTO": "CALL", "OPTL": "OPTL"}


def respelled(given, rng):
    """With keys shuffled, terms unfolded, sources renamed and KOSPI 200 given by its ISIN."""
    if not isinstance(given, dict):
        return given
    given = {key: respelled(value, rng) for key, value in given.items()}
    if given.get("UnderlierID") == "KOSPI 200":
        given |= samples.by("ISIN", samples.KOSPI_ISIN)
    for key, value in list(given.items()):
        if key.endswith("IDSource"):
            given[key] = _LATER_SOURCES.get(value, value)
        elif key.endswith("TermUnit") and value in _UNFOLDED:
            (factor, unit), value_key = _UNFOLDED[value], key.replace("Unit", "Value")
            if abs(given[value_key] * factor) <= 999:
                given |= {key: unit, value_key: given[value_key] * factor}
    return dict(rng.sample(list(given.items()), len(given)))


def mirrored(request):
    """With its legs and currencies the other way round, wherever that is the same product."""
    request = deepcopy(request)
    attributes = request["Attributes"]
    classes = attributes.get("UnderlyingAssetClass") or {
        request["Header"]["AssetClass"]: attributes
    }
    for asset_class, given in classes.items():
        if asset_class == "Foreign_Exchange":
            _exchange(given, "UnderlierID", "OtherUnderlierID")
            if "OptionType" in given and given["UnderlierID"] != given["OtherUnderlierID"]:
                given["OptionType"] = _OPPOSITES[given["OptionType"]]
        elif asset_class == "Rates":
            _mirror_rates(given)
        elif asset_class == "Commodities":
            _mirror_commodities(given)
    return request


def _exchange(given, first, second):
    if second in given:
        given[first], given[second] = given[second], given[first]


def _prefixed(leg, prefix):
    return leg if "Basket" in leg else {prefix + key: value for key, value in leg.items()}


def _unprefixed(leg, prefix):
    return {key.removeprefix(prefix): value for key, value in leg.items()}


def _has_equal_terms(first, second):
    """The CRF keeps one rate's 30 DAYS and 1 MNTH as given, so their order matters."""
    days = {"DAYS": 1, "WEEK": 7, "MNTH": 30, "YEAR": 365}
    if "Basket" in first or first["UnderlierID"] != second.get("UnderlierID"):
        return False
    lengths = {
        x["ReferenceRateTermValue"] * days[x["ReferenceRateTermUnit"]] for x in (first, second)
    }
    return len(lengths) == 1


def _mirror_rates(given):
    _exchange(given, "NotionalCurrency", "OtherNotionalCurrency")
    is_cross = "OtherNotionalCurrency" in given
    if "OtherLegUnderlying" in given:
        first, second = given["Underlying"], _unprefixed(given["OtherLegUnderlying"], "OtherLeg")
        if is_cross or not _has_equal_terms(first, second):
            given |= {"Underlying": second, "OtherLegUnderlying": _prefixed(first, "OtherLeg")}
    elif "OtherLegUnderlierID" in given:
        second = _unprefixed({k: v for k, v in given.items() if "OtherLeg" in k}, "OtherLeg")
        if is_cross or not _has_equal_terms(given, second):
            for key in second:
                _exchange(given, key, f"OtherLeg{key}")


def _mirror_commodities(given):
    if "OtherUnderlierID" in given:
        _exchange(given, "UnderlierID", "OtherUnderlierID")
        _exchange(given, "BaseProduct", "OtherBaseProduct")
    first = given.get("Underlying", {}).get("UnderlierType", samples.BASKET)
    is_index = first.get("UnderlierIDSource", "ISDA") not in ("ISDA", "COMM")
    if "OtherUnderlying" not in given or is_index:
        return
    second = _unprefixed(given["OtherUnderlying"], "Other")
    given["Underlying"] = second if "Basket" in second else {"UnderlierType": second}
    given["OtherUnderlying"] = _prefixed(first, "Other")
    bases = given.pop("OtherBaseProduct", None), given.pop("BaseProduct", None)
    given |= {k: v for k, v in zip(("BaseProduct", "OtherBaseProduct"), bases, strict=True) if v}
    _exchange(given, "NotionalCurrency", "OtherNotionalCurrency")
