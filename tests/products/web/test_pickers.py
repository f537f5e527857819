"""What a form offers, and in which order."""

import pytest

from codesets import lists, snapshot
from products.catalogue.credit.contract_specifications import BY_ISSUER
from products.services.suggestions import suggest
from tests.support.pages import Page


@pytest.mark.parametrize("typed", ["euro", " EURO ", "eur"])
def test_euro_leads_to_eur_everywhere(analyst, typed):
    offered = analyst.get(f"/suggestions/{lists.CURRENCY}", {"query": typed}).json()["options"]
    assert offered[0]["value"] == "EUR"
    assert snapshot.current()[lists.CURRENCY].nearest(typed) == ["EUR"]
    listed = Page.of(analyst.get(f"/codesets/{lists.CURRENCY}/", {"query": typed}))
    assert listed.root.td.get_text() == "EUR"


@pytest.mark.parametrize("are_full", [False, True])
def test_in_every_list_an_exact_value_or_name_comes_first(db, request, are_full):
    if are_full:
        request.getfixturevalue("dsb_codesets")
    codesets = snapshot.current()
    for codes in (codesets[name] for name in lists.LISTS):
        for value in list(codes.active)[:: 1 + len(codes.active) // 100]:
            assert snapshot.loosely(codes.search(value)[0]) == snapshot.loosely(value)
            for name in filter(None, [codes.active[value], *codes.other_names.get(value, ())]):
                for first in (codes.search(name)[0], codes.nearest(name)[0]):
                    is_spelled = snapshot.loosely(first) == snapshot.loosely(name)
                    assert is_spelled or first in (value, *codes.meanings(name)), name


def test_contract_specifications_are_shown_as_words_and_keep_their_values(analyst):
    form = Page.of(analyst.get("/products/Credit.Swap.Corporate/")).root
    shown = {x["value"]: x.string for x in form.select("[name=ContractSpecification] option")}
    assert list(shown)[1:] == list(BY_ISSUER["Corporate"].options)
    assert shown["StandardNorthAmericanCorporate"] == "Standard North American Corporate"
    assert shown["EuropeanCoCoFinancialCorporate"] == "European CoCo Financial Corporate"
    assert shown["EmergingEuropeanCorporateLPN"] == "Emerging European Corporate LPN"


def test_a_commodity_swaps_trigger_says_which_to_choose_and_is_not_chosen(analyst):
    advice = "Choose what your counterparty reports"
    form = Page.of(analyst.get("/products/Commodities.Swap.Swap/"))
    assert advice in form.root.find(id="id_ReturnorPayoutTrigger_help").string
    assert form.value("id_ReturnorPayoutTrigger") == ""
    missing = {each.path: each.why for each in suggest("Brent swap").drafts[0].missing}
    assert advice in missing["/Attributes/ReturnorPayoutTrigger"]
