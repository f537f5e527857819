"""The measurements on many records, in the rows of `measures`."""

import itertools
import random
import statistics
import subprocess
import sys
from urllib.parse import quote_plus, urlencode

from tests.benchmarks import client, workloads
from tests.benchmarks.measures import command, in_turns, ratio_row, signed_in
from tests.support import samples
from tests.support.shared import ROOT

_WORDS = ["", "US00*", "S*", "cash", "USD SOFR OIS", "NOT Rates", "EURIBOR 6M", "swaption SOFR"]
SEARCHES = [f"query={quote_plus(words, '*')}" for words in _WORDS]
SEARCHES += ["query=S*&issuer=local", "query=cash&since=2026-01-01", "query=US00*&sort=reported"]
WORST_SEARCHES = ["query=US00*+SOFR", "query=cash+-equity+-credit+-rates"]


def fill(installation, count):
    arguments = [sys.executable, "-m", "tests.benchmarks.fill", str(count)]
    subprocess.run(arguments, env=installation.env, cwd=ROOT, check=True)


def beside_the_release(new_installation, release, path, kind):
    """Today's code and the release import the same file, in turns. `kind` names its records."""
    size, sizes = len(path.read_bytes().splitlines()), {}

    def rate(checkout):
        with new_installation(checkout) as empty:
            file = empty.directory / "upi.sqlite3"
            before = 0 if empty.url else file.stat().st_size
            result = command(empty, size, "import_records", path)[0]
            sizes[checkout] = not empty.url and (file.stat().st_size - before) / size
        return result

    ours, theirs = in_turns(lambda: rate(ROOT), lambda: rate(release), rounds=3)
    yield ratio_row(f"Import {size:,} {kind} records", ours, theirs, "1.0.0", 1.5)
    if sizes[ROOT]:
        ratio = sizes[ROOT] / sizes[release]
        result = f"{sizes[ROOT]:,.0f}, {ratio:.2f} times"
        yield (
            f"Bytes a {kind} record",
            result,
            f"1.0.0: {sizes[release]:,.0f}",
            "at most 0.65",
            ratio <= 0.65,
        )


def growth(installations):
    """`installations` holds two, by their number of records."""
    rng, fresh = random.Random(1), itertools.count(900_000_000)
    servers = {
        size: (each.serve(workers=1), {"Authorization": f"Bearer {each.token()}"})
        for size, each in installations.items()
    }

    def share(size):
        return workloads.share(rng.randrange(size // 9) * 9 + 1)  # those of the forwards

    def search(size):
        return f"/api/search?{urlencode({'query': f'{share(size)} AND DeliveryType:CASH'})}", None

    def suggestion(size):
        return f"/api/suggestions?{urlencode({'words': f'{share(size)} forward cash'})}", None

    def nearest(size):
        return "/api/records?create=false&nearest=true", samples.forward(
            share(size), delivery="PHYS"
        )

    works = {
        "Look-up": (lambda size: ("/api/records", samples.forward(share(size))), b"existing"),
        "Create": (lambda size: ("/api/records", workloads.trade(next(fresh))), b"created"),
        "Selective search": (search, b'"totalResults":1,'),
        "Suggestions": (suggestion, b'"upi":"QZ'),
        "Nearest records": (nearest, b'"official":"CASH"'),
    }
    small, large = sorted(installations)
    for work, (make, expected) in works.items():

        def mean_time(size, make=make, expected=expected):
            server, auth = servers[size]
            messages = [client.message(*make(size), **auth) for _ in range(30)]
            return statistics.mean(client.latencies(server, messages, expected))

        at_large, at_small = in_turns(lambda: mean_time(large), lambda: mean_time(small))
        yield (
            f"{work} at {large:,} records",
            f"{at_large:.2f} ms, {at_large / at_small:.2f} times",
            f"{small:,} records: {at_small:.2f} ms",
            "at most 1.5",
            at_large <= 1.5 * at_small,
        )


def first_pages(installation, size):
    server = installation.serve(workers=1)
    cookie = signed_in(server)

    def time_of(search):
        page = client.message(f"/records/?{search}", Cookie=cookie)
        return statistics.median(client.latencies(server, [page] * 5, b"Records"))

    for work, searches in (
        (f"First page of a search at {size:,} records", SEARCHES),
        ("The same, for common terms that no record has together", WORST_SEARCHES),
    ):
        times = {search: time_of(search) for search in searches}
        slowest = max(times, key=times.get)
        result = f"{times[slowest]:.0f} ms at most, for `{slowest}`"
        beside = f"the quickest: {min(times.values()):.0f} ms"
        yield work, result, beside, "150 ms", times[slowest] <= 150
