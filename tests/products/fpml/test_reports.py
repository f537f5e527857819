"""Trades as they are reported: with parts left out, left empty or at odds, and inside events."""

import pytest

from tests.support import fpml, samples
from tests.support.fpml import NAMESPACE, period, tag, typed


def trade(name, trade_id):
    return tag(name, tag("tradeHeader/partyTradeIdentifier/tradeId", trade_id), fpml.fx_forward())


def test_each_event_in_a_batch_gets_its_trade(send):
    messages = [
        tag("termination", trade("originalTrade", "ended")),
        tag("amendment", trade("originalTrade", "x"), trade("trade", "amended")),
        tag("novation", trade("oldTrade", "x"), trade("newTrade", "novated")),
        "".join(tag("increase", trade("originalTrade", x)) for x in ("one", "two")),
    ]
    batch = tag("batch", *(tag("nonpublicExecutionReport", x, xmlns=NAMESPACE) for x in messages))
    found = [x["tradeId"] for x in send(batch)["drafts"]]
    assert found == ["ended", "amended", "novated", "one", "two"]


def test_empty_elements_and_capitals_change_nothing(draft):
    swap = fpml.swap("USD-SOFR", "", "USD")
    found = draft(swap.replace("</floatingRateIndex>", "</floatingRateIndex><indexTenor/>"))
    assert (found["values"]["ReferenceRateTermUnit"], found["missing"]) == ("DAYS", {})
    option = fpml.equity_option().replace("Put", "PUT").replace("Physical", "physical")
    found = draft(tag("extension") + option)["values"]
    assert (found["OptionType"], found["DeliveryType"]) == ("PUTO", "PHYS")


@pytest.mark.parametrize(
    ("other", "taxonomy", "use_case", "missing"),
    [
        (tag("swapStream"), "", "Fixed_Float", "UnderlierID"),
        (tag("swapStream/resetDates"), "", "Fixed_Float", "UnderlierID"),
        (
            fpml.stream("", "USD-SOFR"),
            "InterestRate:CrossCurrency:FixedFloat",
            "Cross_Currency_Fixed_Float",
            "NotionalCurrency",
        ),
    ],
)
def test_what_a_leg_leaves_out_is_asked_for(draft, other, taxonomy, use_case, missing):
    found = draft(typed(tag("swap", fpml.stream(), other), taxonomy))
    assert (found["product"], missing in found["missing"]) == (f"Rates.Swap.{use_case}", True)


@pytest.mark.parametrize(
    ("frequency", "end", "kind"),
    [("1Y", 2031, "Zero_Coupon"), ("2Y", 2040, "YoY"), ("60M", 2035, "Zero_Coupon")],
)
def test_an_inflation_leg_is_paid_once_if_its_period_spans_the_swap(draft, frequency, end, kind):
    dates = tag(
        "calculationPeriodDates",
        tag("effectiveDate/unadjustedDate", "2030-01-15"),
        tag("terminationDate/unadjustedDate", f"{end}-01-15"),
    )
    path = "paymentDates/paymentFrequency"
    leg = fpml.stream("GBP", "UK-RPI", more=dates).replace(
        period(path, "1Y"), period(path, frequency)
    )
    found = draft(tag("swap", fpml.stream("GBP"), leg))
    assert found["product"] == f"Rates.Swap.Inflation_Fixed_Float_{kind}"


@pytest.mark.parametrize(
    ("terms", "kind"),
    [
        (tag("optionType", "Call"), None),
        (tag("optionType", "Payer"), "CALL"),
        (tag("optionType", "Call") + tag("buyerPartyReference", href="b"), "PUTO"),
        (tag("sellerPartyReference", href="b"), "CALL"),
        (tag("optionType", "Payer") + tag("swaptionStraddle", "true"), "OPTL"),
    ],
)
def test_a_swaption_goes_by_who_would_pay_fixed(draft, terms, kind):
    inner = fpml.swap().replace("receiverPartyReference", "x")
    assert draft(tag("swaption", terms, inner))["values"].get("OptionType") == kind


@pytest.mark.parametrize(
    ("product", "taxonomy", "other"),
    [
        (fpml.fx_forward(), "ForeignExchange:NDF", "Foreign_Exchange.Forward.NDF"),
        (
            tag("fxOption"),
            "ForeignExchange:SimpleExotic:Barrier",
            "Foreign_Exchange.Option.Barrier_Option",
        ),
        (fpml.swap(), "InterestRate:Exotic", "Rates.Swap.Non_Standard"),
        (
            fpml.equity_option(),
            "Equity:Option:PriceReturnBasicPerformance:Basket",
            "Equity.Option.Basket",
        ),
        (tag("commoditySwap"), "Commodity:Index:Swap:Cash", "Commodities.Swap.Single_Index"),
    ],
    ids=range(5),
)
def test_a_taxonomy_at_odds_with_the_terms_is_shown(draft, product, taxonomy, other):
    found = draft(typed(product, taxonomy))
    assert (found["product"], found["also"]) == (draft(product)["product"], [other])
    assert "taxonomy differs" in found["assumed"]["UseCase"]


