"""POST /api/checks."""

import jsonschema
import pytest

from products.api.openapi import DOCUMENT
from tests.support.iso20022 import document, report


def test_rows_and_xml_get_the_same_results(api_as, code):
    viewer, currencies = api_as("viewer"), ("EUR", "JPY")
    rows = [
        {"UTI": "T1", "Action type": "NEWT", "UPI": code, "Notional currency 1": x, "Desk": 4}
        for x in currencies
    ]
    reply = viewer.post({"rows": rows, "requestContext": 7}, "checks")
    xml = document(*(report(code, {"T/NtnlAmt/FrstLeg/Amt/Amt@Ccy": x}) for x in currencies))
    of_xml = viewer.client.post("/api/checks", xml, "application/xml").json()
    right, wrong = reply["results"]
    assert of_xml["results"] == reply["results"]
    assert (right["verdict"], right["findings"], right["useInstead"]) == ("ok", [], None)
    assert (wrong["verdict"], wrong["compared"]) == ("wrong", ["Notional currency 1"])
    assert "JPY" in wrong["findings"][0]["message"]
    assert (reply["requestContext"], reply["unused"], reply["counts"]["wrong"]) == (7, ["Desk"], 1)
    jsonschema.validate(reply, {"$ref": "#/components/schemas/ChecksReply", **DOCUMENT})


def test_a_typing_slip_gets_the_code_to_use(api, code):
    slip = code[:-1] + ("0" if code[-1] != "0" else "1")
    assert api.post({"rows": [{"UPI": slip}]}, "checks")["results"][0]["useInstead"] == code


def test_a_row_that_cannot_be_read_spoils_no_other(api, code):
    rows = f'[7, {{"UPI": ["{code}"]}}, {{"UPI": "a", "UPI": "b"}}, {{"UPI": "{code}"}}, {{}}]'
    results = api.post(f'{{"rows": {rows}}}', "checks")["results"]
    assert [each["verdict"] for each in results] == ["wrong", "wrong", "wrong", "ok", "empty"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ([], 400),
        ({"row": []}, 400),
        ({"rows": {}}, 400),
        ({"rows": [{}] * 1001}, 413),
        ({"rows": [dict.fromkeys(range(1001))]}, 413),
    ],
)
def test_a_body_that_is_refused(api, body, status):
    assert api.post(body, "checks")["responseCode"] == status


def test_the_gate_and_the_limits(api, api_as):
    assert api_as(None).post({"rows": []}, "checks")["responseCode"] == 401
    assert api.client.post("/api/checks", "UPI", "text/csv").status_code == 415
    too_many = document(*[report()] * 1001)
    assert api.client.post("/api/checks", too_many, "application/xml").status_code == 413
