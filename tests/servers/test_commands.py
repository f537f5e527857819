"""What the `upi` command shows and loads, in real processes."""

import json
import re

import pytest
from django.core.management import get_commands, load_command_class

from tests.support import samples

READERS = ["products.words", "products.fpml"]
WEBSITE = ["upi_site.urls", "products.web", "products.api", "products.admin", "codesets.admin"]
JOBS = ["products.jobs"]
WORKBOOK_WRITER = ["xlsxwriter"]
NONE_OF_THESE = [*READERS, *JOBS, *WORKBOOK_WRITER, "products.reports"]
OWN_COMMANDS = {
    name: app
    for name, app in get_commands().items()
    if app in ("upi_site", "products", "codesets") and name != "migrate"
}


def loaded_by(installation, *arguments):
    """The modules that a command has loaded by its end, which must be a success."""
    installation.pretend(
        "import atexit, sys\n"
        "atexit.register(lambda: open('modules', 'w').write(' '.join(sys.modules)))"
    )
    installation.run(*arguments)
    return set((installation.directory / "modules").read_text().split())


@pytest.mark.parametrize(
    ("command", "unneeded"),
    [
        ("check_reports --help", [*READERS, *JOBS]),
        ("ask_dsb --help", NONE_OF_THESE),
        ("backup --help", NONE_OF_THESE),
        ("copy_database --help", NONE_OF_THESE),
        ("explain_words SOFR", ["products.fpml", "products.books", *JOBS, *WORKBOOK_WRITER]),
        ("export_audit --out audit.csv", NONE_OF_THESE),
        ("export_decisions --out decisions.csv", ["products.fpml", *JOBS, "products.reports"]),
        ("export_records --out records.csv", NONE_OF_THESE),
        ("export_requests --out requests.jsonl", NONE_OF_THESE),
        ("load_codesets --help", NONE_OF_THESE),
        ("migrate", NONE_OF_THESE),
        ("request_upis --help", [*JOBS, *WORKBOOK_WRITER, "products.reports"]),
        ("token ana", NONE_OF_THESE),
        ("verify", NONE_OF_THESE),
    ],
)
def test_a_command_loads_only_what_it_needs(installation, command, unneeded):
    loaded = loaded_by(installation, *command.split())
    assert "products.models" in loaded
    assert loaded & {*unneeded, *WEBSITE} == set()


@pytest.mark.empty
def test_an_import_loads_no_reader_of_trades_even_at_the_first_start(installation, api):
    record = samples.official(api, samples.index_swap())
    (installation.directory / "a.records").write_text(json.dumps(record))
    loaded = loaded_by(installation, "import_records", "a.records")
    assert installation.sql("SELECT count(*) FROM products_record") == [(1,)]
    assert "products.exchange.importing" in loaded
    assert loaded & {*NONE_OF_THESE, *WEBSITE} == set()


def test_the_garbage_collector_runs_again_once_a_command_is_loaded(installation):
    assert installation.python("import gc; print(gc.isenabled())") == "True"


def test_djangos_check_still_finds_a_fault_in_an_admin_page(installation):
    installation.pretend(
        "from django.contrib.admin import ModelAdmin\nModelAdmin.date_hierarchy = 'no_such_field'"
    )
    done = installation.run("check", "--tag", "admin", check=False)
    assert "products.admin.RecordAdmin" in done.stderr


def test_the_help_sets_every_command_apart_from_its_description(installation):
    lines = installation.run("--help").stdout.splitlines()
    rows = [re.fullmatch(r"  (\w+)  +(\S.*)", line) for line in lines if line.startswith(" ")]
    assert {row[1]: row[2] for row in rows} == {
        name: load_command_class(app, name).help for name, app in OWN_COMMANDS.items()
    }
    assert len({row.start(2) for row in rows}) == 1
