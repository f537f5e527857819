"""The measurements. Each yields rows of: work, result, what it is beside, target, and if met."""

import itertools
import random
import re
import socket
import statistics
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlencode

import requests

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.engine.reference import Reference
from products.forms.names import typed_for
from tests.benchmarks import client, workloads
from tests.support import generated, samples
from tests.support.installations import ADMIN_PASSWORD, wait_until
from tests.support.postgresql import free_port
from tests.support.shared import ROOT

ROUNDS = 15


def in_turns(first, second, rounds=ROUNDS):
    """The round with the median ratio. The two alternate, so a slow spell slows both."""
    warm_up = rounds == ROUNDS
    taken = [(first(), second()) for _ in range(rounds + warm_up)][warm_up:]
    return sorted(taken, key=lambda pair: pair[0] / pair[1])[rounds // 2]


def per_second(work, items):
    started = time.perf_counter()
    for item in items:
        work(*item)
    return len(items) / (time.perf_counter() - started)


def ratio_row(work, ours, theirs, beside, target):
    ratio = ours / theirs
    return (
        work,
        f"{ours:,.0f}/s, {ratio:.2f} times",
        f"{beside}: {theirs:,.0f}/s",
        target,
        ratio >= target,
    )


def jsonschema_rate(mix):
    return per_second(lambda validator, request: validator.validate(request), mix)


def engine(mix):
    reference = Reference(snapshot.current())

    def evaluate(validator, request):
        evaluation = CATALOGUE.evaluate(request, reference)
        return evaluation.attributes(), evaluation.derived()

    ours, theirs = in_turns(lambda: per_second(evaluate, mix * 5), lambda: jsonschema_rate(mix))
    yield ratio_row("Validate, normalize and derive", ours, theirs, "python-jsonschema", 12)


def _lean_server(installation):
    lean = SimpleNamespace(port=free_port())
    lean.url = f"http://127.0.0.1:{lean.port}"
    command = [sys.executable, "-m", "tests.benchmarks.lean", str(lean.port)]
    process = subprocess.Popen(command, env=installation.env, cwd=ROOT, start_new_session=True)
    installation.processes.append(process)
    wait_until(lambda: socket.socket().connect_ex(("127.0.0.1", lean.port)) == 0)
    return lean


def http(installation, mix):
    server, auth = (
        installation.serve(workers=1),
        {"Authorization": f"Bearer {installation.token()}"},
    )
    batch = {"records": [request for _, request in mix]}
    client.rate(server, [client.message("/api/records/batch", batch, **auth)], connections=1)

    def posts(path, requests):
        return [client.message(path, {"record": request}, **auth) for request in requests]

    lean = _lean_server(installation)
    ours, theirs = in_turns(
        lambda: client.wrk(server, posts("/api/records", batch["records"]), '"existing"'),
        lambda: client.wrk(lean, posts("/find", batch["records"]), '"existing"'),
    )
    yield ratio_row("POST that finds", ours, theirs, "lean DRF read", 0.85)

    trades = map(workloads.trade, itertools.count(2))

    def creates(target, path):
        return client.wrk(target, posts(path, itertools.islice(trades, 4000)), '"created"')

    ours, theirs = in_turns(
        lambda: creates(server, "/api/records"), lambda: creates(lean, "/create")
    )
    yield ratio_row("POST that creates", ours, theirs, "lean DRF insert", 0.7)

    batches = [client.message("/api/records/batch?create=false", batch, **auth)] * 3
    ours, theirs = in_turns(
        lambda: len(mix) * client.rate(server, batches, b'"existing"', connections=1),
        lambda: jsonschema_rate(mix),
    )
    yield ratio_row("Batch look-ups", ours, theirs, "python-jsonschema", 5)

    times = client.latencies(server, [_largest_form(server)] * 200, b"Other Additional Sub Product")
    slow = statistics.quantiles(times, n=20)[-1]
    yield (
        "Largest form's re-render",
        f"{slow:.0f} ms at the 95th percentile",
        "",
        "100 ms",
        slow <= 100,
    )

    for path in ("suggestions?words=ACME1+call", "search?query=Acme+Works+7+SOFR"):
        client.latencies(server, [client.message(f"/api/{path}", **auth)] * 20)
    peak = _peak_worker_megabytes(server)
    yield "A worker's peak memory", f"{peak:.0f} MB", "", "150 MB", peak < 150


def signed_in(server):
    with requests.Session() as browser:
        login = f"{server.url}/accounts/login/"
        data = {"csrfmiddlewaretoken": browser.get(login).cookies["csrftoken"]}
        browser.post(login, data | {"username": "admin", "password": ADMIN_PASSWORD})
        return f"sessionid={browser.cookies['sessionid']}"


def _largest_form(server):
    product, rng = CATALOGUE[samples.MULTI_ASSET], random.Random(1)
    reference = Reference(snapshot.current())
    forms = (
        typed_for(product, generated.valid_request(product, rng), reference) for _ in range(9000)
    )
    largest = max((x for x in forms if "OtherAdditionalSubProduct" in str(x)), key=len)
    path = f"/products/{product.name}/?{urlencode(largest)}"
    return client.message(path, Cookie=signed_in(server), HX_Request="true")


def _peak_worker_megabytes(server):
    pid = server.process.pid
    workers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    statuses = (Path(f"/proc/{worker}/status").read_text() for worker in workers)
    return max(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) for status in statuses) / 1024


def command(installation, rows, *arguments):
    """Rows a second, start-up included, and peak megabytes."""
    # From a small process: a child's peak starts at its parent's size.
    script = (
        "import resource, subprocess, sys; assert subprocess.run(sys.argv[1:]).returncode < 2;"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    line = [sys.executable, "-c", script, *installation.command, *arguments]
    started = time.perf_counter()
    output = subprocess.check_output(
        line, env=installation.env, text=True, stderr=subprocess.STDOUT
    )
    assert f"{rows:,} rows" in output, output
    return rows / (time.perf_counter() - started), int(output.split()[-1]) / 1024


def files(new_installation, scratch, mirrors):
    """Fills the two empty `mirrors` with as many records as their keys say."""
    results, out = {}, scratch / "answers.csv"
    for size, mirror in mirrors.items():
        book = workloads.write_book(scratch / "book.csv", size)
        lines = workloads.write_book(scratch / "book.jsonl", size)
        records = workloads.write_records(scratch / "day.records", size)
        with new_installation() as empty:
            created = command(empty, size, "request_upis", book, "--out", out, "--create")
        results[size] = {
            ("Create, CSV", 3000): created,
            ("Import, JSON Lines", 3000): command(mirror, size, "import_records", records),
            ("Look up, CSV", 5000): command(mirror, size, "request_upis", book, "--out", out),
            ("Look up, JSON Lines", 5000): command(
                mirror, size, "request_upis", lines, "--out", out.with_suffix(".jsonl")
            ),
        }
    small, large = sorted(mirrors)
    for (work, target), (rate, megabytes) in results[large].items():
        small_rate, small_megabytes = results[small][work, target]
        yield (
            f"{work}, {large:,} rows",
            f"{rate:,.0f}/s, {megabytes:.0f} MB",
            f"{small:,} rows: {small_rate:,.0f}/s, {small_megabytes:.0f} MB",
            f"{target:,}/s, flat",
            min(rate, small_rate) >= target and megabytes <= 1.1 * small_megabytes,
        )
