"""Databases that are not set up as the code would like, and nodes that freeze."""

import signal
import sqlite3
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from django.db import NotSupportedError, OperationalError, connections

from tests.support import postgresql
from tests.support.api import upi_of
from tests.support.installations import POSTGRESQL_URL, wait_until
from tests.support.samples import NIKKEI, NIKKEI_ISIN, forward, index_swap, numbered_isin
from upi_site import database
from upi_site.config import environment
from upi_site.config.limits import THREADS
from upi_site.database.outages import is_timeout
from upi_site.database.time_limits import time_limit

on_a_server = pytest.mark.skipif(not POSTGRESQL_URL, reason="needs a database server")

SETTINGS = """
from upi_site.database import fetch
from django.db import transaction
with transaction.atomic():
    for name in "transaction_isolation lock_timeout statement_timeout synchronous_commit".split():
        print(fetch(f"SHOW {name}")[0][0])
"""
EXPECTED = "read committed\n10s\n30s\non"
HOLD = """
import os, signal
from codesets import changes, lists, revision
from upi_site import installation
with {lock}:
    changes.apply([changes.Edit(lists.EQUITY_INDEX, {name!r}, dict(isin={isin!r}))], actor="test")
    print("holding", flush=True)
    os.kill(os.getpid(), signal.SIGSTOP)
"""


def frozen_in(installation, lock):
    """A process that has given an index its ISIN, and is stopped before it lets go of a lock."""
    script = HOLD.format(lock=lock, name=NIKKEI, isin=NIKKEI_ISIN)
    process = installation.start("shell", "--command", script, log="holder.log")
    wait_until(lambda: "holding" in (installation.directory / "holder.log").read_text())
    return process


def waiting(installation):
    return installation.sql(
        "SELECT count(*) FROM pg_stat_activity"
        " WHERE datname = current_database() AND wait_event_type = 'Lock'"
    )[0][0]


@on_a_server
@pytest.mark.parametrize(
    "query",
    [
        "",
        "?options=-c%20default_transaction_isolation%3Dserializable%20-c%20statement_timeout%3D0",
        "?isolation_level=3&server_side_binding=true",
    ],
)
@pytest.mark.empty
def test_our_settings_hold_whatever_the_server_or_the_url_says(installation, query):
    installation.alter("SET default_transaction_isolation = 'repeatable read'")
    installation.alter("SET lock_timeout = '1h'")
    installation.alter("SET synchronous_commit = off")
    installation.env["DATABASE_URL"] += query
    assert installation.python(SETTINGS) == EXPECTED


@on_a_server
@pytest.mark.empty
def test_our_settings_hold_through_pgbouncer(installation):
    with postgresql.pgbouncer(installation.url) as url:
        installation.env["DATABASE_URL"] = url
        assert installation.python(SETTINGS) == EXPECTED


@on_a_server
def test_an_issue_that_waits_behind_a_change_of_isin_sees_it(installation):
    installation.alter("SET default_transaction_isolation = 'repeatable read'")
    token, server = installation.token(), installation.serve(workers=1)
    by_isin = upi_of(server.post(token, index_swap("ISIN", NIKKEI_ISIN)).json())
    holder = frozen_in(installation, "revision.changing()")
    with ThreadPoolExecutor() as pool:
        reply = pool.submit(server.post, token, index_swap(identifier=NIKKEI))
        wait_until(lambda: waiting(installation))
        holder.send_signal(signal.SIGCONT)
        assert upi_of(reply.result().json()) == by_isin
    assert installation.sql("SELECT count(*) FROM products_record") == [(1,)]


@on_a_server
def test_a_read_only_database_gives_503_on_writes_and_then_recovers(installation):
    token, newcomer = installation.token(), installation.token("newcomer")
    server = installation.serve(workers=1)
    code = upi_of(server.post(token, index_swap()).json())
    installation.alter("SET default_transaction_read_only = on")
    installation.sql(
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
        " WHERE datname = current_database() AND pid <> pg_backend_pid()"
    )
    refused = server.post(token, forward())
    assert (refused.status_code, refused.headers["Retry-After"], server.health()) == (503, "5", 503)
    assert upi_of(server.post(newcomer, index_swap()).json()) == code
    with requests.Session() as browser:
        login = f"{server.url}/accounts/login/"
        data = {"username": "a", "password": "b"}
        data["csrfmiddlewaretoken"] = browser.get(login).cookies["csrftoken"]
        assert browser.post(login, data).status_code == 503
    installation.alter("RESET default_transaction_read_only")
    assert (server.post(token, forward()).json()["outcome"], server.health()) == ("created", 200)


@on_a_server
@pytest.mark.parametrize("lock", ["revision.changing()", "installation.alone()"])
def test_a_frozen_node_loses_its_lock(installation, lock):
    frozen_in(installation, lock)
    token, server = installation.token(), installation.serve(workers=1)
    wait_until(lambda: server.post(token, forward()).ok)
    assert "No faults" in installation.run("verify").stdout


@on_a_server
@pytest.mark.empty
def test_a_database_that_is_not_utf8_is_refused(installation):
    installation._on_cluster(f"DROP DATABASE {installation.name}")
    installation._on_cluster(
        f"CREATE DATABASE {installation.name} ENCODING LATIN1 TEMPLATE template0"
    )
    assert "its encoding is LATIN1" in installation.run("token", "a", check=False).stderr


def test_creates_that_wait_for_a_lock_leave_threads_for_the_rest(installation):
    token, server = installation.token(), installation.serve(workers=1)
    code = upi_of(server.post(token, index_swap()).json())
    holder = frozen_in(installation, "revision.changing()")
    with ThreadPoolExecutor(3 * THREADS) as pool:
        creates = [
            pool.submit(server.post, token, forward(numbered_isin(number)))
            for number in range(3 * THREADS)
        ]
        wait_until(lambda: sum(each.done() for each in creates) > 2 * THREADS)
        assert server.health() == 200
        assert upi_of(server.post(token, index_swap()).json()) == code
        still_waiting = [each for each in creates if not each.done()]
        holder.send_signal(signal.SIGCONT)
    assert 200 in {each.result().status_code for each in still_waiting}
    assert {each.result().status_code for each in creates} == {200, 503}


def test_every_query_has_a_time_limit(db):
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n"
    with pytest.raises(OperationalError) as raised, time_limit(0.05):
        database.fetch(endless)
    assert is_timeout(raised.value)


def test_an_sqlite_that_is_too_old_is_refused(monkeypatch, tmp_path, django_db_blocker):
    monkeypatch.setattr(sqlite3.dbapi2, "sqlite_version_info", (3, 34, 1))
    settings = {"default": environment.sqlite_database(tmp_path / "old.sqlite3")}
    connection = type(connections)(settings)["default"]
    with django_db_blocker.unblock(), pytest.raises(NotSupportedError, match=r"3\.34\.1.*3\.35"):
        connection.ensure_connection()
    assert connection.connection is None


@on_a_server
def test_a_change_to_records_cannot_undo_a_change_to_the_lists_revision(installation):
    script = "from codesets import revision; revision.advance(only_records=True)"
    with installation.connect() as admin, admin.transaction():
        admin.execute("UPDATE codesets_revision SET token = repeat('a', 32)")
        change = installation.start("shell", "--command", script)
        wait_until(lambda: installation.sql("SELECT 1 FROM pg_locks WHERE NOT granted"))
    assert change.wait() == 0
    ((token,),) = installation.sql("SELECT token FROM codesets_revision")
    assert token[:16] == "a" * 16 != token[16:]
