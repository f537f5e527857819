"""Local records as the DSB's requests, and asking it for their codes."""

import json
import random
import re

import jsonschema
import pytest

from products.catalogue import CATALOGUE
from products.engine.catalogue import name_in
from products.engine.schemas import request_schema_name
from products.models import DsbCall, Record
from products.official import dsb_client
from tests.support import dsb as stand_in
from tests.support import generated, samples, shared
from tests.support.api import upi_of


@pytest.fixture
def waits(monkeypatch):
    asked = []
    monkeypatch.setattr(dsb_client.time, "sleep", asked.append)
    monkeypatch.setattr("products.web.records.official._PATIENCE_SECONDS", 60)
    return asked


@pytest.fixture
def dsb(db, settings, waits):
    with stand_in.Dsb() as server:
        settings.UPI_DSB_URL, settings.UPI_DSB_WEEKLY_CREATES = server.url, 2
        settings.UPI_DSB_USER, settings.UPI_DSB_PASSWORD = stand_in.USER, stand_in.PASSWORD
        settings.UPI_DSB_TOKEN = stand_in.TOKEN
        yield server
        server.shutdown()


def code_of(record):
    return record["Identifier"]["UPI"]


def test_exported_requests_of_every_product_fit_the_dsbs_schemas(api, upi, tmp_path, dsb_codesets):
    rng = random.Random(14)
    products = [x for x in CATALOGUE.values() if "UnderlyingInstrumentUPI" not in x.record_layout]
    api.batch([generated.valid_request(x, rng) for x in products for _ in range(6)])
    output = upi("export_requests", "--out", tmp_path / "out.jsonl")[1]
    requests = [json.loads(line) for line in (tmp_path / "out.jsonl").open()]
    for request in requests:
        schema = shared.dsb_schema(request_schema_name(CATALOGUE[name_in(request["Header"])]))
        jsonschema.Draft4Validator(schema).validate(request)
    assert len({name_in(x["Header"]) for x in requests}) > 0.9 * len(products)
    found = {upi_of(x) for x in api.batch(requests, create="false")}
    left_out = set(re.findall(r"(QZ\w{10}) is left out", output))
    assert found | left_out == set(Record.objects.values_list("upi", flat=True))


def test_the_download_has_todays_spelling_and_lists_what_it_leaves_out(api, analyst):
    api.issue(samples.index_swap())
    moved = api.issue(samples.index_swap(trigger="Total Return"))
    (line,) = analyst.get("/official/requests.jsonl").getvalue().splitlines()
    assert samples.KOSPI_ISIN in line.decode()
    for text in (
        analyst.get("/official/").text,
        analyst.get("/official/left-out.csv").getvalue().decode(),
    ):
        assert moved in text
        assert "Total_Return_Swap_Single_Index" in text


def test_it_is_off_until_configured(api, upi, analyst):
    local = api.issue(samples.forward())
    assert upi("ask_dsb")[0] == 1
    assert "Ask the DSB" not in analyst.get(f"/records/{local}/").text
    assert not DsbCall.objects.exists()


def test_a_look_up_takes_the_record_in_and_creates_nothing(api, upi, dsb, waits):
    known, unknown = api.issue(samples.forward()), api.issue(samples.rates_swap())
    official = code_of(dsb.record(samples.forward()))
    assert dsb.calls == []
    assert upi("ask_dsb")[0] == 0
    assert api.identifier(known)["StatusReason"] == f"Duplicate - Use {official}"
    assert api.identifier(unknown)["Status"] == "New"
    assert [path for path, _ in dsb.calls] == ["/api/records?create=false"] * 2
    assert 0 < waits[1] <= 1


def test_creates_stop_at_the_weeks_allowance(api, upi, dsb):
    for number in range(3):
        api.issue(samples.forward(samples.numbered_isin(number)))
    status, output = upi("ask_dsb", "--create")
    assert (status, len(dsb.records), "none is left" in output) == (1, 2, True)
    assert Record.objects.filter(issuer="DSB").count() == 2


def test_a_limit_comes_round_to_every_record(api, upi, dsb):
    for number in range(3):
        api.issue(samples.forward(samples.numbered_isin(number)))
    for _ in range(3):
        upi("ask_dsb", "--limit", 1)
    assert len(dsb.calls) == len({str(request) for _, request in dsb.calls}) == 3


