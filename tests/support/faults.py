"""Histories that 1.0.0 got wrong. They run on that release too."""

from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import run_state_machine_as_test
from products.files.record_json import from_json

from codesets import changes, lists, revision
from codesets.models import Code
from products import services
from products.services import imports
from products.standards import upi
from tests.support import samples
from tests.support.histories import Histories
from tests.support.model import SWAP, SWAPTION
from tests.support.samples import NIKKEI, NIKKEI_ISIN, index_swap, swaption

MISSPELLED = "NIKKEI-225 INDEX"


def swap(currency, years=1, unit="YEAR"):
    return samples.rates_swap(currency=currency, **samples.leg("EUR-EURIBOR", years, unit))


def issue(request):
    return services.answer(request, create=True, actor="test").record.upi


def take(request, code=None, time="2024-01-01T00:00:00", **attributes):
    """Import the DSB's record for a request. Returns its code."""
    record = services.answer(request).record.as_json(dsb_layout=True)
    record["Identifier"] = {"UPI": code or upi.generate(), "Status": "New"}
    record["Identifier"]["LastUpdateDateTime"] = time
    record["Attributes"] = record["Attributes"] | attributes
    imports.take_in({"": from_json(record)}, actor="test")
    return record["Identifier"]["UPI"]


# Each returns requests and their right answers. None is a product that has no UPI yet.


def swaption_on_a_twin_that_is_corrected():
    first = take(swap("EUR"))
    second = take(swap("EUR"), ReferenceRateTermValue=12, ReferenceRateTermUnit="MNTH")
    official = take(swaption(second), UnderlyingInstrumentUPI=second)
    take(swap("EUR", 2), second, "2025-01-01T00:00:00")
    issue(swaption(second))
    return [(swaption(second), official), (swaption(first), None)]


def swaptions_whose_swaps_part():
    local_swap = issue(swap("USD"))
    local = issue(swaption(local_swap))
    official_swap = take(swap("USD"))
    official = take(swaption(official_swap), UnderlyingInstrumentUPI=official_swap)
    take(swap("USD", 2), official_swap, "2025-01-01T00:00:00")
    return [(swaption(local_swap), local), (swaption(official_swap), official)]


def deleted_twin():
    deleted, live = sorted(take(swap("GBP")) for _ in "ab")
    services.change_status(deleted, status="Deleted", reason="Withdrawn", actor="admin")
    return [(swap("GBP"), live)]


def unknown_attribute():
    official = take(swap("CHF"), Novelty="Yes")
    issue(swap("CHF"))
    return [(swap("CHF"), official)]


def index_listed_twice():
    row = changes.Edit(lists.EQUITY_INDEX, MISSPELLED, {"isin": NIKKEI_ISIN}, origin="a.csv, row 2")
    changes.apply([row], actor="admin")
    issue(index_swap(identifier=NIKKEI))
    by_isin = issue(index_swap(identifier=MISSPELLED))
    spellings = [("ESMA", NIKKEI), ("ESMA", MISSPELLED), ("ISIN", NIKKEI_ISIN)]
    return [(index_swap(*spelling), by_isin) for spelling in spellings]


def issued_behind_a_change_of_isin():
    """What an issue left that saw the lists as they were before the change that it waited for."""
    name, isin = "MSCI EM USD", samples.numbered_isin(1)
    by_isin, _ = issue(index_swap("ISIN", isin)), issue(index_swap(identifier=name))
    Code.objects.filter(value=name).update(isin=isin)
    revision.advance()
    return [(index_swap(identifier=name), by_isin)]


FAULTS = [
    swaption_on_a_twin_that_is_corrected,
    swaptions_whose_swaps_part,
    deleted_twin,
    unknown_attribute,
    index_listed_twice,
    issued_behind_a_change_of_isin,
]


class _OnlyAnswers(Histories):
    statuses_are_the_models = admin_changes_a_status = admin_sets_an_isin = None
    dsb_finds_a_duplicate = dsb_deletes_withdraws_or_restores = None


class OfficialRecordsAlone(_OnlyAnswers):
    """Can meet only the first of the faults."""

    issue = import_a_twin = None


class LocalRecordsAndTheirTwins(_OnlyAnswers):
    """Can meet only the second, since no two official swaps are ever one product."""

    import_a_file = None

    def publish(self, entry):
        first = self.model.first(entry.kind, entry.on)
        if entry.kind == SWAPTION or (entry.kind == SWAP and (not first or first.is_local)):
            super().publish(entry)


def search(machine):
    """The first disagreement with the model that the seeded machine meets."""
    limits = settings(
        derandomize=True,
        deadline=None,
        database=None,
        max_examples=300,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    try:
        run_state_machine_as_test(machine, settings=limits)
    except AssertionError as error:
        return str(error)
    return "none"
