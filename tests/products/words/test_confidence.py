"""A draft is sure only if all of its words are accounted for."""

import random
import string

import pytest

from codesets import snapshot
from products.identity.reference import reference_for
from products.models import leaves
from products.services.drafts import drafts_of
from products.services.suggestions import read_words, suggest

pytestmark = pytest.mark.django_db

SOFR, EURIBOR = "USD-SOFR-COMPOUND swap", "EUR-EURIBOR 6M swap"
CONFIRMATION = """Re: Interest Rate Swap Transaction
Notional Amount: EUR 40,000,000
Effective Date: 2 June 2027
Fixed Rate Payer: Party A
Fixed Rate: 2.4%
Floating Rate Option:
EUR-EURIBOR-Reuters
Designated Maturity: Three months
Spread: None
Amortization: Not Applicable"""
# Each with values that its request has.
SURE = {
    "IRS;USD;USD-SOFR-COMPOUND;7Y": ["USD-SOFR-COMPOUND", 1, "Constant", "PHYS"],
    "GBP GBP-SONIA-OIS Compound OIS 25mm 4.1% 2027-03-15": ["GBP-SONIA-OIS Compound"],
    f"10Y {EURIBOR}, pay 2.5% semi act/360, cleared at LCH": [6, "MNTH"],
    f"{EURIBOR}, not physical": ["CASH"],
    f"non-amortising {EURIBOR} with no floor": ["Constant"],
    f"{EURIBOR}, Amortization: Applicable": ["Amortizing"],
    "EUR-EURIBOR 6M vs 3M": [6, 3],
    "EUR-EURIBOR 6M/3M basis swap": [6, 3],
    "USD-SOFR-COMPOUND vs EUR fixed": ["USD", "EUR"],
    "Rates Option Put Floor 5 YEAR EUR-EURIBOR-Reuters 6 MNTH 20290115": ["PUTO", 6],
    "Foreign_Exchange Forward INR USD 20290115": ["PHYS"],
    "NA/Swap Fxd Flt USD USD-SOFR-COMPOUND": ["USD-SOFR-COMPOUND"],
    "FXSWP_GBPJPY_2Y": ["GBP", "JPY"],
    "USD/BRL NDF settled in EUR": ["EUR"],
    "EUR put USD call, European": ["PUTO"],
    "S&P 500 TRS vs SOFR + 30bp": ["US78378X1072"],
    "US0378331005 total return swap": ["US0378331005"],
    "CDX HY CDSI S45 V2 5Y PRC Corp": [45, 2, "Corporate"],
    CONFIRMATION: ["EUR-EURIBOR-Reuters", 3, "Constant"],
}


def first(words):
    return suggest(words).drafts[0]


def values_of(draft):
    return [value for _, value in leaves(draft.request["Attributes"])]


@pytest.mark.parametrize("words", SURE)
def test_plain_words_are_sure_and_no_other_draft_is(words):
    draft, *others = suggest(words).drafts
    assert (draft.confidence, draft.doubts) == ("sure", [])
    assert set(SURE[words]) <= set(values_of(draft))
    assert all(each.confidence != "sure" for each in others)


def test_a_word_that_we_do_not_know_never_leaves_a_draft_sure():
    rng = random.Random(22)
    for words in SURE:
        gaps = [0, len(words), *(at for at, each in enumerate(words) if each in " \n")]
        for at in gaps:
            letters = "".join(rng.choices(string.ascii_lowercase, k=rng.randint(5, 9)))
            word = rng.choice([letters, letters.title(), letters.upper(), f"{letters}7", "互换"])
            changed = f"{words[:at]} {word} {words[at:]}"
            is_a_party = changed.partition(word)[0].endswith(("Payer: ", "Payer: Party "))
            if not (is_a_party and not word.islower()):  # where any name may stand
                assert all(x.confidence != "sure" for x in suggest(changed).drafts), changed


