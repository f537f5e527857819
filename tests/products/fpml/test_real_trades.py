"""The public example trades."""

import csv
import io
import random
import re
from collections import Counter
from xml.etree import ElementTree

from products.fpml.documents import trades_in
from products.models import leaves
from products.services import trades
from tests.support import shared
from tests.support.fpml import NAMESPACE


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
    confidence = Counter(row["Confidence"] for row in rows)
    assert confidence["sure"] >= 0.6 * (confidence["sure"] + confidence["check"])
    assert all(row["Doubts"] for row in rows if row["Confidence"] == "check")


def confidences(elements):
    content = b"".join(map(ElementTree.tostring, elements))
    found = trades.read(
        io.BytesIO(b'<all xmlns="%b">%b</all>' % (NAMESPACE.encode(), content)), 5000
    )
    return [x.confidence for x in trades.answered((x.sketch for x in found), create=True)]


def test_an_unknown_element_anywhere_in_a_sure_trade_is_a_doubt(db, dsb_codesets):
    rng, examples = random.Random(22), []
    for path in sorted(shared.path("reference/trades").rglob("*.xml")):
        for trade in trades_in(io.BytesIO(path.read_bytes())):
            trade.tag = "trade"
            for element in trade.iter():  # whose prefixes are declared outside the trade
                element.attrib = {k: x for k, x in element.attrib.items() if ":" not in k}
            examples.append(trade)
    sure = [x for x, found in zip(examples, confidences(examples), strict=True) if found == "sure"]
    assert len(sure) > 130
    changed = []
    for trade in sure * 3:
        changed.append(copy := ElementTree.fromstring(ElementTree.tostring(trade)))
        product = next(each for each in copy if each.tag != "tradeHeader")
        parent = rng.choice(list(product.iter()))
        name = rng.choice(["ratchet", "snowballDate", "wishExercise", "oddPhysicalLeg", "Currency"])
        parent.insert(rng.randint(0, len(parent)), unknown := ElementTree.Element(name))
        unknown.text = rng.choice(["", "false", "1"])
    assert "sure" not in confidences(changed)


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
