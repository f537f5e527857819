"""The main job from a checkout and from an installed wheel, however the workers are started."""

import json
import re
import socket
import subprocess
import sys
import sysconfig
import venv
from datetime import UTC, datetime
from pathlib import Path

import pytest

from products.catalogue import CATALOGUE
from products.engine.catalogue import name_in
from products.engine.reverse import request_for
from tests.support import samples, shared
from tests.support.api import upi_of
from tests.support.installations import Installation, Visitor, wait_until
from tests.support.shared import ROOT
from upi_site.manual import contents

KOSPI = {
    "Underlying": "equity-index",
    "Underlying-equity-index-UnderlierID": "KOSPI 200",
    "ReturnorPayoutTrigger": "Price",
    "DeliveryType": "CASH",
}


def start_workers_by(installation, method):
    installation.pretend(f"import multiprocessing; multiprocessing.set_start_method({method!r})")


@pytest.fixture(scope="module")
def wheels_command(tmp_path_factory):
    """The `upi` of a new environment that has the wheel, and borrows only our dependencies."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={folder}"]
    subprocess.run(build, cwd=ROOT, check=True)
    venv.create(folder / "venv", symlinks=True)
    paths = sysconfig.get_paths("venv", {"base": folder / "venv"})
    pip = [sys.executable, "-m", "pip", "--python", folder / "venv", "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "--no-index", "--no-deps", *folder.glob("*.whl")], check=True)
    # The .pth files of a folder that is added so are not read, which keeps the checkout out.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return str(Path(paths["scripts"], "upi"))


@pytest.fixture(scope="module", params=["wheel spawn", "wheel fork", "checkout forkserver"])
def site(request, tmp_path_factory):
    source, method = request.param.split()
    with Installation(tmp_path_factory.mktemp("starting")) as installation:
        start_workers_by(installation, method)
        if source == "wheel":
            installation.command = [request.getfixturevalue("wheels_command")]
        found = installation.run("findstatic", "upi/site.css").stdout
        assert (found.count("site.css\n"), str(ROOT / "static") in found) == (1, source != "wheel")
        yield Visitor(installation, workers=2)


def test_a_form_the_api_and_an_upload_agree_on_a_code(site):
    page = site.post(f"/products/{samples.INDEX_SWAP}/", **KOSPI, action="create")
    assert "this UPI has just been issued" in page.text
    code = upi_of(site.server.post(site.installation.token(), samples.index_swap()).json())
    assert page.url.endswith(f"/records/{code}/")
    job = site.upload(json.dumps(samples.index_swap()), "book.jsonl")
    assert "Download the answered file" in site.result(job)
    assert code in site.session.get(f"{job.url}download").text


def test_the_admins_home_shows_each_thing_once(site):
    page = site.session.get(f"{site.server.url}/admin/").text
    assert (page.count('id="tasks"'), page.count("upi/admin.css")) == (1, 1)
    assert site.session.get(f"{site.server.url}/static/upi/admin.css").ok


def test_the_manual_is_served_with_all_its_pictures_and_example_files(site):
    assert "Finding a UPI" in site.session.get(f"{site.server.url}/manual/").text
    for address, file in contents.files().items():
        reply = site.session.get(f"{site.server.url}/manual/{address}")
        assert reply.ok, address
        assert address.endswith("/") or reply.content == (ROOT / file).read_bytes()


def test_the_real_records_are_found_by_their_attributes(site):
    """But for swaptions on swaps that the sample lacks."""
    records, token = shared.real_records(), site.installation.token()
    site.installation.run("load_codesets", shared.path("reference/dsb/codesets"))
    site.installation.run("import_records", shared.path("reference/records"))
    codes = {None} | {each["Identifier"]["UPI"] for each in records}
    records = [x for x in records if x["Attributes"].get("UnderlyingInstrumentUPI") in codes]
    assert records
    for start in range(0, len(records), 1000):
        batch = records[start : start + 1000]
        asked = [request_for(CATALOGUE[name_in(x["Header"])], x["Attributes"]) for x in batch]
        reply = site.server.post(token, {"records": asked}, "records/batch", create="false").json()
        assert list(map(upi_of, reply["results"])) == [x["Identifier"]["UPI"] for x in batch]


def test_no_spawned_worker_keeps_the_port_of_a_server_that_is_killed(installation):
    start_workers_by(installation, "spawn")
    server = installation.serve()
    server.process.kill()

    def is_free():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", server.port)) != 0

    wait_until(is_free, 20)


def test_the_log_is_in_utc_where_the_time_zone_cannot_be_set(installation):
    installation.env["TZ"] = "JST-9"
    installation.pretend("import time; del time.tzset")
    before = datetime.now(UTC).replace(microsecond=0)
    script = "import logging; logging.getLogger('upi').info('now')"
    logged = re.search(r"(\S+) INFO now", installation.run("shell", "--command", script).stderr)
    assert before <= datetime.fromisoformat(logged[1]) <= datetime.now(UTC)


def test_a_name_that_the_consoles_code_page_lacks_is_still_printed(installation):
    installation.env["PYTHONIOENCODING"] = "cp1252"
    assert "\\u6771" in installation.run("export_records", "--out", "東京.json").stdout
