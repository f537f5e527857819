import pytest
from django.db import transaction
from hypothesis import given
from hypothesis import strategies as st

from products import services
from tests.support import samples
from tests.support.samples import forward, index_swap
from upi_site.config import limits


@pytest.fixture
def named(api):
    upis = {
        "cash": api.issue(index_swap()),
        "physical": api.issue(index_swap(delivery="PHYS")),
        "forward": api.issue(forward()),
        "rates": api.issue(samples.rates_swap()),
        "multi": api.issue(samples.multi_asset({"Equity": samples.single("ESMA", "MSCI EM USD")})),
    }
    return lambda *a, **k: {name for name, upi in upis.items() if upi in api.found(*a, **k)}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", "cash physical forward rates multi"),
        ("kospi", "cash physical"),
        ("KOSPI AND DeliveryType:CASH", "cash"),
        ("kospi and not cash", "physical"),
        ("KOSPI deliverytype:phys", "physical"),
        ("seipxc OR US0378331005", "cash forward"),
        ("Equity NOT KOSPI", "forward"),
        ("NOT Equity", "rates multi"),
        ("NOT (kospi OR EURIBOR) AND NOT NOT Sgle", "forward"),
        ("EURIBOR OR KOSPI AND SEIPXP", "rates physical"),
        ('"NA/Swaps Idx Pr"', "cash physical"),
        ('"Idx Swaps"', ""),
        ('UnderlierName:"MSCI EM"', "multi"),
        ("ReferenceRate:EUR-EURIBOR ReferenceRateTermValue:1", "rates"),
        ("NotionalCurrency:EURIBOR", ""),
        ("EURIB*", "rates"),
        (samples.INDEX_SWAP, "cash physical"),
        ("Product:Rates.Swap.Fixed_Float", "rates"),
        ("UseCase:Fixed_Float", "rates"),
        ("UnderlierID:KRD020020016 CFI:SEIPXP", "physical"),
        ("'; DROP TABLE products_record; --", ""),
        ("/Header/Level:UPI && (/Header/AssetClass: Rates)", "rates"),
        ("/Header/Level:InstRefDataReporting", ""),
        ("/Attributes/Underlying/UnderlyingInstrumentISIN:KRD020020016", "cash physical"),
        ('Derived.ShortName: "Idx Pr" /Identifier/Status:New', "cash physical"),
        ("kospi -cash", "physical"),
        ("kospi \N{EN DASH}cash", "physical"),
        ("kospi && !cash", "physical"),
        ("kospi&&!(cash||phys)", ""),
        ("-/Header/AssetClass:Equity -Rates", "multi"),
        ("kospi OR EURIBOR -phys", "cash"),
        ("kospi OR -cash", "physical"),
        ("+kospi OR EURIBOR", "cash physical"),
        ('+kospi +"Idx Pr" -(cash OR forward)', "physical"),
        ("EUR-EURIBOR", "rates"),
        ("EUR - EURIBOR", "rates"),
        ("EUR-*", "rates multi"),
        ('"kospi~ 200?"', "cash physical"),
        ("EURIBOR 12M", "rates"),
        ("EURIBOR 1M", ""),
        ("Kóspi \\ ^ {200}", "cash physical"),
    ],
)
def test_queries(named, query, expected):
    assert named(query) == set(expected.split())


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("(KOSPI", "bracket is never closed"),
        ("KOSPI)", "no opening one"),
        ("()", "brackets are empty"),
        ('"KOSPI', "quotation mark"),
        ("KOSPI AND", "AND needs a word after"),
        ("OR KOSPI", "OR needs a word before"),
        ("DeliveryType:", "needs a value"),
        ("DeliveryTyp:CASH", 'Did you mean "DeliveryType"'),
        ("KOSPI~2", "fuzzy"),
        ('"KOSPI cash"~3', "proximity"),
        ("KOSPI^2", "boost"),
        ("ReferenceRateTermValue:[1 TO 5]", "range"),
        ("/Identifier/LastUpdateDateTime:{2024 TO *}", "range"),
        ("ReferenceRateTermValue:>3", "comparison"),
        ("K?SPI", "wildcard"),
        ("*SPI", "wildcard"),
        ("K*I", "wildcard"),
        ("DeliveryType:*", "wildcard"),
        ("*:*", "wildcard"),
        ("ShortName:/NA.+/", "regular expression"),
        ("USD\\-SOFR", "escape"),
        ("DeliveryType:(CASH OR PHYS)", "group of values"),
        ("CASH | PHYS", "single |"),
        ("DeliveryType: AND cash", "needs a value"),
        ("/Heading/AssetClass:Rates", "A path starts with"),
        ("DeliveryType:-CASH", "write -DeliveryType:CASH"),
        ("KOSPI !", "NOT needs a word after"),
        ("%%%", "no letters or digits"),
        ("(" * 50 + "a" + ")" * 50, "nested"),
        ("a" * 1001, "1,000 characters"),
        ("a\0", "NUL"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_malformed_query_says_what_is_wrong(api, query, cause):
    reply = api.get("search", query=query)
    assert (reply["responseCode"], cause in reply["message"]) == (400, True)


@pytest.mark.parametrize(
    "query",
    [
        "a " * 499,
        "a OR " * 199 + "a",
        "a OR b NOT (" * 5 + "a" + ")" * 5,
        "(a b OR " * 10 + "a" + ")" * 10,
        "é" * 1000,
        "+(a OR b -(" * 2 + "a" + "))" * 2,
        "abcdef " * 140,
        "(-c a OR b " * 9 + "UnderlierID:1Y" + ")" * 9,
        "(-c a OR b " * 9 + "b (UnderlierID:1Y" + ")" * 10,
    ],
)
def test_the_largest_queries_run(api, query):
    assert api.found(query) == set()


def test_filters(api, named):
    (code,) = api.found("EURIBOR")
    services.change_status(code, status="Deprecated", reason="Obsolete", actor="test")
    assert named("", status="Deprecated") == named("obsolete") == named(code.lower()) == {"rates"}
    assert named("", product=samples.FORWARD) == {"forward"}
    assert named("kospi", issuer="local", since="2020-01-01") == {"cash", "physical"}
    assert named("", issuer="DSB") == named("", until="2020-01-01") == set()


def test_paging(api):
    api.batch([forward(samples.numbered_isin(number)) for number in range(7)])
    pages = [api.get("search", query="Fwd", pageSize=3, pageNum=number) for number in (1, 2, 3, 4)]
    assert [len(page["records"]) for page in pages] == [3, 3, 1, 0]
    assert {page["totalResults"] for page in pages} == {7}
    assert len({upi for page in pages for upi in page["issuers"]}) == 7
    for bad in (
        {"pageSize": 1001},
        {"pageNum": 0},
        {"pageNum": "9" * 30},
        {"product": "a"},
        {"since": "today"},
    ):
        assert api.get("search", **bad)["responseCode"] == 400


def test_a_search_that_takes_too_long_is_stopped_and_says_so(api, analyst, monkeypatch):
    api.batch([forward(samples.numbered_isin(number)) for number in range(3000)])
    query = " ".join(["u*"] * 300)
    monkeypatch.setattr(limits, "SEARCH_SECONDS", 0.02)
    for ask in (
        lambda: api.get("search", query=query)["message"],
        lambda: analyst.get("/records/", {"query": query}).text,
    ):
        with transaction.atomic():  # which a stopped query spoils
            assert "The search was stopped" in ask()
            transaction.set_rollback(True)


def test_a_pair_is_found_in_either_order_and_the_route_takes_a_slash(api):
    pair = samples.pair("USD", "KRW", SettlementCurrency="USD")
    upi = api.issue(samples.request("Foreign_Exchange.Forward.NDF", **pair))
    for query in ("USD/KRW", "KRW/USD", "USD-KRW", "usdkrw NDF", "UnderlierName:USD/KRW"):
        assert set(api.get("search/", query=query)["issuers"]) == {upi}


@given(
    st.lists(
        st.sampled_from([*'+-!()":/* ', "&&", "||", " OR ", " NOT ", "a", "UPI:"]), max_size=30
    )
)
def test_any_query_is_answered_or_refused(api, pieces):
    assert api.get("search", query="".join(pieces))["responseCode"] in (200, 400)


@pytest.mark.parametrize(
    ("level", "count", "found"),
    [("cash -({})", 5, 0), ("cash -({})", 4, 1), ("zebra OR forward ({}) -okapi +cash", 10, 1)],
)
def test_the_deepest_query_allowed_is_answered(api, level, count, found):
    api.issue(forward())
    query = "cash"
    for _ in range(count):
        query = level.format(query)
    assert api.get("search", query=query)["totalResults"] == found
