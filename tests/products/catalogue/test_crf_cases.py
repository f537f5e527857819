from tests.support import shared
from tests.support.api import paths, upi_of


def test_every_published_case_passes_through_http(api):
    cases = shared.json_lines("cases/crf-cases.jsonl")
    upis = {}
    for case in cases:
        name, reply = case["name"], api.post({"record": case["request"]})
        if error := case.get("error"):
            assert reply["responseCode"] == 400, name
            assert any(path.startswith(error["path"]) for path in paths(reply)), name
            assert reply["message"] == error.get("message", reply["message"]), name
            continue
        assert {key: reply["record"][key] for key in case["record"]} == case["record"], name
        if "same_upi_as" in case:
            assert upi_of(reply) == upis[case["same_upi_as"]], name
        else:
            assert upi_of(reply) not in upis.values(), name
        upis[name] = upi_of(reply)
    assert len(cases) == 92
