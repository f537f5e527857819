"""Descriptions that real systems and people wrote, and the DSB's own names for its products."""

import csv
import io
import zipfile
from collections import Counter
from fnmatch import fnmatchcase

import pytest

from products import services
from products.catalogue import CATALOGUE
from products.models import leaves
from products.services.suggestions import read_words, suggest
from tests.support import shared


def one_or_more(value):
    return value if isinstance(value, list) else [value]


def is_right(drafts, case):
    if case["product"] is None or not drafts:
        return case["product"] is None and not drafts
    first = drafts[0]
    found = list(leaves(first.request["Attributes"]))
    texts = [str(value) for _, value in found] + [key for path, _ in found for key in path]
    texts += str(first.request["Attributes"]).split("'")  # a commodity's class may have no leaf

    def has(wanted):
        return any(fnmatchcase(text, str(wanted)) for text in texts)

    return (
        first.sketch.product in one_or_more(case["product"])
        and first.confidence in one_or_more(case.get("confidence", first.confidence))
        and case.get("values", {}).items() <= {path[-1]: x for path, x in found}.items()
        and all(map(has, case.get("has", [])))
        and not any(map(has, case.get("lacks", [])))
    )


def wrong_in(name):
    cases = shared.json_lines(f"cases/{name}.jsonl")
    return [x["words"] for x in cases if not is_right(suggest(x["words"]).drafts, x)]


def test_what_analysts_type_is_read_with_the_starter_lists(db):
    assert wrong_in("phrases") == []


def test_every_labelled_description_is_read_with_the_full_lists(dsb_codesets):
    assert [*wrong_in("phrases"), *wrong_in("traps"), *wrong_in("real-phrases")] == []


def reported_rates():
    path = shared.path("reference/reports/CFTC_CUMULATIVE_RATES_2026_07_15.zip")
    with zipfile.ZipFile(path) as archive, archive.open(archive.namelist()[0]) as file:
        rows = csv.DictReader(io.TextIOWrapper(file))
        return Counter(
            (x["UPI FISN"], x["UPI Underlier Name"], x["Unique Product Identifier"]) for x in rows
        )


def test_reported_trades_get_their_codes_from_their_short_names(dsb_codesets, upi):
    upi("import_records", shared.path("reference/records/rates-sample.records"))
    outcomes = Counter()
    for (short_name, underlier, code), count in reported_rates().items():
        first = suggest(f"{short_name} {underlier}").drafts[0]
        values = [value for _, value in leaves(first.request["Attributes"])]
        if not underlier.startswith("NA/"):
            assert set(underlier.split(" vs ")) <= set(values)
        if first.answer:
            assert first.answer.record.derived["ShortName"] == short_name
        try:
            services.get_record(code)
        except services.NoSuchRecord:
            continue
        outcomes[bool(first.record) and first.record.upi == code] += count
    assert outcomes[True] > 0.95 * outcomes.total() > 1000


def test_a_real_records_short_name_leads_to_its_product(db):
    for product, short_name in {
        (".".join(list(x["Header"].values())[:3]), x["Derived"]["ShortName"])
        for x in shared.real_records()
    }:
        named = read_words(short_name).trades[0].named
        assert product in named or product not in CATALOGUE, short_name


@pytest.mark.parametrize("separator", [".", " "])
def test_every_products_name_is_read_exactly(db, separator):
    for name in CATALOGUE:
        assert read_words(name.replace(".", separator)).best().product == name
