import csv
import gc
import io
import json
from collections import Counter
from pathlib import Path

import pytest
from django.core.management import call_command
from django.core.management.base import CommandError
from django.test import Client
from hypothesis import HealthCheck, settings

from codesets import revision
from codesets.starter import seed
from tests.support import dsb_lists, released, samples
from tests.support.api import Api
from tests.support.installations import Installation
from upi_site.accounts import last_use, rate_limit, tokens
from upi_site.accounts.models import User

pytest_plugins = ["tests.support.ordering"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=3000)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """The starter lists, which every test begins with. Gives their revision."""
    with django_db_blocker.unblock():
        seed()
        return revision.current()


@pytest.fixture(autouse=True)
def _fresh_rate_limit():
    rate_limit._shares.clear()
    rate_limit._alone_until = 0


@pytest.fixture(autouse=True)
def _no_token_used_yet():
    last_use._quiet_until.clear()
    last_use._unwritten.clear()
    last_use._paused_until = 0


@pytest.fixture
def user_with(db, request):
    if "dsb_codesets" in request.fixturenames:  # which are quick to load until anything is stored
        request.getfixturevalue("dsb_codesets")

    def make(role):
        found = User.objects.filter(username=role).first()
        return found or User.objects.create_user(role, f"{role}-password", role=role)

    return make


@pytest.fixture
def api_as(user_with):
    return lambda role: Api(role and tokens.issue(user=user_with(role), name="test"))


@pytest.fixture
def api(api_as):
    return api_as("analyst")


@pytest.fixture
def client_as(user_with):
    def sign_in(role):
        client = Client()
        if role:
            client.force_login(user_with(role), "django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in


@pytest.fixture
def analyst(client_as):
    return client_as("analyst")


@pytest.fixture
def admin(client_as):
    return client_as("admin")


@pytest.fixture
def dsb_codesets(db, django_db_setup):
    dsb_lists.load(starter_revision=django_db_setup)


@pytest.fixture
def upi(db):
    """Run a command in this process. Returns its exit status and all that it printed."""

    def run(*arguments):
        out = io.StringIO()
        try:
            call_command(*map(str, arguments), stdout=out, stderr=out)
        except CommandError as error:
            return error.returncode, out.getvalue() + str(error)
        except SystemExit as exit_:
            return exit_.code, out.getvalue()
        return 0, out.getvalue()

    return run


@pytest.fixture
def write(tmp_path):
    """Make a file from text, bytes, or a list of JSON objects."""

    def make(name, content):
        if isinstance(content, list):
            content = "".join(json.dumps(each) + "\n" for each in content)
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return make


@pytest.fixture
def imported(api, upi, write):
    """Import the record that the DSB would have for a request, and give its code."""

    def run(request, **identifier):
        record = samples.official(api, request, **identifier)
        assert upi("import_records", write("official.records", [record]))[0] == 0
        return record["Identifier"]["UPI"]

    return run


@pytest.fixture
def answer(upi, write, tmp_path):
    def run(content, *options, name="book.csv"):
        out = tmp_path / "out.csv"
        if content != out:
            out.unlink(missing_ok=True)
        path = content if isinstance(content, Path) else write(name, content)
        run.status, run.output = upi("request_upis", path, "--out", out, *options)
        return (
            list(csv.DictReader(io.StringIO(out.read_bytes().decode()))) if out.exists() else None
        )

    return run


@pytest.fixture(scope="session")
def started_once(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("started")) as made:
        made.start_once()
        yield made


@pytest.fixture
def installation(tmp_path, request):
    """As after its first start, unless it is marked `empty` or is for a release to write."""
    with Installation(tmp_path / "data") as made:
        is_empty = request.node.get_closest_marker("empty")
        if not (is_empty or "first_release" in request.fixturenames):
            made.copy(request.getfixturevalue("started_once"))
        yield made


@pytest.fixture(scope="session")
def first_release(tmp_path_factory):
    return released.unpack("1.0.0", tmp_path_factory.mktemp("release"))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tests that start a server, a browser or another process of the service."""
    for item in items:
        is_in_folder = item.path.parent.name in ("servers", "browser")
        if is_in_folder or {"installation", "first_release", "live_server"} & {*item.fixturenames}:
            item.add_marker("server")


def pytest_collection_finish():
    gc.freeze()


def pytest_terminal_summary(terminalreporter):
    """Each reason to skip, once."""
    skipped = terminalreporter.stats.get("skipped", [])
    reasons = Counter(each.longrepr[2].removeprefix("Skipped: ") for each in skipped)
    for reason, count in reasons.most_common():
        terminalreporter.write_line(f"Skipped {count}: {reason}")
