"""The rules of the CRF for Other : Other : Non_Standard."""

import pytest

from codesets import snapshot
from products.engine.structures import Taxonomy
from tests.support.api import paths
from tests.support.samples import BASKET, LEI, SHARE, leg, multi_asset, pair, single

SOFR, ESTR, LEAD, WHEAT = "USD-SOFR", "EUR-EuroSTR", "LEAD-LME CASH", "WHEAT-CBOT"
SAME_CURRENCY = "Error: Notional Currency and Other Notional Currency cannot be identical"
SAME_LEGS = "Error: Reference Rate and Other Leg Reference Rate with Term Value and Unit cannot be identical"
NO_MATCH = "instance failed to match exactly one schema (matched 0 out of {})"
CREDIT_INDEX = {
    "UnderlyingInstrumentIndexTermValue": 60,
    "UnderlyingInstrumentIndexTermUnit": "MNTH",
    "UnderlyingCreditIndexSeries": 42,
    "UnderlyingCreditIndexVersion": 1,
}


def rates(first, second=None, currencies=("EUR",)):
    keys = ("NotionalCurrency", "OtherNotionalCurrency")
    given = dict(zip(keys, currencies, strict=False))
    given["Underlying"] = BASKET if first is BASKET else leg(*first)
    if second:
        given["OtherLegUnderlying"] = (
            BASKET if second is BASKET else leg(*second, prefix="OtherLeg")
        )
    return {"Rates": given}


def credit_index(**changes):
    return {"Credit": single("MRKT", "CDX.NA.IG", **CREDIT_INDEX | changes)}


def commodities(first, second=None, source="ISDA", **more):
    given = {"Underlying": BASKET}
    if first is not BASKET:
        given = single(source, first[0]) | {"BaseProduct": Taxonomy.nest(first[1].split())}
    if second is BASKET:
        given["OtherUnderlying"] = BASKET
    elif second:
        given["OtherUnderlying"] = {"OtherUnderlierIDSource": "ISDA", "OtherUnderlierID": second[0]}
        given["OtherBaseProduct"] = Taxonomy.nest(second[1].split())
    return {"Commodities": given | more}


def fx(*currencies, **more):
    return {"Foreign_Exchange": pair(*currencies, **more)}


def recorded(api, classes):
    reply = api.look_up(multi_asset(classes))
    (section,) = reply["record"]["Attributes"]["UnderlyingAssetClass"].values()
    return " ".join(str(value) for value in section.values() if value != "Single")


@pytest.mark.parametrize(
    ("classes", "expected"),
    [
        (rates((SOFR, 21, "DAYS")), "EUR USD-SOFR 3 WEEK"),
        (rates((SOFR, -12)), "EUR USD-SOFR -1 YEAR"),
        (rates((ESTR, 1), (SOFR, 6), ("USD", "EUR")), "EUR USD-SOFR 6 MNTH USD EUR-EuroSTR 1 MNTH"),
        (rates((SOFR, 1), BASKET, ("USD", "EUR")), "EUR Basket USD USD-SOFR 1 MNTH"),
        (rates((SOFR, 1), None, ("USD", "EUR")), "EUR USD-SOFR 1 MNTH USD"),
        (rates((SOFR, 1), (ESTR, 6)), "EUR EUR-EuroSTR 6 MNTH USD-SOFR 1 MNTH"),
        (rates(BASKET, (SOFR, 1)), "EUR USD-SOFR 1 MNTH Basket"),
        (rates(BASKET, BASKET), "EUR Basket Basket"),
        (rates((SOFR, 1), (SOFR, 4, "WEEK")), "EUR USD-SOFR 4 WEEK USD-SOFR 1 MNTH"),
        (rates((SOFR, 12), (SOFR, 362, "DAYS")), "EUR USD-SOFR 362 DAYS USD-SOFR 1 YEAR"),
        (rates((SOFR, 1), (SOFR, 30, "DAYS")), "EUR USD-SOFR 1 MNTH USD-SOFR 30 DAYS"),
        (rates((SOFR, 30, "DAYS"), (SOFR, 1)), "EUR USD-SOFR 30 DAYS USD-SOFR 1 MNTH"),
        (
            rates(("USD-SOFR-OIS Compound", 1), ("USD-Federal Funds", 1)),
            "EUR USD-Federal Funds 1 MNTH USD-SOFR-OIS Compound 1 MNTH",
        ),
        (
            rates(("EUR-EXT-CPI", 1), (ESTR, 1)),  # by code points, X would come before u
            "EUR EUR-EuroSTR 1 MNTH EUR-EXT-CPI 1 MNTH",
        ),
        ({"Equity": single("ESMA", "KOSPI 200")}, "KRD020020016"),
        (credit_index(), "CDX.NA.IG 5 YEAR 42 1"),
        ({"Credit": single("LEI", LEI, DebtSeniority="JUND")}, f"JUND {LEI}"),
        (fx("USD", "EUR"), "EUR USD"),
        (
            fx("CNY", "CNY", SettlementCurrency="USD", PlaceofSettlement="Hong Kong"),
            "CNY CNY USD Hong Kong",
        ),
        (
            commodities((LEAD, "METL NPRM LEAD"), (WHEAT, "AGRI GRIN MWHT")),
            f"{WHEAT} AGRI GRIN MWHT {LEAD} METL NPRM LEAD",
        ),
        (
            commodities((LEAD, "NRGY DIST"), (WHEAT, "NRGY COAL")),
            f"{WHEAT} NRGY COAL {LEAD} NRGY DIST",
        ),
        (commodities((WHEAT, "INFL"), (LEAD, "INFL")), f"{LEAD} INFL {WHEAT} INFL"),
        (commodities(BASKET, (LEAD, "OTHR")), f"{LEAD} OTHR Basket"),
        (commodities(("OTHER", "OTHR"), (LEAD, "INFL"), "INDX"), f"OTHER OTHR {LEAD} INFL"),
        (
            commodities(
                (WHEAT, "OTHR"), (LEAD, "INFL"), NotionalCurrency="EUR", OtherNotionalCurrency="USD"
            ),
            f"{LEAD} INFL USD {WHEAT} OTHR EUR",
        ),
        (
            commodities(BASKET, BASKET, NotionalCurrency="USD", OtherNotionalCurrency="EUR"),
            "Basket EUR Basket USD",
        ),
        (
            commodities((WHEAT, "OTHR"), (LEAD, "INFL"), NotionalCurrency="EUR"),
            f"{LEAD} INFL EUR {WHEAT} OTHR",
        ),
    ],
)
def test_normalization(api, classes, expected):
    assert recorded(api, classes) == expected


