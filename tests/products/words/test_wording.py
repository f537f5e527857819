"""Trades as people word them: shorthand, parties, amounts, slips, and talk that is no trade."""

import pytest

from products.models import leaves
from products.services.suggestions import suggest

pytestmark = pytest.mark.django_db

APPLE, SPX = "US0378331005", "US78378X1072"


def first(words):
    return suggest(words).drafts[0]


def values_of(draft):
    return [value for _, value in leaves(draft.request["Attributes"])]


def assumed_in(draft):
    return {each.path.rpartition("/")[2] for each in draft.assumed}


KINDS = {
    "no instrument": ("rec 5y sonia 4.02 in 50k dv01", "Fixed_Float_OIS", ["GBP"]),
    "a tenor joined on": ("PLN 5Y IRS WIBOR6M", "Fixed_Float", ["PLN-WIBOR", 6]),
    "a tenor in words": ("three month euribor swap", "Fixed_Float", [3]),
    "a tenor alone": ("10y EUR vs 6s", "Fixed_Float", ["EUR-EURIBOR", 6]),
    "an amount like a tenor": ("EUR 3m notional swap, euribor 6m", "Fixed_Float", [6]),
    "a forward start": ("6m forward 5y swap vs 3m euribor", "Fixed_Float", [3]),
    "a period": ("CZK 9v12 FRA", "FRA_Index", ["CZK-PRIBOR", 3]),
    "two tenors": ("6m vs 3m euribor", "Basis", [3, 6]),
    "two fixed legs": ("CCS EUR fixed 3% USD fixed 4%", "Cross_Currency_Fixed_Fixed", []),
    "a short name": ("SOFR/FF basis", "Basis_OIS", ["USD-Federal Funds-OIS Compound"]),
    "a rate twice": ("SOFR swap, USD-SOFR-COMPOUND", "Fixed_Float_OIS", ["USD-SOFR-COMPOUND"]),
    "what is hedged": ("3M Term SOFR swap hedging a loan", "Fixed_Float", [3]),
    "a denial": ("non-amortising SONIA swap", "Fixed_Float_OIS", ["Constant"]),
    "captions": ("Floating Rate Option: SONIA, Fixed Rate Payer: Party A", "Fixed_Float_OIS", []),
    "a receiver": ("3m10y SOFR receiver", "Swaption", ["PUTO"]),
    "the fixed side": ("option on a swap paying fixed against SOFR", "Swaption", ["CALL"]),
    "a party to a swap": ("we pay Barclays fixed vs SONIA", "Fixed_Float_OIS", []),
    "a party to an option": ("Goldman Sachs sells a put on Apple", "Single_Name", [APPLE]),
    "a share twice": ("Apple Inc (AAPL) put", "Single_Name", [APPLE]),
    "a list of shares": ("call on Apple, Microsoft and Amazon", "Basket", []),
    "a strike and a side": ("AAPL 250C Jan27", "Single_Name", [APPLE, "CALL"]),
    "a small ticker": ("ibm put", "Single_Name", ["US4592001014"]),
    "a company's other name": ("Google call", "Single_Name", ["US02079K3059"]),
    "an unlisted index": ("Hang Seng put", "Single_Index", []),
    "a rate run together": ("Floor_IBOR_PLNWIBOR_6M", "CapFloor", ["PLN-WIBOR", 6]),
    "a series run together": ("CDX-NAHYS45V2-5Y", "Index", ["CDX.NA.HY", 45, 2]),
    "a pair's basis": ("GBP/CHF basis swap", "Cross_Currency_Basis", ["GBP", "CHF"]),
    "an averaged forward": ("GBP/CHF average rate forward", "Non_Standard", ["GBP", "CHF"]),
    "a far date": ("Currency Pair: GBP/CHF\nFar Date: 2 June 2028", "FX_Swap", []),
    "a vendor's sector": ("MEXICO CDS USD SR 5Y Corp", "Sovereign", ["SNDB"]),
    "a varying notional": ("EUR VNS", "Fixed_Float", ["EUR"]),
    "a dealer after the swap": (
        "IBM TOTAL RETURN SWAP CLEAR STREET",
        "Total_Return_Swap_Single_Name",
        [],
    ),
    "a rate lock": ("10y treasury rate lock", "Debt", []),
    "a fuel of two words": ("jet kero swap", "Swap", []),
    "no portfolio": ("equity swap", "Price_Return_Basic_Performance_Single_Name", []),
    "a future's price": (
        "Variance Swap\nReference Index: DAX\nFutures Price Valuation: Applicable",
        "Parameter_Return_Variance_Single_Index",
        [],
    ),
    "a quote": ("S&P put at 18 vol", "Single_Index", [SPX]),
    "a capped swap": ("SPX varswap cap 2.5x", "Parameter_Return_Variance_Single_Index", []),
    "dividends": ("swap on Apple with dividends", "Total_Return_Swap_Single_Name", [APPLE]),
    "two currencies paid": ("SPX call, strike in USD, premium EUR", "Single_Index", [SPX]),
    "currencies by name": ("Aussie dollar vs Japanese yen forward", "Forward", ["AUD", "JPY"]),
    "a loose word": ("EURUSD forward at a rate of 1.10", "Forward", []),
    "a restricted currency": ("USD/TWD 3m forward", "NDF", []),
    "one that is delivered": ("USD/INR onshore forward", "Forward", ["PHYS"]),
    "two features": ("EURUSD binary with knock out", "Digital_Option", ["Digital Barrier"]),
    "an average rate": ("EURUSD average rate option", "Non_Standard", ["Asian"]),
    "a series joined on": ("IG45 5y", "Index", ["CDX.NA.IG", 45]),
    "a layer": ("itraxx main s42 0-3%", "Index_Tranche", [42]),
    "a contract": ("SNAC CDS", "Corporate", ["StandardNorthAmericanCorporate"]),
    "a country in a name": ("CDS on Bank of China", "Corporate", []),
    "a state": ("State of California CDS", "Municipal", []),
    "an exchange": ("LME zinc swap", "Swap", ["ZINC-LME CASH"]),
    "two commodities": ("gold vs silver swap", "Basis_Swap", []),
    "an averaged swap": ("Brent average price swap", "Swap", []),
}


