"""What is done another way for speed gives what the plain way gives."""

import json
import os
import random
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from datetime import UTC, date, datetime
from itertools import product

import pytest
from django.test import Client
from hypothesis import given
from hypothesis import strategies as st
from stdnum.iso7064 import mod_37_36

from codesets import revision, snapshot
from products import search, services
from products.models import Record, ReportCount
from products.search import sampling
from products.standards import upi as upi_code
from tests.support import samples
from tests.support.shared import ROOT
from upi_site import database
from upi_site.serving import cores, group_commit, token_calls
from upi_site.tabular import strict_json

SCALARS = st.sampled_from(
    ['"a:b"', '"\\u003a"', '"é"', "1", "-0", "1.50", "1e400", str(2**63), "9" * 30, "NaN", "null"]
)
TEXTS = st.recursive(
    SCALARS,
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda x: f"[{','.join(x)}]")
        | st.lists(
            st.tuples(st.sampled_from(['"a"', '"a" ', '"b:"', '"\\u0061"']), inner), max_size=3
        ).map(lambda pairs: "{" + ",".join(map(":".join, pairs)) + "}")
    ),
)


@given(TEXTS, st.sampled_from([0, 28, 30, 31, 32, 33, 300]))
def test_quick_json_finds_the_same_flaws(text, levels):
    text = "[" * levels + text + "]" * levels
    quick, careful = strict_json.parse(text), strict_json.parse(text + " " * 2**21)
    assert quick.flaw(quick.value) == careful.flaw(careful.value)
    assert quick.value == careful.value


@given(st.text(upi_code.ALPHABET, min_size=11, max_size=11))
def test_the_check_character_is_iso_7064s(body):
    assert upi_code.check_character(body) == mod_37_36.calc_check_digit(body, upi_code.ALPHABET)


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/api/search", {}, 200),
        ("POST", "/api/records?create=false", {}, 200),
        ("GET", "/api/records/nothing", {}, 404),
        ("GET", "/api/search", {"Host": "elsewhere.invalid"}, 400),
        ("GET", "/api/search", {"Authorization": "Bearer wrong"}, 401),
    ],
)
def test_the_short_way_for_a_token_gives_the_same_reply(
    api, settings, method, path, headers, status
):
    def call():
        client = Client(**api.client.defaults)  # a new one, which reads the middleware again
        body = json.dumps(samples.forward()) if method == "POST" else ""
        return client.generic(method, path, body, "application/json", headers=headers)

    long = call()
    settings.MIDDLEWARE = token_calls.added_to(settings.MIDDLEWARE)
    short = call()
    assert hasattr(long.wsgi_request, "session")
    assert not hasattr(short.wsgi_request, "session")
    assert (short.status_code, long.status_code, short.content) == (status, status, long.content)
    for name in ("Content-Security-Policy", "X-Content-Type-Options"):
        assert short[name] == long[name]
    assert short["X-Frame-Options"] == "DENY"


def test_an_array_of_cfi_codes_comes_back_as_it_was_imported(api, upi, write):
    record = samples.official(api, samples.forward())
    record["Derived"]["CFI"] = [{"Version": "2021", "Value": "JESXFC", "Note": "é"}]
    upi("import_records", write("a.records", [record]))
    Record.objects.get().save()
    assert Record.objects.get(derived=record["Derived"]).derived == record["Derived"]
    assert Record.objects.filter(derived__icontains="jesxfc").update(created_by="me") == 1
    assert api.look_up(samples.forward())["record"]["Derived"] == record["Derived"]