@pytest.mark.parametrize(
    ("classes", "message"),
    [
        ({}, "Error: At least one Underlying Asset Class must be selected"),
        (None, "Error: At least one Underlying Asset Class must be selected"),
        (rates((SOFR, 1), None, ("EUR", "EUR")), SAME_CURRENCY),
        (rates((SOFR, 12), (SOFR, 1, "YEAR")), SAME_LEGS),
        (rates((SOFR, 1), (SOFR, 1), ("EUR", "USD")), SAME_LEGS),
        (rates((SOFR, 0)), "Value must not be 0."),
        (rates((SOFR, -1000)), "Value must be at least -999."),
        (credit_index(UnderlyingCreditIndexSeries=-1), "Value must be at least 1."),
        (credit_index(UnderlyingCreditIndexVersion=1000), "Value must be at most 999."),
        *[
            (
                credit_index(UnderlyingCreditIndexSeries=series),
                "Value must be of type integer. Value must be at most 999. Value must be at least 1.",
            )
            for series in (0, "3", 3.0, True)
        ],
        (
            {"Credit": single("LEI", LEI[:-1] + "6", DebtSeniority="SNDB")},
            "Error: LEI/s must be valid",
        ),
        (
            {"Credit": single("LEI", LEI[1:], DebtSeniority="SNDB")},
            f"Error: /Attributes/Underlying: {NO_MATCH.format(2)}",
        ),
        (
            {"Credit": single("PROP", "34810-JP1SFT")},
            "Error: Given Index/ices must be an existing and valid Credit or Multi-Asset Index",
        ),
        (
            commodities(("34810-JP1SFT", "OTHR"), source="PROP"),
            "Error: Given Index/ices must be an existing and valid Commodities or Multi-Asset Index",
        ),
        (fx("USD", "USD"), SAME_CURRENCY),
        (fx("CNY", "CNY"), SAME_CURRENCY),
        (fx("USD", "USD", SettlementCurrency="USD", PlaceofSettlement="Hong Kong"), SAME_CURRENCY),
        (
            fx("CNY", "CNY", SettlementCurrency="USD", PlaceofSettlement="Turkey"),
            "Error: Place of Settlement must be Hong Kong for CNY/CNY request",
        ),
        (fx("EUR", "USD", PlaceofSettlement="France"), f"Error: /Attributes: {NO_MATCH.format(3)}"),
    ],
)
def test_error_texts(api, classes, message):
    assert api.post(multi_asset(classes))["message"] == message


