"""A long file gives the same on several cores as on one, and its processes end cleanly."""

import csv
import json
import shutil
import textwrap

import psutil
import pytest

from products.standards import upi
from tests.support import samples, shared
from tests.support.installations import Installation, wait_until

METHODS = ["fork", "forkserver", "spawn"]
SWAP = {
    "NotionalCurrency": "EUR",
    "ReferenceRate": "EUR-EURIBOR",
    "ReferenceRateTermUnit": "MNTH",
    "NotionalSchedule": "Constant",
    "DeliveryType": "PHYS",
}
SWAPTION = {
    "NotionalCurrency": "EUR",
    "OptionType": "PUTO",
    "OptionExerciseStyle": "EURO",
    "ValuationMethodorTrigger": "Vanilla",
    "DeliveryType": "PHYS",
}
STORED = (
    "SELECT id, upi, product, identity, stands, duplicate_target, underlier, issuer, status,"
    " status_reason, template_version, attributes, derived, imported_version"
    " FROM products_record ORDER BY id"
)


def code(number):
    body = f"QZ{number:09}"
    return body + upi.check_character(body)


def record(number, product, attributes, day=1):
    time = f"2024-01-{day:02}T21:51:10"
    return samples.request(product, **attributes) | {
        "Identifier": {"UPI": code(number), "Status": "New", "LastUpdateDateTime": time},
        "Derived": {"ClassificationType": "SRCCSP", "ShortName": "NA/Swap Fxd Flt EUR"},
    }


def swap(number, months, day=1, **more):
    attributes = SWAP | {"ReferenceRateTermValue": months} | more
    return record(number, "Rates.Swap.Fixed_Float", attributes, day)


def swaption(number, on):
    return record(number, "Rates.Option.Swaption", SWAPTION | {"UnderlyingInstrumentUPI": code(on)})


def write_records(path, records):
    path.write_text("".join(f"{x if isinstance(x, str) else json.dumps(x)}\n" for x in records))
    return path


def in_small_chunks(installation, method, more=""):
    """Any file is long, in chunks of four. `more` runs after Django's set-up, in each process."""
    script = f"""
import django, multiprocessing, os, pathlib, time
multiprocessing.set_start_method({method!r})
def setup(real=django.setup):
    django.setup = real
    real()
    from products.identity import store
    from upi_site.commands import pool
    pool.LEAST_ROWS, store.chunks.__defaults__ = 1, (4,)
    pathlib.Path("processes").open("a").write(f"{{os.getpid()}}\\n")
{textwrap.indent(textwrap.dedent(more), "    ")}
django.setup = setup
os.register_at_fork(after_in_child=lambda: open("processes", "a").write(f"{{os.getpid()}}\\n"))
"""
    installation.pretend(script)


def processes_of(installation):
    return set((installation.directory / "processes").read_text().split())


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    records = [
        swap(1, 7) | {"Issuer": "local"},
        swaption(2, on=30),  # before its swap
        *(swap(number, number) for number in range(3, 25)),
        swap(25, 1, ReferenceRateTermUnit="YEAR"),  # the same product as 12 months
        swap(26, 6, Colour="red"),
        "{broken",
        swaption(27, on=12),
        swap(5, 55, day=2),
        swap(6, 66),
        swap(30, 30),
        swap(30, 31, day=2),
        swap(31, 8) | {"Issuer": "local"},
        record(32, "Rates.Swap.Not_Yet_Known", {"DeliveryType": "CASH"}),
    ]
    with (folder / "book.csv").open("w", newline="") as out:
        writer = csv.writer(out)
        writer.writerow(["Product", *SWAP, "ReferenceRateTermValue"])
        for number in range(40):
            rate = ["EUR-EURIBOR", "Euribor", "no such rate"][number % 3]
            cells = (SWAP | {"ReferenceRate": rate}).values()
            writer.writerow(["Rates.Swap.Fixed_Float", *cells, number])
        writer.writerow(["No such product", *SWAP.values(), 1])
    return write_records(folder / "day.records", records), folder / "book.csv"


def everything_from(installation, files, cores):
    runs = [
        installation.run("import_records", files[0], "--cores", cores, check=False),
        installation.run("request_upis", files[1], "--out", "a.csv", "--cores", cores, check=False),
        installation.run("verify", check=False),
    ]
    said = [(each.returncode, each.stdout, each.stderr) for each in runs]
    return said, installation.sql(STORED), (installation.directory / "a.csv").read_text()


@pytest.fixture(scope="module")
def on_one_core(files, started_once, tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("one")) as installation:
        installation.copy(started_once)
        in_small_chunks(installation, "fork")
        results = everything_from(installation, files, 1)
        assert len(processes_of(installation)) == 3
    imported, answered, verified = results[0]
    assert "34 rows: 29 added, 2 updated, 1 unchanged, 2 error." in imported[1]
    assert "is now a duplicate" in imported[1]
    assert "Euribor" in answered[2]
    assert all(outcome in results[2] for outcome in ("existing", "not_found", "error", "Nearest"))
    assert verified[0] == 0
    return results


@pytest.mark.parametrize("method", METHODS)
def test_two_cores_give_what_one_gives(installation, files, on_one_core, method):
    in_small_chunks(installation, method)
    assert everything_from(installation, files, 2) == on_one_core
    assert len(processes_of(installation)) >= 5