@pytest.mark.parametrize(
    "words",
    [
        "AUD swap AUD-BBSW 3M/3M",
        "AUD swap AUD-BBSW 3M vs 3M",
        "EUR swap EUR-EURIBOR 3M vs 3M + 15bp",
        "EUR swap receive 3M EUR-EURIBOR pay 3M + 20bp",
    ],
)
def test_one_rate_with_the_same_term_twice_is_never_sure(words):
    drafts = suggest(words).drafts
    assert (drafts[0].sketch.product, 3 in values_of(drafts[0])) == ("Rates.Swap.Basis", True)
    assert all(draft.confidence != "sure" for draft in drafts)


def test_no_word_is_too_far_along_to_be_read():
    draft = first(f"{SOFR} {'quarterly 1.5% ' * 400} amortizing")
    assert ("Amortizing" in values_of(draft), draft.confidence) == (True, "sure")
    assert "20,000 characters" in suggest("swap " * 5000).message


@pytest.mark.parametrize(
    ("words", "doubt"),
    [
        (f"{SOFR} with a floor at 0%", "“floor” in it"),
        (f"{EURIBOR}, Cap Rate: 4%", "“Cap” in it"),
        (f"callable {EURIBOR}", "no attribute records"),
        (f"{EURIBOR} 3M", "“3M” may be a rate's tenor"),
        ("USD IRS 6M/3M USD-LIBOR-BBA", "how often a fixed leg and a floating leg pay"),
        ("EUR swap EUR-EURIBOR 12M / 6M", "how often a fixed leg and a floating leg pay"),
        (f"{EURIBOR}, Fixed Rate отзывной Payer: Party A", "“отзывной”"),
        (f"{EURIBOR} senior", "“senior” does not fit"),
        ("EUR-EURIBOR 6M OIS", "not known as an overnight rate"),
        ("EUR-EURIBOR 6M", "a swap, an option or a forward"),
        ("3m EUR swap on EUR-EURIBOR", "taken for the rate's tenor"),
        ("USD-SOFR 3M swap", "may be a rate's tenor"),
        ("USD-SOFR Compounded Index swap", "may mean another rate"),
        ("USD-SOFR-OIS swap", "may mean another rate"),
        (f"fixed-float {SOFR}", "reported as OIS, but not all"),
        ("BRL-CDI swap", "non-deliverable"),
        (f"{SOFR}\nNotional Schedule: 100, 80, 60\nFixed Rate: 3%", "how the notional changes"),
        (f"{SOFR}\nToggle Event: Put\nFixed Rate: 3%", "“Toggle”"),
        (f"{SOFR} and a forward", "does not fit"),
        (f"{SOFR}\nTenor: 5Y\nFixed Rate: None", "no fixed rate"),
        (f"{SOFR}\nTenor: 5Y\nCancellation Date: Applicable", "no attribute records"),
        ("EUR/USD GBP/USD forward", "“GBP/USD” does not fit"),
        ("EUR/USD average forward", "may be non-standard"),
        ("EUR/USD forward, cash settled", "may be non-deliverable"),
        ("EUR/USD swap", "which asset class"),
        ("EUR/USD call", "Option Exercise Style is a guess"),
        ("EUR/BRL NDF", "Settlement Currency is a guess"),
        ("S&P 500 swap", "do not say that it is this product"),
        ("S&P 500 vs Hang Seng TRS", "“Hang Seng”"),
        ("KOSPI 100 TRS", "another index"),
        ("XS1577952440 TRS", "do not say"),
        ("Apple TRS", "only a suggestion"),
        ("CDX IG S45 V1 5Y 3-7", "may be a tranche"),
        ("CDX IG S45 S44 V1 5Y", "“S44” does not fit"),
    ],
)
def test_what_is_not_certain_is_a_doubt(words, doubt):
    draft = first(words)
    assert draft.confidence == "check"
    assert any(doubt in each.message for each in draft.doubts), draft.doubts


