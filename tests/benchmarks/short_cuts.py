"""What each of the server's short cuts gains: the rate with it, over the rate without it."""

import itertools
import sys

from tests.benchmarks import client, workloads
from tests.benchmarks.measures import in_turns
from tests.support.installations import kill

LEAST_GAIN = 0.15
ROUNDS = 41

# Each short cut, the calls that it concerns, and a line that switches it off.
SHORT_CUTS = [
    ("token_calls", ["finds"], "token_calls.added_to = list"),
    ("cores", ["finds", "creates"], "cores.gather = cores.roam"),
    ("group_commit", ["creates"], "group_commit.write = inserts.commit_one"),
    ("database.fetch", ["finds"], "plain_sql._is_plain_sqlite = lambda held: False"),
]
_UPI = """
import os, django
os.environ["DJANGO_SETTINGS_MODULE"] = "upi_site.settings"
django.setup()
from products.identity import inserts
from upi_site import cli
from upi_site.database import plain_sql
from upi_site.serving import cores, group_commit, token_calls
{change}
cli.main()
"""


def gains(installation):
    auth, fresh = {"Authorization": f"Bearer {installation.token()}"}, itertools.count(1000)

    def posts(numbers):
        return [client.message("/api/records", workloads.trade(n), **auth) for n in numbers]

    known = posts(range(100))

    def servers(change):
        installation.command = [sys.executable, "-c", _UPI.format(change=change)]
        started = {workers: installation.serve(workers, wait=False) for workers in (1, 2)}
        for server in started.values():
            client.rate(server.wait(), known * 2, connections=8)
        return started

    def rate(server, work, clients):
        if work == "finds":
            return client.rate(server, known, b'"existing"', clients)
        return client.rate(server, posts(itertools.islice(fresh, 50)), b'"created"', clients)

    def gain(tuned, plain, work, clients):
        rates = in_turns(
            lambda: rate(tuned, work, clients), lambda: rate(plain, work, clients), ROUNDS
        )
        return rates[0] / rates[1] - 1

    with_all = servers("")
    for name, works, change in SHORT_CUTS:
        without = servers(change)
        found = {
            work: [
                gain(with_all[workers], without[workers], work, clients)
                for workers, clients in itertools.product((1, 2), (1, 4))
            ]
            for work in works
        }
        for server in without.values():
            kill(server.process)
        yield (
            f"Gain of `{name}`",
            "; ".join(f"{work} {', '.join(f'{x:.0%}' for x in found[work])}" for work in works),
            "one worker with one client and four, then two workers",
            f"{LEAST_GAIN:.0%} in any",
            max(map(max, found.values())) >= LEAST_GAIN,
        )
