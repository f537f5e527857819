"""The public example trades."""

import csv
import random
import re

from products.models import leaves
from tests.support import shared


def flat(draft):
    return {path[-1]: x for path, x in leaves(draft["request"]["Attributes"]) if x != {}}


def in_either_order(values):
    """As normalization would have two currencies, and a call or put on the first."""
    values = dict(values)
    for one, other in (
        ("UnderlierID", "OtherUnderlierID"),
        ("NotionalCurrency", "OtherNotionalCurrency"),
    ):
        if (
            len(values.get(other, "")) == 3
            and values[other] < values.get(one, "")
            and "OtherLegUnderlierID" not in values
        ):
            values[one], values[other] = values[other], values[one]
            if "OptionType" in values:
                values["OptionType"] = {"CALL": "PUTO", "PUTO": "CALL"}[values["OptionType"]]
    return values


def differences(case, draft):
    if draft["product"] != case["product"]:
        return [draft["product"]]
    wanted = in_either_order(case["attributes"] | case.get("assumed", {}))
    given = in_either_order(flat(draft))
    if "OtherLegUnderlierID" in wanted and not wanted.items() <= given.items():
        turn = (
            {"NotionalCurrency": "OtherNotionalCurrency"}
            if "OtherNotionalCurrency" in given
            else {}
        )
        turn |= {key.removeprefix("OtherLeg"): key for key in given if key.startswith("OtherLeg")}
        turn |= {other: key for key, other in turn.items()}
        given = {turn.get(key, key): value for key, value in given.items()}
    keys = {
        name: {x["path"].rpartition("/")[2] for x in draft[name]} for name in ("assumed", "missing")
    }
    return [
        *(f"{key} is {given.get(key)}" for key in wanted if given.get(key) != wanted[key]),
        *(f"{key} is not assumed" for key in case.get("assumed", {}).keys() - keys["assumed"]),
        *((keys["missing"] ^ set(case["missing"])) - set(case.get("open", []))),
        *([] if case.get("also") in (None, *draft.get("also", [])) else ["also"]),
        *(differences(case["underlying"], draft["underlying"]) if "underlying" in case else []),
    ]


def drafts_of_cases(send):
    for case in shared.json_lines("cases/trades.jsonl"):
        yield case, send(shared.path(f"reference/trades/{case['file']}").read_bytes())["drafts"][0]


def test_each_labelled_trade_gives_its_product_values_and_missing_keys(send, dsb_codesets):
    found = {case["file"]: differences(case, draft) for case, draft in drafts_of_cases(send)}
    assert {name: each for name, each in found.items() if each} == {}


def test_they_get_their_official_codes_after_an_import(send, upi, dsb_codesets):
    upi("import_records", shared.path("reference/records"))
    known = {record["Identifier"]["UPI"] for record in shared.real_records()}
    pairs = [
        (case["dsb_upi"], draft["upi"])
        for case, draft in drafts_of_cases(send)
        if case.get("dsb_upi") in known and case.get("underlying", case).get("dsb_upi") in known
    ]
    assert len(pairs) > 10
    assert [pair for pair in pairs if pair[0] != pair[1]] == []


def test_every_example_gets_a_row(upi, tmp_path, dsb_codesets):
    upi("request_upis", shared.path("reference/trades"), "--out", tmp_path / "out.csv", "--create")
    rows = list(csv.DictReader((tmp_path / "out.csv").open()))
    assert len({row["File"] for row in rows}) == 448
    for row in rows:
        assert row["UPI"] or row["Missing"] or "mapped to no product" in row["Error"], row


def test_damaged_examples_never_fail_the_server(send):
    rng, paths = random.Random(16), sorted(shared.path("reference/trades").rglob("*.xml"))
    for path in rng.sample(paths, 250):
        text = path.read_text(errors="replace")
        for name in rng.choices(re.findall(r"<(\w+)>", text), k=6):
            content = rng.choice(["", "NaN", "-1e999", "CNH", "Call", "<swap/>", "9" * 500])
            new = rng.choice(["", f"<{name}>{content}</{name}>", r"\g<0>\g<0>"])
            text = re.sub(
                f"(?s)<{name}>((?!<{name}[ >]).)*?</{name}>", new, text, count=rng.choice([0, 1])
            )
        assert send(text.encode(), create="true")["responseCode"] in (200, 400)