def test_a_header_at_odds_with_the_delivery_draws_a_caution(draft):
    header = tag("partyTradeInformation/category", "Cash", categoryScheme="gtr-settlement-type")
    assert [x["code"] for x in draft(fpml.fx_forward(), header)["cautions"]] == ["settlement"]


@pytest.mark.parametrize(
    ("taxonomy", "product"),
    [
        (
            "Equity:Swap:ParameterReturnVolatility:SingleIndex",
            "Equity.Swap.Parameter_Return_Volatility_Single_Index",
        ),
        ("Equity:PortfolioSwap:PriceReturnBasicPerformance:Basket", "Equity.Swap.Portfolio_Swap"),
        ("Equity:Other", "Equity.Swap.Non_Standard"),
        ("ForeignExchange:NDF", "Foreign_Exchange.Forward.NDF"),
        ("Credit_SingleName_Sovereign_JapanSovereign", "Credit.Swap.Sovereign"),
        ("Credit:IndexTranche:CDX:CDXTrancheIG", "Credit.Swap.Index_Tranche"),
        ("Commodity:Energy:Oil:Option:Cash", "Commodities.Option.Option"),
        ("InterestRate:IRSwap:FixedFloat", "Rates.Swap.Fixed_Float_OIS"),
    ],
)
def test_a_generic_product_with_a_standard_taxonomy(draft, taxonomy, product):
    rate = tag("underlyer/floatingRate/floatingRateIndex", "USD-SOFR")
    assert draft(typed(tag("genericProduct", rate), taxonomy))["product"] == product


def basket_option(*assets):
    basket = tag("underlyer/basket", *(tag("basketConstituent", x) for x in assets))
    return tag("equityOption", basket)


def test_a_basket_counts_every_constituent_and_an_index_may_be_booked_as_a_share(draft):
    share = tag("equity/instrumentId", ".STOXX50E")
    assert draft(basket_option(share, tag("commodity")))["product"] == "Equity.Option.Basket"
    option = typed(basket_option(share), "Equity:Option:PriceReturnBasicPerformance:SingleIndex")
    assert draft(option)["product"] == "Equity.Option.Single_Index"


def test_a_labelled_isin_comes_first_and_a_bad_one_is_named(draft):
    def option(code, more=""):
        return basket_option(
            tag("equity", more, tag("instrumentId", code, instrumentIdScheme="ISIN"))
        )

    found = draft(option(samples.SHARE, tag("instrumentId", "EU0009658145")))
    assert found["values"]["UnderlierID"] == samples.SHARE
    assert "not a valid ISIN" in draft(option("US0000000001"))["missing"]["UnderlierID"]


def credit_swap(*reference):
    return tag("creditDefaultSwap/generalTerms/referenceInformation", *reference)


SOVEREIGN = tag(
    "documentation/masterConfirmation/masterConfirmationType", "ISDA2004CreditSovereignAsia"
)


@pytest.mark.parametrize(
    ("product", "name"),
    [
        (credit_swap(tag("securedList", "false")), "Swap.Corporate"),
        (credit_swap() + SOVEREIGN, "Swap.Sovereign"),
        (typed(tag("creditDefaultSwap"), "Credit:Index:CDX:CDXIG"), "Swap.Index"),
        (
            tag(
                "creditDefaultSwapOption",
                credit_swap(tag("referenceEntity/entityName", "iTraxx Japan 40")),
            ),
            "Option.Index_Swaption",
        ),
        (
            tag(
                "creditDefaultSwapOption/creditDefaultSwap/generalTerms/basketReferenceInformation"
            ),
            "Option.Non_Standard",
        ),
    ],
    ids=range(5),
)
def test_the_kind_of_a_credit_trade(draft, product, name):
    assert draft(product)["product"] == f"Credit.{name}"


def test_a_vintage_is_not_a_series(draft):
    path = "creditDefaultSwap/generalTerms/indexReferenceInformation/indexName"
    found = draft(tag(path, "ABX.HE.AAA.07-2"))
    assert 'gives "ABX.HE.AAA", which' in found["missing"]["UnderlierID"]
    assert "UnderlyingCreditIndexSeries" in found["missing"]


@pytest.mark.parametrize(
    ("path", "is_whole"), [("NRGY/NGAS/GASP", True), ("NRGY", False), ("X/Y", False)]
)
def test_a_commodity_class_is_taken_if_it_is_whole(draft, path, is_whole):
    codes = (
        tag("code", code, commodityClassificationScheme=f"esma-emir-refit-layer-{n}")
        for n, code in enumerate(path.split("/"), 1)
    )
    found = draft(tag("commoditySwap/floatingLeg/commodityClassification", *codes))
    assert ("BaseProduct" not in found["missing"]) == is_whole


def test_a_commodity_option_priced_on_several_days_is_asian(draft):
    option = typed(
        tag("commodityOption", tag("pricingDates/dayCount", 3)), "Commodity:Energy:Oil:Option:Cash"
    )
    found = draft(option)["values"]
    assert (found["ValuationMethodorTrigger"], found["DeliveryType"]) == ("Asian", "CASH")