@pytest.mark.parametrize(
    ("classes", "key", "why"),
    [
        (credit_index(DebtSeniority="SNDB"), "DebtSeniority", "only to an ISIN or an LEI"),
        ({"Credit": single("ISIN", SHARE)}, "DebtSeniority", "required"),
        (
            {"Credit": single("PROP", "11423-BCRICSTI", UnderlyingCreditIndexSeries=0)},
            "UnderlyingCreditIndexSeries",
            "although the live DSB",
        ),
        (commodities(BASKET, BaseProduct={"OTHR": {}}), "BaseProduct", "although the live DSB"),
        ({"Commodities": single("ISDA", LEAD)}, "BaseProduct", "required"),
        (commodities(BASKET, OtherBaseProduct={"OTHR": {}}), "OtherBaseProduct", "second leg"),
        (commodities((LEAD, "METL")), "METL", "Sub Product of METL is required"),
        (commodities((LEAD, "METL PRME")), "PRME", "GOLD"),
        (commodities((LEAD, "METL PRME LEAD")), "PRME", "must be one of"),
        (commodities((LEAD, "NRGY COAL GASP")), "COAL", "has no Additional Sub Product"),
        (commodities(BASKET, BASKET, OtherNotionalCurrency="USD"), "NotionalCurrency", "required"),
        (
            commodities(BASKET, NotionalCurrency="EUR", OtherNotionalCurrency="USD"),
            "OtherNotionalCurrency",
            "second leg",
        ),
    ],
)
def test_attributes_in_the_wrong_place_say_why(api, classes, key, why):
    (error,) = api.post(multi_asset(classes))["errors"]
    assert error["path"].endswith(f"/{key}")
    assert why in error["message"]


@pytest.mark.parametrize(
    ("kind", "style", "valuation", "trigger", "missing"),
    [
        (None, None, None, None, "Return or Payout Trigger or Valuation Method or Trigger"),
        ("CALL", None, None, None, "Option Exercise Style and Valuation Method or Trigger"),
        ("CALL", "EURO", None, "Price", "Valuation Method or Trigger"),
        ("CALL", None, "Asian", None, "Option Exercise Style"),
        (None, "EURO", "Asian", None, "Option Type"),
        (None, None, None, "Price", None),
        (None, None, "Asian", None, None),
    ],
)
def test_what_must_be_populated(api, kind, style, valuation, trigger, missing):
    equity = {"Underlying": BASKET} | ({"ReturnorPayoutTrigger": trigger} if trigger else {})
    options = {"OptionExerciseStyle": style, "ValuationMethodorTrigger": valuation}
    reply = api.post(multi_asset({"Equity": equity}, OptionType=kind, **options))
    assert reply.get("message") == (missing and f"{missing} must be populated")


def test_a_settlement_currency_needs_cash(api):
    reply = api.post(
        multi_asset(fx("EUR", "USD", SettlementCurrency="USD"), DeliveryType="Auction")
    )
    assert reply["message"] == "Error: Delivery Type must be Cash"
    assert paths(reply) == ["/Attributes/DeliveryType"]


def test_what_the_dsb_would_refuse_is_accepted_with_a_note(api):
    reply = api.post(multi_asset(commodities(BASKET), OptionType=None, OptionExerciseStyle=None))
    assert reply["outcome"] == "created"
    assert [note.startswith("no official record can match") for note in reply["notes"]] == [
        True
    ] * 2


def test_derivations_and_notes(api):
    reply = api.post(multi_asset(rates((SOFR, 1), BASKET, ("EUR", "AUD")) | fx("USD", "EUR")))
    assert reply["notes"][0] == "legs swapped: AUD comes before EUR"
    assert reply["record"]["Derived"] == {
        "ClassificationType": "MMSXXX",
        "ShortName": "NA/Oth Oth Nstd",
        "FurtherGrouping": "Other OTC derivative products",
        "UnderlyingAssetClass": {
            "Rates": {
                "UnderlierName": "Basket vs USD-SOFR",
                "UnderlierCharacteristic": "Basket",
                "OtherLegUnderlierCharacteristic": "Single",
            },
            "Foreign_Exchange": {"UnderlierName": "EUR USD", "UnderlierCharacteristic": "Single"},
        },
    }


def test_rts_23_has_104_complete_choices_and_each_is_a_product(api):
    tree = snapshot.current()["RTS23"]
    leaves = [path.replace("/", " ") for path in tree.active if not tree.children(path)]
    replies = api.batch([multi_asset(commodities((LEAD, leaf))) for leaf in leaves])
    assert [reply["outcome"] for reply in replies] == ["created"] * 104