def test_the_chunks_before_a_fault_in_the_file_are_stored(installation, tmp_path):
    headings = ["Header_AssetClass", "Header_InstrumentType", "Header_UseCase", "Identifier_UPI"]
    headings += ["Identifier_Status", "Identifier_LastUpdateDateTime", "Derived_ShortName"]
    headings += [f"Attributes_{key}" for key in [*SWAP, "ReferenceRateTermValue"]]
    rest = f"New,2024-01-01T00:00:00,NA/Swap,{','.join(SWAP.values())}"
    rows = [f"Rates,Swap,Fixed_Float,{code(n)},{rest},{n}" for n in range(1, 61)]
    path = write_records(tmp_path / "cut.csv", [",".join(headings), *rows, '"never closed'])
    in_small_chunks(installation, "fork")
    done = installation.run("import_records", path, "--cores", 2, check=False)
    assert "a quotation mark is never closed" in done.stderr
    assert len(installation.sql(STORED)) == 60


def test_an_identity_from_lists_that_have_since_changed_is_not_stored(installation, tmp_path):
    stale = """
        from codesets import revision
        from products.official import imports
        def prepare(record, codesets, real=imports.prepare):
            prepared = real(record, codesets)
            record.identity = "from the old lists"
            revision.advance()
            return prepared
        imports.prepare = prepare
    """
    in_small_chunks(installation, "fork", stale)
    path = write_records(tmp_path / "day.records", [swap(n, n) for n in range(1, 10)])
    installation.run("import_records", path, "--cores", 2)
    assert [len(row[3]) for row in installation.sql(STORED)] == [64] * 9


def test_no_connection_is_open_at_a_fork(installation, files):
    check = """
        from django.db import connection
        os.register_at_fork(before=lambda: print("open:", connection.connection, flush=True))
    """
    in_small_chunks(installation, "fork", check)
    done = installation.run("request_upis", files[1], "--out", "a.csv", "--cores", 2, check=False)
    assert done.stdout.count("open:") == done.stdout.count("open: None") == 2


def test_a_process_that_dies_gives_a_clear_failure(installation, files):
    dying = """
        from products.books import row_answers
        row_answers._answers = lambda *arguments: os._exit(9)
    """
    in_small_chunks(installation, "fork", dying)
    done = installation.run("request_upis", files[1], "--out", "a.csv", "--cores", 2, check=False)
    assert done.returncode == 1
    assert "has ended suddenly" in done.stderr
    assert "Traceback" not in done.stderr
    assert not list(installation.directory.glob("*a.csv*"))


@pytest.mark.parametrize("method", METHODS)
def test_no_process_outlives_a_command_that_is_killed(installation, files, tmp_path, method):
    stuck = """
        from products.official import imports
        imports.prepare = lambda *x: (pathlib.Path(f"busy{os.getpid()}").touch(), time.sleep(600))
    """
    in_small_chunks(installation, method, stuck)
    installation.env["TMPDIR"] = str(tmp_path)
    command = installation.start("import_records", files[0], "--cores", 2)
    wait_until(lambda: len(list(installation.directory.glob("busy*"))) == 2)
    children = psutil.Process(command.pid).children(recursive=True)
    command.kill()
    wait_until(lambda: all(has_ended(each.pid) for each in children), 20)
    assert not list(tmp_path.glob("upi-pool-*"))


def answered_alike_on_two_cores(installation, *arguments):
    """Give the answered file, which must be the same, as must all that the command says."""
    results = []
    for cores in (1, 2):
        options = ["--out", f"{cores}.csv", "--cores", cores]
        done = installation.run("request_upis", *arguments, *options, check=False)
        answer = (installation.directory / f"{cores}.csv").read_text()
        results.append((done.returncode, done.stdout, done.stderr, answer))
    assert results[0] == results[1]
    assert len(processes_of(installation)) > 2
    return answer


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_folder_of_fpml_gives_the_same_on_two_cores(installation, tmp_path, method):
    folder = shutil.copytree(shared.path("reference/trades"), tmp_path / "trades")
    (folder / "broken.xml").write_text("<dataDocument")
    in_small_chunks(installation, method)
    assert "broken.xml" in answered_alike_on_two_cores(installation, folder)


DECIDE = """
from products.books.layouts import decisions, lines, saved
from upi_site.accounts.models import User
headings = ["Trade ID", "Description"]
layout = saved.save("Daily", headings, ["Description"], actor="ana")
line = lines.line_of(layout, {"Description": "house special"})
decisions.decide(line, None, User.objects.create_user("ana", role="analyst"))
"""


@pytest.mark.parametrize(
    ("method", "options"),
    [("fork", ["--layout", "Daily"]), ("spawn", ["--columns", "Description"])],
)
def test_descriptions_give_the_same_on_two_cores(installation, tmp_path, method, options):
    descriptions = [case["words"] for case in shared.json_lines("cases/real-phrases.jsonl")]
    with (tmp_path / "book.csv").open("w", newline="") as out:
        writer = csv.writer(out)
        writer.writerow(["Trade ID", "Description"])
        writer.writerows(enumerate([*descriptions, "house special", "", *descriptions[:9]]))
        writer.writerow(["Total", ""])
    installation.python(DECIDE)
    in_small_chunks(installation, method)
    answer = answered_alike_on_two_cores(installation, tmp_path / "book.csv", *options)
    assert (",ana," in answer) == ("--layout" in options)
    assert answer.splitlines()[-1].strip(",") == "Total"


def test_descriptions_that_differ_only_in_their_amounts_keep_to_one_core(installation, write):
    rows = "".join(f"T{number},USD {number}mm 5Y SOFR swap\n" for number in range(1, 300))
    path = write("book.csv", f"Trade ID,Description\n{rows}")
    in_small_chunks(installation, "fork")
    arguments = [path, "--columns", "Description", "--out", "a.csv", "--cores", 2]
    assert "299 rows" in installation.run("request_upis", *arguments, check=False).stdout
    assert len(processes_of(installation)) == 1
