"""The answer card on drafts, previews, records and search results, and the words around it."""

import re

import pytest
from django.template.loader import render_to_string

from products import services
from products.models import Record
from products.official.nearest import Difference, Near
from tests.products.web.test_doubts import first_draft, official
from tests.support.pages import Page, query_of

SWAP = "EUR fixed vs 6M EUR-EURIBOR swap"
SENTENCE = "A EUR swap, fixed against 6-month EUR-EURIBOR, constant notional, physically settled"
CODES = re.compile(r"\b(DAYS|MNTH|PUTO|PHYS|EURO|NRGY|OILP)\b|[{}]|\w\.(Swap|Option)\.")


def request_for(api, words, **attributes):
    request = api.get("suggestions", words=words)["drafts"][0]["request"]
    return request | {"Attributes": request["Attributes"] | attributes}


def card_of(client, upi):
    return Page.of(client.get(f"/records/{upi}/")).first("answer")


def form_of(client, draft):
    return Page.of(client.get(draft.link("Open the filled form")))


def test_a_draft_its_preview_and_its_record_have_the_same_card(analyst, api):
    upi = official(api, SWAP)
    draft = first_draft(analyst, SWAP)
    pages = [draft, form_of(analyst, draft), Page.of(analyst.get(f"/records/{upi}/"))]
    for card in (page.first("answer-official") for page in pages):
        assert f"{SENTENCE} {upi} Copy UPI Official." in card.text
        assert card.root.button["data-text"] == upi


def test_a_local_code_is_green_nowhere(analyst):
    record = form_of(analyst, first_draft(analyst, SWAP)).press(analyst, "Create UPI (local code)")
    assert "Local code. Do not report it." in record.first("answer").text
    for page in (record, first_draft(analyst, SWAP), Page.of(analyst.get("/records/"))):
        assert page.all("answer-local")
        assert not page.all("answer-official") + page.all("alert-success")


@pytest.mark.parametrize(("status", "copies"), [("Deleted", False), ("Deprecated", True)])
def test_a_withdrawn_code_is_not_green_and_says_why(analyst, api, status, copies):
    upi = official(api, SWAP)
    Record.objects.update(status=status, status_reason="Made in error")
    card = card_of(analyst, upi)
    assert f"{status}. Do not report" in card.text
    assert "Made in error" in card.text
    assert ("Copy UPI" in card.text) == copies
    assert "answer-official" not in card.root["class"]


def test_a_deleted_duplicate_leads_to_its_replacement(analyst, api):
    old, new = official(api, SWAP), official(api, "EUR/USD forward")
    Record.objects.filter(upi=old).update(status="Deleted", duplicate_target=new, stands=False)
    card = card_of(analyst, old)
    assert card.link(new) == f"/records/{new}/"
    assert "Copy UPI" not in card.text


def test_doubts_and_unused_words_stand_out_and_follow_into_the_form(analyst):
    draft = first_draft(analyst, "5y USD SOFR OIS swap")
    assert draft.first("chip-unused").text == "5y"
    assert draft.first("chip-doubted").text.startswith("Underlier ID: USD-SOFR")
    form = form_of(analyst, draft)
    (field,) = form.all("doubted")
    assert (field.root["data-name"], "may mean" in field.text) == ("UnderlierID", True)
    assert form.first("chip-unused").text == "5y"
    assert "Assumed:" in form.first("assumed").text


def test_what_a_draft_says_of_a_missing_value_is_at_its_field_until_it_is_given(analyst):
    link = first_draft(analyst, "EUR-EURIBOR swap").link("Open the filled form")
    assert "needed" in query_of(link)

    def help_at(url):
        return Page.of(analyst.get(url)).root.find(id="id_ReferenceRateTermValue_help").get_text()

    assert help_at(link) in first_draft(analyst, "EUR-EURIBOR swap").first("reading").text
    assert help_at(link) not in ("", help_at(f"{link}&ReferenceRateTermValue=3"))


@pytest.mark.parametrize(
    "words",
    [
        "USD SOFR floor",
        "brent swap",
        "EUR/USD European put",
        "6M EURIBOR receiver swaption",
        "hybrid equity and FX option",
        "multi-asset swap on EUR-EURIBOR and gold",
    ],
)
def test_drafts_show_titles_and_no_two_read_the_same(analyst, words):
    drafts = Page(Page.of(analyst.get("/", {"query": words})).root.find(id="drafts"))
    assert not CODES.search(drafts.text)
    said = [each.text for each in drafts.all("answer-product")]
    assert said
    assert len(set(said)) == len(said)


def test_a_field_has_one_name_on_the_card_the_form_and_the_record(analyst, api):
    upi = official(api, SWAP)
    draft = first_draft(analyst, SWAP)
    on_card = {each.text.partition(":")[0] for each in draft.all("chip")}
    on_form = {x.get_text() for x in form_of(analyst, draft).root.select(".field label")}
    facts = Page.of(analyst.get(f"/records/{upi}/")).first("facts-attributes")
    on_record = {each.contents[0].strip() for each in facts.root.select("dt")}
    assert on_card == on_record == on_form - {"Underlier ID Source"}
    assert not CODES.search(facts.text)


def swaption_on(api, tenor):
    swap = api.issue(request_for(api, SWAP, ReferenceRateTermValue=tenor))
    request = request_for(api, "6M EUR-EURIBOR payer swaption", UnderlierID=swap)
    return services.get_record(api.issue(request))


def test_swaptions_describe_their_swaps_in_results_and_near_misses(analyst, api):
    three, six = swaption_on(api, 3), swaption_on(api, 6)
    results = Page.of(analyst.get("/records/", {"product": three.product})).first("results")
    assert all(f"against {months}-month EUR-EURIBOR" in results.text for months in (3, 6))
    differences = [
        Difference(("UnderlyingInstrumentUPI",), six.underlier, three.underlier),
        Difference(("OptionType",), "PUTO", "CALL"),
    ]
    near = Near(three, differences)
    assert "against 3-month EUR-EURIBOR" in near.sentence
    assert near.in_words == [
        "Its swap's Reference Rate Term Value is 3, not 6",
        "Option Type is Call, not Put",
    ]


def test_a_search_that_reads_as_a_trade_offers_its_draft_before_records_with_cautions(analyst, api):
    words = "5y USD SOFR OIS swap"
    right = official(api, words)
    five_years = {"ReferenceRateTermValue": 5, "ReferenceRateTermUnit": "YEAR"}
    wrong = api.issue(request_for(api, words, **five_years))
    Record.objects.update(issuer="DSB")
    page = Page.of(analyst.get("/records/", {"query": words}))
    assert page.text.index(right) < page.text.index(wrong)
    assert "1-day" in page.first("answer").text
    assert all(each in page.first("results").text for each in ("5-year", "1 day, not 5 years"))
    assert not page.all("answer-official")
    assert "with a caution" in card_of(analyst, wrong).text


@pytest.mark.parametrize("query", ["swap", "USD AND swap", "EURIB* swap", "DeliveryType:CASH swap"])
def test_a_search_in_the_query_language_offers_no_draft(analyst, query):
    assert not Page.of(analyst.get("/records/", {"query": query})).all("answer")


def test_a_reports_candidates_are_told_apart_in_words(api):
    upi = official(api, SWAP)
    shown = render_to_string("bulk/instead.html", {"candidates": [[upi, "Delivery Type: PHYS"]]})
    assert SENTENCE in shown
    assert "PHYS" not in shown
