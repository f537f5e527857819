"""Real servers under concurrency and faults, on whichever database the tests are run on."""

import json
import random
import threading
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
import requests

from products.standards import upi
from tests.support import generated, postgresql, samples
from tests.support.api import upi_of
from tests.support.installations import POSTGRESQL_URL, Installation, kill, wait_until
from tests.support.samples import NIKKEI, NIKKEI_ISIN, by, forward, leg, numbered_isin

CLIENTS = 32


def in_parallel(work, count=CLIENTS):
    start = threading.Barrier(count)

    def run(number):
        start.wait()
        return work(number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))


def ok(response):
    assert response.status_code == 200, response.text
    return response.json()


def cross_currency_swap(years):
    legs = leg("EUR-EURIBOR", years, "YEAR") | leg("USD-SOFR", 1, "WEEK", "OtherLeg")
    return samples.rates_swap("Cross_Currency_Basis", **legs, OtherNotionalCurrency="USD")


@pytest.mark.empty
def test_two_nodes_that_start_together_give_32_clients_one_upi_a_product(installation):
    nodes = [installation.serve(wait=False) for _ in range(2)]
    nodes, token = [node.wait() for node in nodes], installation.token()
    products = [cross_currency_swap(years) for years in range(1, 81)]

    def client(number):
        rng, node = random.Random(number), nodes[number % 2]

        def spelled(at):
            request = generated.mirrored(products[at]) if rng.random() < 0.5 else products[at]
            return generated.respelled(request, rng) if rng.random() < 0.5 else request

        answers = [(at, ok(node.post(token, spelled(at)))) for at in range(20)]
        for start in (20, 50):
            order = list(range(start, start + 30))[:: 1 if number % 4 < 2 else -1]
            batch = ok(node.post(token, {"records": list(map(spelled, order))}, "records/batch"))
            answers += zip(order, batch["results"], strict=True)
        return answers

    upis, created = defaultdict(set), Counter()
    for at, reply in (answer for answers in in_parallel(client) for answer in answers):
        upis[at].add(upi_of(reply))
        created[at] += reply["outcome"] == "created"
    assert [len(each) for each in upis.values()] == list(created.values()) == [1] * 80
    assert installation.sql("SELECT count(DISTINCT upi) FROM products_record") == [(80,)]
    assert installation.sql("SELECT count(*) FROM accounts_user WHERE role = 'admin'") == [(1,)]


def test_the_rate_limit_holds_across_nodes_and_workers(installation):
    installation.env["UPI_RATE_LIMIT"] = "25/hour"
    token = installation.token()
    nodes = [node.wait() for node in [installation.serve(wait=False) for _ in range(2)]]
    statuses = in_parallel(lambda n: [nodes[n % 2].get(token, "search").status_code for _ in "ab"])
    assert Counter(status for pair in statuses for status in pair) == {200: 25, 429: 39}


def test_what_was_acknowledged_survives_a_kill(installation):
    token, server = installation.token(), installation.serve()
    acknowledged = {}

    def client(number):
        if number == 0:
            wait_until(lambda: len(acknowledged) > 100)
            return kill(server.process)
        with suppress(requests.RequestException):
            for isin in map(numbered_isin, range(number * 1000, number * 1000 + 1000)):
                acknowledged[isin] = upi_of(ok(server.post(token, forward(isin))))
        return None

    in_parallel(client, 9)
    retry = {"records": [forward(isin) for isin in acknowledged]}
    results = ok(installation.serve().post(token, retry, "records/batch"))["results"]
    assert [upi_of(each) for each in results] == list(acknowledged.values())
    assert {each["outcome"] for each in results} == {"existing"}


def test_an_import_that_is_killed_is_finished_by_running_it_again(installation):
    token, server = installation.token(), installation.serve()
    sample = ok(server.post(token, forward(numbered_isin(0))))["record"]
    path, codes = installation.directory / "day.records", [upi.generate() for _ in range(12_000)]
    with path.open("w") as out:
        for number, code in enumerate(codes):
            record = json.dumps(samples.version_of(sample, UPI=code))
            print(record.replace(numbered_isin(0), numbered_isin(number)), file=out)

    def count():
        return installation.sql("SELECT count(*) FROM products_record")[0][0]

    importer = installation.start("import_records", path)
    wait_until(lambda: count() > 1)
    kill(importer)
    kill(server.process)
    assert count() < len(codes)
    installation.run("import_records", path)
    server = installation.serve()
    assert (
        ok(server.get(token, "search", issuer="DSB"))["totalResults"] == count() - 1 == len(codes)
    )
    for number in (0, len(codes) - 1):
        assert upi_of(ok(server.post(token, forward(numbered_isin(number))))) == codes[number]


def assert_unavailable(response):
    assert (response.status_code, response.json()["responseCode"]) == (503, 503)
    assert int(response.headers["Retry-After"]) > 0


def test_a_locked_database_gets_503_and_then_recovers(installation):
    token, server = installation.token(), installation.serve(workers=1)
    with installation.connect() as holder:
        holder.execute("BEGIN" if installation.url else "BEGIN IMMEDIATE")
        if installation.url:
            holder.execute("LOCK TABLE products_record IN EXCLUSIVE MODE")
        assert_unavailable(server.post(token, forward()))
    assert ok(server.post(token, forward()))["outcome"] == "created"


@pytest.mark.skipif(not POSTGRESQL_URL, reason="only a database server can stop")
def test_a_stopped_database_gets_503_and_then_recovers(tmp_path):
    with postgresql.Cluster() as cluster, Installation(tmp_path, cluster.url) as installation:
        token, server = installation.token(), installation.serve()
        codes = set(in_parallel(lambda _: upi_of(ok(server.post(token, forward())))))
        cluster.stop()
        assert_unavailable(server.post(token, forward()))
        assert_unavailable(requests.get(f"{server.url}/healthz"))
        assert requests.get(f"{server.url}/", cookies={"sessionid": "x" * 32}).status_code == 503
        cluster.start()
        assert set(in_parallel(lambda _: upi_of(ok(server.post(token, forward()))))) == codes


def test_an_index_that_gains_its_isin_under_load_keeps_one_live_upi_a_product(installation):
    token, server = installation.token(), installation.serve()
    table = installation.directory / "isins.csv"
    table.write_text(f"Index Name,ISIN\n{NIKKEI},{NIKKEI_ISIN}\n")
    loader = installation.start("load_codesets", table)

    def request(number, source, identifier):
        rates = {"NotionalCurrency": "EUR", "Underlying": leg("EUR-EURIBOR", number, "YEAR")}
        equity = {"Underlying": {"UnderlierType": by(source, identifier)}}
        return samples.multi_asset({"Rates": rates, "Equity": equity})

    def client(_):
        """Ever new products, so that creates are in flight when the change lands."""
        number = 0
        while (loader.poll() is None or number < 5) and number < 999:
            number += 1
            spellings = [("ESMA", NIKKEI), ("ISIN", NIKKEI_ISIN)][: 1 + number % 2]
            for spelling in spellings:
                ok(server.post(token, request(number, *spelling)))
        return number

    products = max(in_parallel(client, 8))
    assert loader.wait() == 0
    live = installation.sql("SELECT attributes FROM products_record WHERE status <> 'Deleted'")
    assert len(live) == len(set(live)) == products
    assert all(NIKKEI_ISIN in attributes for (attributes,) in live)
