"""The rules of the four Equity CRFs."""

from itertools import product

import pytest

from tests.support import samples
from tests.support.api import paths, upi_of
from tests.support.samples import KOSPI_ISIN, NIKKEI, SHARE, by, forward, index_swap, option

NO_MATCH = "Error: /Attributes/Underlying: instance failed to match exactly one schema (matched 0 out of {})"
NOT_PROPRIETARY = (
    "Error: Given Index/ices must be an existing and valid Equity or Multi-Asset Index"
)
SWAP_DELIVERIES = [
    ("CASH", "C", "Cash"),
    ("PHYS", "P", "Physical"),
    ("OPTL", "E", "Elect at Settlement"),
]


def derived(api, request):
    return api.look_up(request)["record"]["Derived"]


@pytest.mark.parametrize(("delivery", "last", "title"), SWAP_DELIVERIES)
@pytest.mark.parametrize(
    ("trigger", "letter", "short"),
    [("Price", "P", "Pr"), ("Total Return", "T", "Tot Rtn"), ("Other", "M", "Oth")],
)
def test_index_swap_derivations(api, trigger, letter, short, delivery, last, title):
    assert derived(api, index_swap(trigger=trigger, delivery=delivery)) == {
        "ClassificationType": f"SEI{letter}X{last}",
        "ShortName": f"NA/Swaps Idx {short}",
        "UnderlierName": "KOSPI 200",
        "UnderlyingAssetType": "Index",
        "CFIDeliveryType": title,
    }


@pytest.mark.parametrize(("delivery", "last", "title"), SWAP_DELIVERIES)
def test_basket_cfd_derivations(api, delivery, last, title):
    assert derived(api, samples.request(samples.BASKET_CFD, DeliveryType=delivery)) == {
        "ClassificationType": f"SEBCX{last}",
        "ShortName": "NA/Swaps Bskt CFD",
        "UnderlierName": "Basket",
        "UnderlyingAssetType": "Basket",
        "ReturnorPayoutTrigger": "Contract for Difference (CFD)",
        "CFIDeliveryType": title,
    }


@pytest.mark.parametrize(
    ("trigger", "delivery", "cfi", "short"),
    [
        (samples.FORWARD_PRICE, "CASH", "JESXFC", "Fwd Pr"),
        ("Spreadbets", "PHYS", "JESXSP", "Spread"),
    ],
)
def test_forward_derivations(api, trigger, delivery, cfi, short):
    result = derived(api, forward(trigger=trigger, delivery=delivery))
    assert (result["ClassificationType"], result["ShortName"]) == (cfi, f"NA/Fwd Sgle Stk {short}")
    assert result["UnderlierName"] == SHARE


@pytest.mark.parametrize(
    ("asset_type", "letter", "short", "characteristic"),
    [
        ({"SingleStock": by("ISIN", SHARE)}, "S", "Sgle Stk", "Single"),
        ({"Index": by("PROP", "34810-JP1SFT")}, "I", "Idx", "Single"),
        ({"Options": by("ISIN", SHARE)}, "O", "Options", "Single"),
        ({"Other": by("ISIN", SHARE)}, "M", "Oth", "Single"),
        ("Basket", "B", "Bskt", "Basket"),
        ("Forwards", "R", "Forwards", "Basket"),
        ("Futures", "F", "Futures", "Basket"),
    ],
)
def test_option_asset_types(api, asset_type, letter, short, characteristic):
    record = api.look_up(option(asset_type))["record"]
    assert record["Derived"]["ClassificationType"] == f"HE{letter}AVC"
    assert record["Derived"]["ShortName"] == f"NA/O {short} Call Epn"
    assert record["Derived"]["UnderlierCharacteristic"] == characteristic
    assert record["Attributes"]["Underlying"]["UnderlierCharacteristic"] == characteristic


