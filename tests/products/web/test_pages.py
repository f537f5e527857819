import csv
import io
import json

import pytest

from products import services
from tests.support import samples


def test_the_home_page_filters_products_and_opens_a_pasted_upi(analyst, api):
    classes = analyst.get("/", {"query": "fx vanilla"}).context["classes"]
    assert [x.use_case for x in classes["Foreign Exchange"]["Option"]] == ["Vanilla_Option"]
    assert "/products/Credit.Swap.Loan/" in analyst.get("/", {"query": "loan cds"}).text
    upi = api.issue(samples.index_swap())
    assert analyst.get("/", {"query": f" {upi.lower()} "})["Location"] == f"/records/{upi}/"


def test_a_record_page_explains_the_record(analyst, api):
    upi = api.issue(samples.index_swap())
    services.change_status(upi, status="Deprecated", reason="<i>Why</i>", actor="someone")
    response = analyst.get(f"/records/{upi}/")
    page = response.content.decode()
    for expected in ("Identification", "Underlying Instrument ISIN", "Regulators accept only"):
        assert expected in page
    assert ("P", "Return or Payout Trigger", "Price") in response.context["letters"]
    assert ("Underlier ID", "Underlying Instrument ISIN", "KRD020020016") in response.context[
        "equivalence"
    ]
    assert "Status: New → Deprecated" in page
    assert "<i>" not in page


def test_a_downloaded_record_says_who_issued_it(analyst, api):
    reply = api.post(samples.index_swap())
    response = analyst.get(f"/records/{reply['record']['Identifier']['UPI']}/download")
    assert json.loads(response.getvalue()) == reply["record"] | {"Issuer": "local"}


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("/records/QZHJ36Z09DK5/", "check character"),
        ("/products/Credit.Swap.Lone/", "nearest are Credit.Swap.Loan"),
        ("/codesets/Planets/", "no such list"),
        ("/nowhere", "nothing here"),
    ],
)
def test_a_missing_page_says_why(analyst, path, cause):
    response = analyst.get(path)
    assert (response.status_code, cause in response.content.decode()) == (404, True)


def test_a_fault_gets_our_500_page_with_the_request_id(analyst, monkeypatch):
    monkeypatch.setattr(services, "get_record", lambda upi: 1 / 0)
    analyst.raise_request_exception = False
    for path in ("/records/QZHJ36Z09DK4/", "/api/records/QZHJ36Z09DK4"):
        response = analyst.get(path)
        assert response.status_code == 500
        assert response["X-Request-ID"] in response.content.decode()


def test_search_pages_filters_and_downloads(analyst, api):
    api.batch([samples.forward(samples.numbered_isin(number)) for number in range(60)])
    api.issue(samples.index_swap())
    assert len(analyst.get("/records/", {"query": "Fwd", "page": 2}).context["rows"]) == 10
    assert b"No record matches" in analyst.get("/records/", {"issuer": "DSB"}).content
    assert b"never closed" in analyst.get("/records/", {"query": "(a"}).content
    download = analyst.get("/records/export.csv", {"query": "kospi"})
    assert download.streaming
    (row,) = csv.DictReader(io.StringIO(download.getvalue().decode()))
    assert (row["Derived_ShortName"], row["Issuer"]) == ("NA/Swaps Idx Pr", "local")


def test_pages_have_a_strict_content_security_policy(admin):
    for path in ("/", "/admin/", "/api/docs"):
        policy = admin.get(path)["Content-Security-Policy"]
        assert "default-src 'self'" in policy
        assert "unsafe" not in policy
