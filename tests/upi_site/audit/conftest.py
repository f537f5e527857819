import pytest

from upi_site.audit import trail


@pytest.fixture
def entries(db):
    """The trail's entries that match, oldest first."""
    return lambda kind="", **wanted: list(trail.every_entry(trail.Filter(kind, **wanted)))


@pytest.fixture
def told(entries):
    """Each as who, action and subject. A command's account is left out."""
    return lambda kind="", **wanted: [
        (x.actor.partition(" (")[0], x.action, x.details.subject) for x in entries(kind, **wanted)
    ]
