"""Which record stands when an import brings a second code for a product."""

from itertools import permutations

from django.db import transaction

from products.models import Record
from tests.products.exchange.records import LATER, code
from tests.support import samples
from tests.support.samples import index_swap, official, rates_swap, swaption, version_of


def test_a_local_record_becomes_a_duplicate_of_the_official_one(api, take):
    local, record = api.issue(index_swap()), official(api, index_swap())
    assert f"{local} (local) is now a duplicate of {code(record)}" in take(record)
    reply = api.post(index_swap())
    assert (reply["record"], reply["issuer"], reply["outcome"]) == (record, "DSB", "existing")
    identifier = api.identifier(local)
    assert (identifier["Status"], identifier["StatusReason"]) == (
        "Deleted",
        f"Duplicate - Use {code(record)}",
    )
    assert "duplicate" not in take(record)


def test_a_local_swaption_on_a_replaced_swap_gains_no_second_upi(api, take):
    local_swap = api.issue(rates_swap())
    local, swap = api.issue(swaption(local_swap)), official(api, rates_swap())
    take(swap)
    assert api.issue(swaption(local_swap)) == api.issue(swaption(code(swap))) == local
    record = official(api, swaption(code(swap)))
    take(record)
    assert api.issue(swaption(local_swap)) == code(record)


def test_a_swaption_follows_whichever_of_the_dsbs_two_swaps_stands(api, take):
    local = api.issue(swaption(api.issue(rates_swap())))
    first, reissued = official(api, rates_swap()), official(api, rates_swap())
    take(first)
    take(version_of(first, Status="Deleted", LastUpdateDateTime=LATER), reissued)
    assert api.issue(rates_swap()) == code(reissued)
    assert api.issue(swaption(code(reissued))) == api.issue(swaption(code(first))) == local


def test_a_swaption_on_a_duplicate_waits_for_the_survivor(api, take):
    survivor = official(api, rates_swap())
    twin = official(
        api, rates_swap(), Status="Deleted", StatusReason=f"Duplicate - Use {code(survivor)}"
    )
    take(twin)
    assert "Import that Rates Swap first" in api.post(swaption(code(twin)))["message"]
    take(survivor)
    assert api.issue(swaption(code(twin))) == api.issue(swaption(code(survivor)))


def test_a_swaption_returns_to_its_swap_when_the_dsb_withdraws_a_duplicate(api, take):
    swap, other = official(api, rates_swap()), official(api, rates_swap(currency="USD"))
    take(swap, other)
    local = api.issue(swaption(code(swap)))
    reason = f"Duplicate - Use {code(other)}"
    take(version_of(swap, Status="Deleted", StatusReason=reason, LastUpdateDateTime=LATER))
    take(version_of(swap, Status="Updated", LastUpdateDateTime="2026-01-01T00:00:00"))
    assert api.issue(swaption(code(swap))) == local


def test_a_local_record_stands_again_when_the_official_one_becomes_another_product(api, take):
    local, record = api.issue(index_swap()), official(api, index_swap())
    take(record)
    take(official(api, index_swap(delivery="PHYS"), UPI=code(record), LastUpdateDateTime=LATER))
    assert api.issue(index_swap(delivery="PHYS")) == code(record)
    assert (api.issue(index_swap()), api.identifier(local)["Status"]) == (local, "Updated")


def test_two_installations_cannot_make_each_others_upi_a_duplicate(api, take):
    ours = api.post(index_swap())["record"] | {"Issuer": "local"}
    theirs = official(api, index_swap()) | {"Issuer": "local"}
    take(theirs)
    reason = f"Duplicate - Use {code(theirs)}"
    take(version_of(ours, Status="Deleted", StatusReason=reason, LastUpdateDateTime="2999-01-01"))
    (live,) = Record.objects.exclude(status="Deleted")
    assert api.issue(index_swap()) == live.upi


def outcomes_in_every_order(take, records, observe):
    outcomes = []
    for order in permutations(records):
        for files in ([order], [[record] for record in order]):
            with transaction.atomic():
                for file in files:
                    take(*file)
                outcomes.append(observe())
                transaction.set_rollback(True)
    return outcomes


def test_order_does_not_matter_to_versions_and_duplicates(api, take):
    local = api.issue(index_swap())
    first, second = official(api, index_swap()), official(api, index_swap())
    withdrawn = version_of(
        first,
        Status="Deleted",
        StatusReason=f"Duplicate - Use {code(second)}",
        LastUpdateDateTime=LATER,
    )

    def observe():
        statuses = [api.identifier(each)["Status"] for each in (local, code(first), code(second))]
        return api.issue(index_swap()), statuses

    expected = (code(second), ["Deleted", "Deleted", "New"])
    assert outcomes_in_every_order(take, [first, withdrawn, second], observe) == [expected] * 12


def test_order_does_not_matter_to_swaptions(api, take):
    local_swap = api.issue(rates_swap())
    local = api.issue(swaption(local_swap))
    swap = official(api, rates_swap())
    twin = official(
        api, rates_swap(), Status="Deleted", StatusReason=f"Duplicate - Use {code(swap)}"
    )
    record = official(api, swaption(local_swap))
    record["Attributes"]["UnderlyingInstrumentUPI"] = code(twin)

    def observe():
        found = {api.issue(swaption(each)) for each in (local_swap, code(swap), code(twin))}
        return found, api.identifier(local)["Status"]

    expected = ({code(record)}, "Deleted")
    assert outcomes_in_every_order(take, [swap, twin, record], observe) == [expected] * 12


def test_a_duplicates_attributes_lead_to_its_survivor_whatever_that_holds(api, take):
    survivor = official(api, index_swap("ISIN", samples.NIKKEI_ISIN))
    by_name = index_swap(identifier=samples.NIKKEI)
    take(
        official(api, by_name, Status="Deleted", StatusReason=f"Duplicate - Use {code(survivor)}"),
        survivor,
    )
    assert api.issue(by_name) == code(survivor)


def test_a_duplicate_names_the_code_to_use_now(api, take, analyst):
    local, first = api.issue(rates_swap()), official(api, rates_swap())
    reissued = official(api, rates_swap())
    take(first)
    take(version_of(first, Status="Deleted", LastUpdateDateTime=LATER), reissued)
    assert api.identifier(local)["StatusReason"] == f"Duplicate - Use {code(reissued)}"
    assert code(reissued) in analyst.get(f"/records/{code(first)}/").text
