"""What counting for the metrics adds to a look-up, in CPU time.

Run it with `python -m tests.benchmarks.counting`. It calls the application of `upi serve` in this
process, so the HTTP server's own time is left out, which makes the share larger.
"""

import io
import json
import os
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, redirect_stderr
from unittest import mock

import django

ROUNDS, CALLS = 60, 40


def look_ups():
    """A function that makes one look-up, of a record that exists."""
    from django.test import RequestFactory

    from tests.support import samples
    from upi_site.accounts import tokens
    from upi_site.accounts.models import User
    from upi_site.commands import installation
    from upi_site.monitoring import counts
    from upi_site.serving import handler

    installation.prepare()
    counts.start_server()
    token = tokens.issue(user=User.objects.create_user("ana", role="analyst"), name="benchmark")
    body, application = json.dumps(samples.index_swap()).encode(), handler.start()
    headers = {"Authorization": f"Bearer {token}", "Host": "localhost"}
    sent = RequestFactory().post("/api/records", body, "application/json", headers=headers).environ

    def look_up(_):
        reply = application(sent | {"wsgi.input": io.BytesIO(body)}, lambda *_: None)
        assert reply.status_code == 200
        reply.close()

    return look_up


def added_share(look_up, threads):
    from upi_site.monitoring import metrics

    def nothing(*arguments):
        pass

    def seconds(is_counted):
        off = mock.patch.multiple(metrics, count_request=nothing, count_answers=nothing)
        with nullcontext() if is_counted else off:
            started = time.process_time()
            list(pool.map(look_up, range(CALLS)))
            return time.process_time() - started

    with ThreadPoolExecutor(threads) as pool:
        seconds(True)
        rounds = ({x: seconds(x) for x in (n % 2, 1 - n % 2)} for n in range(ROUNDS))
        return statistics.median(each[1] / each[0] for each in rounds) - 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, open(f"{folder}/log", "w") as log:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(UPI_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="upi_site.settings")
        with redirect_stderr(log):
            django.setup()
        call = look_ups()
        for count in (1, 4):
            print(f"Threads: {count}. Counting adds {added_share(call, count):.1%}.")