@pytest.mark.parametrize("query", ["", "XS00*", "XS0* -PHYS", '"NA/Fwd Sgle"* OR zebra*', "cash"])
def test_a_page_counts_only_so_far_and_the_api_exactly(api, analyst, monkeypatch, query):
    monkeypatch.setattr(search, "MOST_COUNTED", 100)
    monkeypatch.setattr(sampling, "FROM_RECORDS", 0)
    monkeypatch.setattr(sampling, "SAMPLE", 100)
    api.batch([samples.forward(samples.numbered_isin(n)) for n in range(160)])
    reply, seen = api.get("search", query=query, pageSize=200), []
    assert reply["totalResults"] == 160
    assert "More than 100 records" in analyst.get("/records/", {"query": query}).text
    for number in (1, 2, 3, 99):
        rows = analyst.get("/records/", {"query": query, "page": number}).context["rows"]
        seen += [record.upi for record, *_ in rows]
    assert seen == [each["Identifier"]["UPI"] for each in reply["records"]]


@pytest.mark.parametrize("sample", [10, 40, 1000])
def test_a_page_from_a_sample_is_the_page(api, monkeypatch, sample):
    monkeypatch.setattr(sampling, "FROM_RECORDS", 0)
    monkeypatch.setattr(sampling, "SAMPLE", sample)
    rng, isins = random.Random(1), map(samples.numbered_isin, range(90))
    api.batch([samples.forward(x, delivery=rng.choice(["CASH", "PHYS"])) for x in isins])
    api.batch([samples.rates_swap(**samples.leg("USD-SOFR", n)) for n in range(1, 8)])
    for record in Record.objects.order_by("id"):
        record.updated_at = datetime(2025, rng.randint(1, 12), 1, tzinfo=UTC)
        record.save()
        if rng.random() < 0.3:
            ReportCount.objects.create(upi=record.upi, count=rng.randint(1, 5))
    queries = ["", "cash", "XS0* cash", "SOFR OR XS*", "NOT XS*", "SOF* -cash", "XS* Issuer:DSB"]
    dates = [{}, {"since": date(2025, 12, 1)}, {"until": date(2025, 9, 1)}]
    pages = [slice(0, 5), slice(25, 30)]
    for query, between, sort, page in product(queries, dates, ["", "reported"], pages):
        results = search.find(query, sort=sort, **between)
        glance = results.glance(page)
        assert list(glance.records) == list(results[page]), (query, between, sort)
        assert (glance.total == len(results)) == glance.is_exact
        assert glance.total <= len(results)


def test_the_manuals_python_example(db, capsys):
    page = (ROOT / "docs/development.md").read_text()
    exec(re.search(r"(?s)```python\n(from products .*?)```", page)[1], {})
    assert capsys.readouterr().out == "not_found SEBTXC []\n"


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs Linux")
def test_a_thread_gets_all_its_cores_back(monkeypatch):
    monkeypatch.setattr(cores, "_FREE_SECONDS", 0)
    allowed = os.sched_getaffinity(0)
    cores.gather()
    cores.gather()
    kept_to = os.sched_getaffinity(0)
    cores.roam()
    assert (len(kept_to), os.sched_getaffinity(0)) == (1, allowed)


@pytest.mark.parametrize("error", [None, revision.Stale])
def test_writes_that_arrive_together_share_a_commit_and_its_fate(monkeypatch, error):
    monkeypatch.setattr(database, "sqlite_turn", nullcontext)
    monkeypatch.setattr(group_commit, "_expected", 4)
    monkeypatch.setattr(group_commit, "_LINGER_SECONDS", 30)
    written = []

    def write_all(items):
        written.append(sorted(items))
        if error:
            raise error

    with ThreadPoolExecutor(4) as pool:
        calls = [pool.submit(group_commit.write, n, "kind", write_all) for n in range(4)]
    assert written == [[0, 1, 2, 3]]
    assert {type(each.exception()) for each in calls} == {error or type(None)}


def test_a_change_to_records_makes_a_snapshot_stale_and_keeps_its_lists(api):
    code, before = api.issue(samples.forward()), snapshot.current()
    currencies = before["ISOCurrencyCode"]
    services.change_status(code, status="Deleted", reason="A mistake", actor="admin")
    with pytest.raises(revision.Stale):
        revision.check(before.revision)
    assert snapshot.current()["ISOCurrencyCode"] is currencies
    revision.check(snapshot.current().revision)
    revision.advance()
    assert snapshot.current()["ISOCurrencyCode"] is not currencies
