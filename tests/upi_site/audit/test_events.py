import pytest

from upi_site.audit import events
from upi_site.audit.models import Event, Kind

pytestmark = pytest.mark.django_db


def test_an_event_takes_any_text_and_names_the_command_line():
    events.record(Kind.SIGN_IN, "failed", "a\0b\ud800" + "c" * 900)
    event = Event.objects.latest("id")
    assert event.subject == "a\N{REPLACEMENT CHARACTER}b?" + "c" * 496
    assert event.actor.startswith("command line")


def test_an_event_is_never_changed_or_removed():
    events.record(Kind.USER, "made", "ana")
    event, every = Event.objects.latest("id"), Event.objects.all()
    for change in (event.save, event.delete, every.delete, lambda: every.update(actor="ben")):
        with pytest.raises(TypeError, match="only appended to"):
            change()