def test_option_styles_and_types(api):
    kinds = [("CALL", "Call", "Call"), ("PUTO", "Put", "Put"), ("OPTL", "Opt", "Chooser")]
    styles = [("EURO", "Epn", "European"), ("AMER", "Amr", "American"), ("BERM", "Brm", "Bermudan")]
    for letter, (kind, style) in zip("ABCDEFGHI", product(kinds, styles), strict=True):
        result = derived(api, option("Basket", kind[0], style[0], delivery="OPTL"))
        assert result["ClassificationType"] == f"HEB{letter}VE"
        assert result["ShortName"] == f"NA/O Bskt {kind[1]} {style[1]}"
        assert result["CFIOptionStyleandType"] == f"{style[2]}-{kind[2]}"
        assert result["CFIDeliveryType"] == "Elect at Exercise"


def test_option_valuation_methods(api):
    methods = ["Vanilla", "Asian", "Digital (Binary)", "Barrier", "Digital Barrier", "Lookback"]
    methods += ["Other Path Dependent", "Other"]
    codes = [derived(api, option("Basket", valuation=x))["ClassificationType"] for x in methods]
    assert "".join(code[4] for code in codes) == "VADBGLPM"


def test_an_index_is_recorded_by_its_isin_where_it_has_one(api):
    reply = api.post(index_swap())
    assert reply["record"]["Attributes"]["Underlying"] == {"UnderlyingInstrumentISIN": KOSPI_ISIN}
    assert reply["notes"] == ["KOSPI 200 is recorded as ISIN KRD020020016"]
    assert api.issue(index_swap("ISIN", KOSPI_ISIN)) == upi_of(reply)
    assert api.issue(index_swap("EQIDX")) == upi_of(reply)
    by_name = api.post(index_swap(identifier=NIKKEI))["record"]
    assert by_name["Attributes"]["Underlying"] == {"UnderlyingInstrumentIndex": NIKKEI}


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (index_swap("ISIN", "KRD020020015"), "Error: ISIN/s must be valid"),
        (index_swap("ISIN", "OTHER"), NO_MATCH.format(3)),
        (index_swap("ISIN", KOSPI_ISIN + "\n"), NO_MATCH.format(3)),
        (index_swap("ISIN", "KRD02002001\N{ARABIC-INDIC DIGIT SIX}"), NO_MATCH.format(3)),
        (index_swap("ISIN", KOSPI_ISIN.lower()), NO_MATCH.format(3)),
        (index_swap("ESMA", "kospi 200"), NO_MATCH.format(3)),
        (index_swap("PROP", "1-UNKNOWN"), NOT_PROPRIETARY),
        (index_swap("PROP", "11339-MLCIKNC"), NOT_PROPRIETARY),
        (option({"Futures": by("ISIN", "EZ0378331005")}), NO_MATCH.format(2)),
        (option({"Index": by("PROP", "11423-BCRICSTI")}), NOT_PROPRIETARY),
        (
            forward("QZ0378331005"),
            "Error: /Attributes/UnderlierID/0: ECMA 262 regex "
            '"^(?!(EZ|QZ))[A-Z]{2}[A-Z0-9]{9}[0-9]$" does not match input string "QZ0378331005"',
        ),
    ],
)
def test_a_bad_underlier_gets_the_crfs_text(api, request_, message):
    reply = api.post(request_)
    assert reply["message"] == message
    assert [path.rpartition("/")[2] for path in paths(reply)] == ["UnderlierID"]


def test_an_isin_needs_no_real_country(api):
    assert api.post(forward("ZZ0000000008"))["outcome"] == "created"


@pytest.mark.parametrize("source", ["FIGI", "CUSIP", "SEDOL"])
def test_other_identifiers_are_asked_for_the_isin(api, source):
    for request in (forward("037833100", source=source), index_swap(source, "037833100")):
        assert "Give the underlier's ISIN" in api.post(request)["message"]


def test_an_options_type_and_style_are_mandatory(api):
    reply = api.post(option("Basket", kind=None, style=None))
    assert paths(reply) == ["/Attributes/OptionType", "/Attributes/OptionExerciseStyle"]


@pytest.mark.parametrize("alias", ["Non_Standard_Option", "Non-Standard"])
def test_the_crfs_other_names_for_the_option(api, alias):
    request = option("Basket")
    upi = api.issue(request)
    request["Header"]["UseCase"] = alias
    reply = api.post(request)
    assert (upi_of(reply), reply["record"]["Header"]["UseCase"]) == (upi, "Non_Standard")