def test_a_swaptions_swap_is_asked_for_first(api, upi, dsb):
    swaption = api.issue(samples.swaption(api.issue(samples.rates_swap())))
    assert upi("ask_dsb", swaption, "--create")[0] == 0
    swap, official = dsb.records.values()
    assert official["Attributes"]["UnderlyingInstrumentUPI"] == code_of(swap)
    assert api.identifier(swaption)["StatusReason"] == f"Duplicate - Use {code_of(official)}"


def test_it_waits_on_429(api, upi, dsb, waits):
    api.issue(samples.forward())
    dsb.script = [(429, {}, {"Retry-After": "7"})]
    assert upi("ask_dsb")[0] == 0
    assert (len(dsb.calls), waits[1]) == (2, 7)


@pytest.mark.parametrize("status", [401, 500, 503, 307])
def test_it_stops_cleanly_and_can_be_run_again(api, upi, dsb, status, caplog):
    api.issue(samples.forward()), api.issue(samples.rates_swap())
    quoting = {"message": f"Bad {stand_in.AUTHORIZATION} {stand_in.TOKEN}"}
    dsb.script = [(status, quoting, {"Location": f"{dsb.url}/elsewhere"})]
    code, output = upi("ask_dsb", "--create")
    assert (code, len(dsb.calls), str(status) in output) == (1, 1, True)
    said = output + caplog.text + str(list(DsbCall.objects.values()))
    assert not any(x in said for x in (stand_in.AUTHORIZATION, stand_in.TOKEN, stand_in.PASSWORD))
    assert upi("ask_dsb", "--create")[0] == 0
    assert Record.objects.filter(issuer="DSB").count() == 2


def test_only_a_sound_official_record_of_the_product_is_taken(api, upi, dsb, settings):
    api.issue(samples.forward())
    right, other = dsb.record(samples.forward()), dsb.record(samples.forward(delivery="PHYS"))
    for reply, cause in [
        ({"record": other}, "another product"),
        ({"record": samples.version_of(right, UPI="QZ0000000001")}, "well-formed"),
        ({"record": right, "issuer": "local"}, "local code"),
        ({"record": []}, "no record"),
    ]:
        dsb.script = [(200, reply, {})]
        assert cause in upi("ask_dsb")[1]
    settings.UPI_DSB_URL = dsb.url.replace("/api", "/uat/api")
    assert "test environment" in upi("ask_dsb")[1]
    assert not Record.objects.filter(issuer="DSB").exists()


@pytest.mark.parametrize("year", [2020, 2030])
def test_a_reply_cannot_give_a_known_code_another_meaning(api, upi, write, dsb, year):
    other = samples.official(api, samples.forward(delivery="PHYS"))
    upi("import_records", write("a.records", [other]))
    local = api.issue(samples.forward())
    reply = samples.version_of(
        dsb.record(samples.forward()),
        UPI=code_of(other),
        LastUpdateDateTime=f"{year}-01-01T00:00:00",
    )
    dsb.script = [(200, {"record": reply}, {})]
    status, output = upi("ask_dsb")
    assert (status, "as another product" in output) == (1, True)
    assert api.identifier(local)["Status"] == "New"
    assert upi_of(api.look_up(samples.forward(delivery="PHYS"))) == code_of(other)


def test_a_deleted_record_is_no_code_to_report(api, upi, dsb):
    api.issue(samples.forward())
    dsb.record(samples.forward())["Identifier"] |= {"Status": "Deleted", "StatusReason": "Error"}
    status, output = upi("ask_dsb", "--create")
    assert (status, "Deleted" in output, len(dsb.calls)) == (1, True, 1)


def test_a_duplicate_in_a_reply_leads_to_its_target(api, upi, dsb):
    api.issue(samples.forward())
    target = code_of(dsb.record(samples.forward(delivery="PHYS")))
    dsb.record(samples.forward())["Identifier"] |= {
        "Status": "Deleted",
        "StatusReason": f"Duplicate - Use {target}",
    }
    assert target in upi("ask_dsb")[1]


