"""In any order of events, the service answers as a simple model does."""

import pytest
from hypothesis import settings
from hypothesis.stateful import invariant, run_state_machine_as_test

from products import services
from products.identity.verification import Verification
from tests.support import families, faults, released
from tests.support.histories import Histories


class VerifiedHistories(Histories):
    @invariant()
    def verify_is_clean(self):
        assert list(Verification().faults()) == []


@pytest.mark.parametrize("family", ["Rates", "Credit", "NonStandardCredit", "Commodities"])
def test_answers_equal_the_models_after_every_step(db, family):
    machine = type(family, (VerifiedHistories,), {"family": getattr(families, family)()})
    limits = settings(max_examples=settings().max_examples // 6, stateful_step_count=30)
    run_state_machine_as_test(machine, settings=limits)


@pytest.mark.parametrize("machine", ["OfficialRecordsAlone", "LocalRecordsAndTheirTwins"])
def test_the_machine_finds_what_the_first_release_got_wrong(machine, first_release, installation):
    script = f"from tests.support import faults; print(faults.search(faults.{machine}))"
    assert released.run(first_release, installation, script).startswith(
        "the answer for the swaption"
    )


@pytest.mark.parametrize("history", faults.FAULTS[:3])
def test_a_history_that_the_first_release_got_wrong(db, history):
    for request, upi in history():
        assert services.answer(request).record.upi == (upi or "")
    assert list(Verification().faults()) == []