def test_a_name_with_several_meanings_offers_each_of_them(api):
    drafts = api.get("suggestions", words="5y USD SOFR OIS")["drafts"]
    (doubt,) = drafts[0]["doubts"]
    assert doubt["choices"] == ["USD-SOFR-OIS Compound", "USD-SOFR-COMPOUND", "USD-SOFR"]
    assert doubt["path"].endswith("/UnderlierID")
    rates = [dict(leaves(x["request"]["Attributes"])).values() for x in drafts[:3]]
    assert all(any(choice in each for each in rates) for choice in doubt["choices"])


@pytest.mark.parametrize("rate", ["CAD-CORRA-COMPOUND", "COP-IBR-OIS Compound", "CLP-TNA"])
def test_a_rate_that_the_list_lacks_keeps_its_name(rate):
    draft = first(f"NA/Swap OIS {rate[:3]} {rate}")
    assert (rate in values_of(draft), draft.confidence) == (True, "incomplete")


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("Sell 5MM GBP/USD spot", "A spot trade"),
        ("3M SONIA future Dec27", "A future"),
        ("DAX E-MINI FUT", "A future"),
        ("6M GBP 100mm Deposit 2.5%", "A deposit"),
        ("JAPANESE YEN", "no derivative"),
        ("5y credit linked note", "no derivative"),
    ],
)
def test_what_has_no_upi_is_told_why(words, reason):
    found = suggest(words)
    assert (found.drafts, reason in found.message) == ([], True)


def test_a_derivative_on_a_future_has_a_product():
    assert first("call on a WTI future").product.name == "Commodities.Option.Option"


def test_legal_text_is_not_read_as_trade_words_but_is_a_doubt():
    legal = (
        "Each of the parties will put up the credit support that is set out in any such\noption."
    )
    draft = first(f"{legal}\n{CONFIRMATION}")
    assert (draft.product.use_case, draft.confidence) == ("Fixed_Float", "check")
    assert [each.message[:14] for each in draft.doubts] == ["The legal text"]


@pytest.mark.parametrize(("buyer", "side"), [("A", "CALL"), ("B", "PUTO")])
def test_a_swaption_is_a_call_if_its_buyer_pays_fixed(buyer, side):
    terms = CONFIRMATION.replace("Interest Rate Swap", "Swaption")
    assert side in values_of(first(f"{terms}\nBuyer: Party {buyer}"))


def test_a_partys_name_is_no_trade_word():
    assert first(f"{CONFIRMATION}\nCounterparty: Gold Cap Partners plc").confidence == "sure"


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ({"Idx Tenor": "6M", "Tenor": "3M", "Amort": "N", "Settle": "P"}, [6, "Constant", "PHYS"]),
        ({"Leg 1 Index Tenor": "1Y", "Amort": "Y", "Settle": "Cash"}, [1, "Amortizing", "CASH"]),
        ({"Reference Rate Term Value": "3", "Reference Rate Term Unit": "MNTH"}, [3, "MNTH"]),
    ],
)
def test_a_heading_helps_to_read_its_cell(cells, values):
    row = {"Instr Type": "IRS", "CCY": "EUR", "Float Idx": "EUR-EURIBOR", **cells}
    (draft,) = drafts_of([read_words(row.items()).best()], reference_for(snapshot.current()))
    assert (set(values) <= set(values_of(draft)), draft.confidence) == (True, "sure")


def test_a_developer_can_see_why_one_product_beat_another(upi):
    status, output = upi("explain_words", f"{SOFR} zorblat")
    assert (status, "Chosen: Rates.Swap.Fixed_Float_OIS" in output) == (0, True)
    assert "'zorblat': unknown" in output
    assert "not Rates.Swap.Basis_OIS: It needs something" in output


def test_only_a_product_that_the_words_could_mean_is_offered_beside_a_sure_draft():
    offered = {
        words: {x.product.use_case for x in suggest(words).drafts} for words in (SOFR, EURIBOR)
    }
    assert offered == {SOFR: {"Fixed_Float_OIS", "Fixed_Float"}, EURIBOR: {"Fixed_Float"}}