def test_a_deleted_local_record_is_not_created(api, upi, dsb):
    local = api.issue(samples.forward())
    Record.objects.filter(upi=local).update(status="Deleted", status_reason="Made in error")
    assert upi("ask_dsb", local, "--create")[0] == 1
    assert dsb.calls == []


@pytest.mark.parametrize("record", [{}, {"Header": samples.rates_swap()["Header"]}])
def test_an_odd_reply_is_not_taken_for_a_miss(api, upi, dsb, record):
    api.issue(samples.forward())
    dsb.script = [(200, {"record": record}, {})]
    assert upi("ask_dsb", "--create")[0] == 1
    assert dsb.records == {}


def test_a_failure_that_only_the_body_tells_of_stops_it(api, upi, dsb, monkeypatch):
    api.issue(samples.forward())
    body = {"responseCode": 503, "record": samples.forward()}
    monkeypatch.setattr(dsb_client, "_object_in", lambda _: body)
    status, output = upi("ask_dsb", "--create")
    assert (status, "503" in output, len(dsb.calls)) == (1, True, 1)


def test_a_429_with_no_time_waits_out_the_minute(api, upi, dsb, waits):
    api.issue(samples.forward())
    dsb.script = [(429, {}, {})]
    assert (upi("ask_dsb")[0], waits[1]) == (0, 60)


def test_a_create_whose_reply_is_lost_counts_and_is_found_next_time(api, upi, dsb):
    api.issue(samples.forward())
    miss = {"record": dsb.record(samples.forward(), create=False)}
    made = {"record": dsb.record(samples.forward())}
    dsb.script = [(200, miss, {}), (200, made, {"Content-Length": "99999"})]
    assert upi("ask_dsb", "--create")[0] == 1
    assert code_of(made["record"]) in upi("ask_dsb", "--create")[1]
    assert dsb_client.creates_left() == 1


@pytest.mark.parametrize("host", ["uat.dsb.invalid", "dsbuat.invalid", "uatapi.invalid"])
def test_the_test_environment_is_known_by_its_address(settings, host):
    settings.UPI_DSB_URL = f"https://{host}/api"
    assert dsb_client.is_test_environment()


def test_plain_http_is_only_for_loopback(settings, dsb):
    settings.UPI_DSB_URL = "http://dsb.invalid/api"
    with pytest.raises(dsb_client.Stopped, match="https://"):
        dsb_client.Client("ana")


def test_a_create_from_a_page_needs_an_admin_who_confirms(api, analyst, admin, dsb):
    local = api.issue(samples.forward())
    asked = {"request": analyst.get(f"/records/{local}/").context["way"]["request"]}
    assert "An admin can ask the DSB to create" in analyst.post("/official/ask", asked).text
    assert "Nothing was created" in admin.post("/official/ask", asked | {"create": "yes"}).text
    confirmed = asked | {"create": admin.post("/official/ask", asked).context["confirmation"]}
    assert analyst.post("/official/ask", confirmed).status_code == 403
    assert dsb.records == {}
    assert f"{local} is now a duplicate" in admin.post("/official/ask", confirmed, follow=True).text
    log = DsbCall.objects.order_by("id").values_list("asked_by", "is_create")
    assert list(log) == [("analyst", False), ("admin", False), ("admin", True)]
    assert "allowance: 1" in admin.get("/admin/products/dsbcall/").text
    assert analyst.post("/official/ask", {"request": "[]"}).status_code == 400


def test_a_second_installation_gives_its_official_records_and_no_local_one(
    api, upi, settings, waits, write, installation
):
    official = samples.official(api, samples.forward())
    installation.run("import_records", write("a.records", [official]))
    settings.UPI_DSB_USER, settings.UPI_DSB_PASSWORD = "client", installation.token()
    settings.UPI_DSB_URL = f"{installation.serve(workers=1).url}/api"
    settings.UPI_DSB_WEEKLY_CREATES = 5
    api.issue(samples.forward()), api.issue(samples.rates_swap())
    assert "another installation's local code" in upi("ask_dsb", "--create")[1]
    assert [x.upi for x in Record.objects.filter(issuer="DSB")] == [code_of(official)]
