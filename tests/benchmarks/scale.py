"""The measurements on many records, in the rows of `measures`."""

import itertools
import random
import statistics
import subprocess
import sys
from urllib.parse import urlencode

from tests.benchmarks import client, workloads
from tests.benchmarks.measures import command, in_turns, ratio_row, signed_in
from tests.support import samples
from tests.support.shared import ROOT

SEARCHES = ["", "US00*", "S*", "cash", "USD SOFR OIS", "NOT Rates", "EURIBOR 6M", "swaption SOFR"]


def fill(installation, count):
    arguments = [sys.executable, "-m", "tests.benchmarks.fill", str(count)]
    subprocess.run(arguments, env=installation.env, cwd=ROOT, check=True)


def beside_the_release(new_installation, release, scratch, size):
    """The same file is imported by each, in turns."""
    path, sizes = workloads.write_real_mix(scratch / "mix.records", size), {}

    def rate(checkout):
        with new_installation(checkout) as empty:
            file = empty.directory / "upi.sqlite3"
            before = 0 if empty.url else file.stat().st_size
            result = command(empty, size, "import_records", path)[0]
            sizes[checkout] = not empty.url and (file.stat().st_size - before) / size
        return result

    ours, theirs = in_turns(lambda: rate(ROOT), lambda: rate(release), rounds=3)
    yield ratio_row(f"Import {size:,} records", ours, theirs, "1.0.0", 1.5)
    if sizes[ROOT]:
        ratio = sizes[ROOT] / sizes[release]
        result = f"{sizes[ROOT]:,.0f}, {ratio:.2f} times"
        yield (
            "Bytes a record",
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
    cookie, times = signed_in(server), {}
    for query in SEARCHES:
        page = client.message(f"/records/?{urlencode({'query': query})}", Cookie=cookie)
        times[query] = statistics.median(client.latencies(server, [page] * 5, b"Records"))
    *others, slowest = sorted(times, key=times.get)
    result = f"{times[slowest]:.0f} ms, for `{slowest}`"
    rest = ", ".join(f"`{x or ' '}` {times[x]:.0f}" for x in reversed(others))
    yield f"Slowest first page at {size:,} records", result, rest, "150 ms", times[slowest] <= 150
