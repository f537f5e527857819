"""Terms and pairs as people type them, in files and forms."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from products.engine import shorthand
from products.standards import terms
from tests.support import samples
from tests.support.tables import table

VALUE, UNIT, TERM = (f"Reference Rate Term{part}" for part in (" Value", " Unit", ""))
SWAP = {"Product": "Rates.Swap.Fixed_Float", "Notional Currency": "EUR"}
SWAP |= {"Underlier ID": "EUR-EURIBOR", "Notional Schedule": "Constant", "Delivery Type": "PHYS"}
FORWARD, OPTION = "Foreign_Exchange.Forward.Forward", "Foreign_Exchange.Option.Vanilla_Option"
FIRST, SECOND, PAIR = "Underlier ID", "Other Underlier ID", "Currency Pair"


def results(rows):
    return [row["UPI"] or row["Error"] for row in rows]


def test_a_term_in_any_of_its_cells(api, answer):
    upi = api.issue(samples.rates_swap())
    agreeing = [{VALUE: "12M"}, {VALUE: "1 year"}, {VALUE: "12", UNIT: "M"}, {UNIT: "1y"}]
    agreeing += [{TERM: "1Y"}, {VALUE: "1Y", UNIT: "YEAR"}, {TERM: "1Y", VALUE: 12, UNIT: "MNTH"}]
    assert results(answer(table([SWAP | each for each in agreeing]))) == [upi] * 7
    clashing = [{VALUE: "12M", UNIT: "YEAR"}, {TERM: "6M", VALUE: "3M"}, {VALUE: 3, UNIT: "6M"}]
    assert all("disagree" in x for x in results(answer(table([SWAP | x for x in clashing]))))
    unread = answer(table([SWAP | {VALUE: "1Y6M"}, SWAP | {TERM: "3"}]), "--create")
    assert [row["Outcome"] for row in unread] == ["error"] * 2


@given(
    st.integers(-999, 999),
    st.sampled_from(sorted(terms.UNIT_SPELLINGS)),
    st.sampled_from(["", " "]),
)
def test_any_term_reads_as_its_two_parts(number, spelling, gap):
    expected = (str(number), terms.UNIT_SPELLINGS[spelling])
    assert shorthand.term_in(f"{number}{gap}{spelling.upper()}", "") == expected


def test_a_pair_in_any_of_its_cells(api, answer):
    upi = api.issue(samples.request(FORWARD, **samples.pair("EUR", "USD"), DeliveryType="PHYS"))
    row = {"Product": FORWARD, "Delivery Type": "PHYS"}
    agreeing = [
        {FIRST: "EUR/USD"},
        {FIRST: "usdeur"},
        {PAIR: "EUR-USD"},
        {FIRST: "EURUSD", SECOND: "USD"},
    ]
    agreeing += [
        {PAIR: "EURUSD", FIRST: "USD", SECOND: "EUR"},
        {PAIR: "EUR/USD", "Notional Currency": "USD"},
    ]
    assert results(answer(table([row | each for each in agreeing]))) == [upi] * 6
    clashing = [{FIRST: "EUR/USD", SECOND: "GBP"}, {PAIR: "EUR/USD", FIRST: "EUR/GBP"}]
    assert all("disagree" in x for x in results(answer(table([row | x for x in clashing]))))


def test_an_option_is_on_the_first_currency_of_its_pair(api, answer):
    terms_ = {"OptionType": "CALL", "OptionExerciseStyle": "EURO", "DeliveryType": "PHYS"}
    upi = api.issue(samples.request(OPTION, **samples.pair("USD", "JPY"), **terms_))
    row = {"Product": OPTION, PAIR: "USD/JPY", **terms_}
    found, turned = results(answer(table([row, row | {"Notional Currency": "JPY"}])))
    assert (found, "their order counts" in turned) == (upi, True)
    assert "on its first currency" in answer.output


def test_a_pair_never_guesses_which_leg_has_which_currency(api, answer):
    legs = samples.leg("USD-SOFR", 1, "DAYS") | samples.leg("EUR-EURIBOR", 3, "MNTH", "OtherLeg")
    request = samples.rates_swap("Cross_Currency_Basis", "USD", **legs, OtherNotionalCurrency="EUR")
    row = {"Product": "Rates.Swap.Cross_Currency_Basis", PAIR: "EUR/USD", **request["Attributes"]}
    del row["OtherNotionalCurrency"]
    upi, single = api.issue(request), api.issue(samples.rates_swap())
    own = {"Product": "Rates.Swap.Fixed_Float", PAIR: "n/a", **samples.rates_swap()["Attributes"]}
    found, unsure, other = results(answer(table([row, row | {"NotionalCurrency": ""}, own])))
    assert (found, "which currency is the first leg's" in unsure, other) == (upi, True, single)


def test_forms_read_them_too_but_for_the_crfs_integer_fields(api, analyst):
    swap = samples.rates_swap()["Attributes"] | {"ReferenceRateTermValue": "1Y"}
    forward = samples.request(FORWARD, **samples.pair("EUR", "USD"), DeliveryType="PHYS")
    for name, typed, request in [
        ("Rates.Swap.Fixed_Float", swap | {"ReferenceRateTermUnit": ""}, samples.rates_swap()),
        (FORWARD, {"UnderlierID": "eur/usd", "DeliveryType": "PHYS"}, forward),
    ]:
        upi = api.issue(request)
        assert analyst.post(f"/products/{name}/", typed)["Location"] == f"/records/{upi}/"
    assert "which disagree" in analyst.post("/products/Rates.Swap.Fixed_Float/", swap).text
    name = "Rates-Underlying-single-underlier-ReferenceRateTermValue"
    typed = {"Rates": "on", "Rates-Underlying": "single-underlier", name: "3M"}
    shown = analyst.get(f"/products/{samples.MULTI_ASSET}/", typed).context["form"].shown
    assert (shown[name], name.replace("Value", "Unit") in shown) == ("3", False)


def test_offshore_yuan_is_refused_with_the_way_to_ask(answer):
    (row,) = answer(table([{"Product": FORWARD, PAIR: "USD/CNH", "Delivery Type": "PHYS"}]))
    assert all(word in row["Error"] for word in ("CNY", "Hong Kong", "Non_Standard"))


@pytest.mark.parametrize(
    ("identifier", "source"),
    [("kospi 200", "ESMA"), (samples.KOSPI_ISIN, "ISIN"), ("34810-JP1SFT", "PROP")],
)
def test_an_empty_source_is_the_one_that_has_the_underlier(api, answer, identifier, source):
    upi = api.issue(samples.index_swap(source, identifier.upper()))
    row = {"Product": samples.INDEX_SWAP, FIRST: identifier, "Delivery Type": "CASH"}
    assert results(answer(table([row | {"Return or Payout Trigger": "Price"}]))) == [upi]
    assert f"is read as {source}" in answer.output


def test_an_older_total_return_record_is_found_and_no_new_one_is_issued(api, answer, upi, write):
    name = "Equity.Swap.Price_Return_Basic_Performance_Single_Name"
    given_ = samples.by("ISIN", samples.SHARE, ReturnorPayoutTrigger="Price", DeliveryType="CASH")
    record = samples.official(api, samples.request(name, **given_))
    record["Attributes"]["ReturnorPayoutTrigger"] = "Total Return"
    book = table([{"Product": name, **given_, "ReturnorPayoutTrigger": "total return"}])
    assert "Total_Return_Swap_Single_Name" in results(answer(book, "--create"))[0]
    upi("import_records", write("a.records", [record]))
    assert results(answer(book)) == [record["Identifier"]["UPI"]]
