"""From the words of a term sheet to drafts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from products.catalogue import CATALOGUE, siblings_of
from products.models import Record, leaves
from products.official import report_counts
from products.words.vocabulary import trade_words
from tests.support import samples

OIS, FX = "Rates.Swap.Fixed_Float_OIS", "Foreign_Exchange"


def values_of(draft):
    return {path[-1]: value for path, value in leaves(draft["request"]["Attributes"])}


@pytest.fixture
def drafts(api):
    return lambda words: api.get("suggestions", words=words)["drafts"]


@pytest.mark.parametrize(
    ("words", "product", "has"),
    [
        ("Fed Funds vs SOFR basis", "Rates.Swap.Basis_OIS", ["USD", "USD-SOFR-OIS Compound"]),
        ("3s6s EURIBOR", "Rates.Swap.Basis", [3, 6]),
        ("3x9 STIBOR FRA", "Rates.Forward.FRA_Index", ["SEK", 6]),
        ("€STR floor", "Rates.Option.CapFloor", ["PUTO", "DAYS"]),
        ("euribor swpation receiver", "Rates.Option.Swaption", ["PUTO"]),
        ("BRL CDI swap", OIS, ["CASH"]),
        ("SOFR vs TRY fixed xccy", "Rates.Swap.Cross_Currency_Fixed_Float", ["TRY", "USD"]),
        ("usdbrl ndo put", f"{FX}.Option.NDO", ["PUTO"]),
        ("one touch GBPUSD", f"{FX}.Option.Digital_Option", ["Digital Barrier"]),
        ("EUR/USD variance swap", f"{FX}.Forward.Vol_Var", ["CASH"]),
        ("TRS on Tesla vs SOFR", "Equity.Swap.Total_Return_Swap_Single_Name", ["US88160R1014"]),
        ("DAX asian call", "Equity.Option.Single_Index", ["DE0008469008", "Asian"]),
        ("Acme Corp call", "Equity.Option.Single_Name", ["CALL"]),
        ("iTraxx Crossover S44 v1 5y", "Credit.Swap.Index", ["ITRAXX EUROPE CROSSOVER", 44, 1, 5]),
        ("CDX HY payer option", "Credit.Option.Index_Swaption", ["CALL"]),
        ("Italy CDS", "Credit.Swap.Sovereign", []),
        ("WTI vs Brent swap", "Commodities.Swap.Basis_Swap", ["OIL-WTI-NYMEX", "BRNT"]),
        ("gold forward", "Commodities.Forward.Forward", ["GOLD"]),
        ("multi-asset swap", "Other.Swap.Non_Standard", []),
    ],
)
def test_other_phrases(drafts, words, product, has):
    first = drafts(words)[0]
    assert first["product"] == product
    assert all(each in dict(leaves(first["request"]["Attributes"])).values() for each in has)


def test_a_draft_says_what_is_assumed_missing_and_unused(drafts):
    first = drafts("5y EURIBOR swap for Bob")[0]
    assert {"5y", "Bob"} == set(first["unused"])
    assert [x["path"].rpartition("Term")[2] for x in first["missing"]] == ["Value", "Unit"]
    assert {"Constant", "PHYS"} <= {each["value"] for each in first["assumed"]}
    assert values_of(first)["NotionalCurrency"] == "EUR"
    assert all(each["why"] for each in first["assumed"] + first["missing"])


def test_a_companys_share_is_not_taken_for_its_debt(drafts):
    assert "UnderlierID" not in values_of(drafts("Boeing senior CDS")[0])


def test_official_and_reported_codes_come_first_among_equals(api, upi, write, drafts):
    older, newer = (
        samples.rates_swap("Fixed_Float_OIS", "USD", **samples.leg(rate, 1, "DAYS"))
        for rate in ("USD-SOFR-COMPOUND", "USD-SOFR-OIS Compound")
    )
    local, record = api.issue(newer), samples.official(api, older)
    upi("import_records", write("a.records", [record]))
    code = record["Identifier"]["UPI"]
    assert [x["upi"] for x in drafts("5y USD SOFR OIS swap")[:2]] == [code, local]
    record = samples.official(api, newer)
    upi("import_records", write("b.records", [record]))
    report_counts.add({code: 9}, digest="a", name="a", actor="ana")
    assert [x["upi"] for x in drafts("SOFR OIS")[:2]] == [code, record["Identifier"]["UPI"]]
    assert {x["confidence"] for x in drafts("SOFR OIS")[:2]} == {"check"}
    assert drafts("USD-SOFR-OIS Compound swap")[0]["upi"] == record["Identifier"]["UPI"]


def test_an_identifier_leads_to_its_records(api, analyst, drafts):
    code = api.issue(samples.index_swap())
    for words in (code.lower(), samples.KOSPI_ISIN, "SEIPXC", "KOSPI 200"):
        assert drafts(words)[0]["upi"] == code
        assert drafts(words)[0]["confidence"] == ("sure" if words == code.lower() else "check")
        assert code in analyst.get("/", {"query": words, "open": 1}, follow=True).text


def test_each_product_has_a_guide_and_is_found_by_its_words(drafts):
    longest_first = sorted(trade_words.MEANINGS.items(), key=lambda each: -len(each[0]))
    phrases = {x.senses: key for key, x in longest_first if not (x.is_unlisted or x.doubt)}
    for product in CATALOGUE.values():
        assert product.guide.use.endswith(".")
        assert set(siblings_of(product.name)) <= CATALOGUE.keys() - {product.name}
        words = [
            phrases[min((x for x in phrases if sense.partition("/")[0] in x), key=len)]
            for sense in sorted(product.guide.defining)
        ]
        assert product.name in [each["product"] for each in drafts(" ".join(words))], words


WORDS = [
    *trade_words.MEANINGS,
    "SOFR",
    "3m",
    "EURIBOR",
    "RPI",
    "USD",
    "EUR/CNH",
    "SPX",
    "Apple",
    "Nikkei",
    "CDX IG",
    "45",
    "Brent",
    "WTI",
    "34810-JP1SFT",
    samples.LEI,
    samples.SHARE,
]


@given(
    st.lists(
        st.sampled_from(WORDS[-17:]) | st.sampled_from(WORDS) | st.text(max_size=6), max_size=7
    )
)
def test_any_words_give_drafts_whose_forms_open_and_nothing_is_created(api, analyst, words):
    reply = api.get("suggestions", words=" ".join(words).replace("\0", ""))
    assert len(reply["drafts"]) <= 10
    for draft in reply["drafts"][:2]:
        form = analyst.get(draft["form"]).context["form"]
        if not draft["missing"]:
            assert form.request == draft["request"]
            assert api.look_up(draft["request"])["responseCode"] == 200
    assert not Record.objects.exists()


def test_a_form_says_when_its_product_is_assumed(drafts, analyst):
    guessed, named = (analyst.get(drafts(x)[0]["form"]) for x in ("USD/KRW forward", "USD/KRW NDF"))
    assert "assumed product</span> One of its currencies" in guessed.text
    assert "assumed product" not in named.text