@pytest.mark.parametrize(("words", "use_case", "has"), KINDS.values(), ids=KINDS)
def test_a_kind_of_wording(words, use_case, has):
    draft = first(words)
    assert draft.product.use_case == use_case
    assert all(each in values_of(draft) for each in has)


@pytest.mark.parametrize(
    ("words", "wrong"),
    [
        ("9m EUR IRS euribor", 9),
        ("EUR 2.6m euribor swap", 6),
        ("3m GBP LIBOR swap", "USD-LIBOR-BBA"),
        ("MYR KLIBOR 3m swap", "USD-LIBOR-BBA"),
        ("S&P 400 TRS", SPX),
        ("FTSE China A50 call", "GB0001383545"),
        ("American Express call", "AMER"),
        ("buy a call and sell a put on SPX", "CALL"),
        ("CDX HY 97 5y", 97),
    ],
)
def test_a_value_that_only_looks_right_is_asked_for(words, wrong):
    draft = first(words)
    assert wrong not in values_of(draft)
    assert draft.missing


def test_a_swaptions_expiry_is_not_its_rates_tenor():
    assert 6 not in values_of(first("6m x 10y euribor swaption").swap)


@pytest.mark.parametrize(
    ("words", "key"),
    [
        ("3m EUR swap on euribor", "ReferenceRateTermValue"),
        ("6m stibro swap", "UnderlierID"),
        ("SPX call amercian", "OptionExerciseStyle"),
        ("CDX IG put", "OptionType"),
        ("USD/KRW call", "UseCase"),
        ("EURUSD 3m", "UseCase"),
        ("BRL NDF", "OtherUnderlierID"),
        ("EUR/BRL NDF USD", "SettlementCurrency"),
    ],
)
def test_a_guess_is_shown_as_assumed(words, key):
    assert key in assumed_in(first(words))


@pytest.mark.parametrize(
    ("words", "called"),
    [
        ("USDJPY 25d JPY call", "JPY"),
        ("USD put JPY call", "JPY"),
        ("put USD call JPY", "JPY"),
        ("USD/JPY, call on JPY", "JPY"),
        ("USDJPY call JPY 1bn", "USD"),
    ],
)
def test_the_called_currency_is_the_one_that_is_said(words, called):
    given = first(words).request["Attributes"]
    assert given["UnderlierID" if given["OptionType"] == "CALL" else "OtherUnderlierID"] == called


@pytest.mark.parametrize("words", ["USD settled NDF on BRL/JPY", "BRL JPY NDF, payout in USD"])
def test_the_currency_of_settlement_is_not_of_the_pair(words):
    draft = first(words)
    assert values_of(draft)[-1] == draft.request["Attributes"]["SettlementCurrency"] == "USD"
    assert {"BRL", "JPY"} <= set(values_of(draft))
    assert "SettlementCurrency" not in assumed_in(draft)


@pytest.mark.parametrize(
    "words", ["call me tomorrow", "forward this to Bob", "nice weather", "my credit card"]
)
def test_talk_gives_no_draft(words):
    assert suggest(words).drafts == []
