"""Look-ups go on while nothing can be written, and creates come back by themselves."""

import os
import resource
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.support.api import upi_of
from tests.support.installations import POSTGRESQL_URL, wait_until
from tests.support.samples import forward, index_swap, numbered_isin
from upi_site.config.limits import THREADS

on_a_file = pytest.mark.skipif(
    bool(POSTGRESQL_URL) or sys.platform != "linux", reason="needs SQLite on Linux"
)


def statuses(server, token, requests):
    with ThreadPoolExecutor(THREADS) as pool:
        return [reply.status_code for reply in pool.map(lambda x: server.post(token, x), requests)]


def is_listening(server):
    assert server.process.poll() is None, server.log.read_text()
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", server.port)) == 0 and server.health()


def test_look_ups_go_on_under_a_held_lock_and_still_count(installation):
    installation.env["UPI_RATE_LIMIT"] = "30/hour"
    token, newcomer = installation.token(), installation.token("newcomer")
    server = installation.serve(workers=1)
    code = upi_of(server.post(token, index_swap()).json())
    with installation.connect() as holder:
        holder.execute("BEGIN" if installation.url else "BEGIN IMMEDIATE")
        if installation.url:
            holder.execute("LOCK TABLE products_record, accounts_requestcount IN EXCLUSIVE MODE")
        assert upi_of(server.post(newcomer, index_swap()).json()) == code
        assert sorted(statuses(server, token, [index_swap()] * 32)) == [200] * 29 + [429] * 3
        assert server.health() == 200


def test_a_token_s_use_under_a_held_lock_is_written_once_the_lock_is_gone(installation):
    installation.pretend("""
from django.core.signals import request_started
def hurry(**signal):
    from upi_site.accounts import last_use
    last_use._PAUSE_SECONDS = 0
request_started.connect(hurry)
""")
    token, server = installation.token(), installation.serve(workers=1)
    used = "SELECT count(last_used_at) FROM accounts_token"
    with installation.connect() as holder:
        holder.execute("BEGIN" if installation.url else "BEGIN IMMEDIATE")
        if installation.url:
            holder.execute("LOCK TABLE accounts_token IN EXCLUSIVE MODE")
        assert [server.get(token, "search").status_code for _ in range(3)] == [200] * 3
        assert installation.sql(used) == [(0,)]
        holder.execute("ROLLBACK")
    wait_until(lambda: server.health() and installation.sql(used) == [(1,)], 10)


@on_a_file
def test_a_full_disk_fails_creates_and_the_health_check_but_no_look_up(installation):
    """The disk is full for a process that may not make any file larger."""
    installation.env["UPI_RATE_LIMIT"] = "1000/minute"
    token, server = installation.token(), installation.serve(workers=1)
    code = upi_of(server.post(token, index_swap()).json())
    pid = server.process.pid
    children = [x.read_text().split() for x in Path(f"/proc/{pid}/task").glob("*/children")]

    def leave_room(most):
        for child in (int(each) for listed in children for each in listed):
            resource.prlimit(child, resource.RLIMIT_FSIZE, (most, resource.RLIM_INFINITY))

    leave_room((installation.directory / "upi.sqlite3-wal").stat().st_size + 10_000)
    creates = (server.post(token, forward(numbered_isin(number))) for number in range(100))
    assert next(each for each in creates if not each.ok).status_code == server.health() == 503
    assert set(statuses(server, token, [index_swap()] * 40)) == {200}
    assert upi_of(server.post(token, index_swap()).json()) == code
    leave_room(resource.RLIM_INFINITY)
    assert (server.health(), server.post(token, forward()).json()["outcome"]) == (200, "created")


@pytest.mark.skipif(not POSTGRESQL_URL, reason="needs a database server")
def test_a_full_disk_under_postgresql_fails_the_health_check_until_there_is_room(installation):
    token, server = installation.token(), installation.serve(workers=1)
    with installation.connect() as admin:
        raises = "LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'"
        admin.execute(f"""
            CREATE FUNCTION no_row() RETURNS trigger {raises};
            CREATE FUNCTION no_table() RETURNS event_trigger {raises};
            CREATE TRIGGER no_row BEFORE INSERT ON products_record EXECUTE FUNCTION no_row();
            CREATE EVENT TRIGGER no_table ON ddl_command_start WHEN TAG IN ('CREATE TABLE AS')
                EXECUTE FUNCTION no_table()""")
        assert (server.post(token, forward()).status_code, server.health()) == (503, 503)
        admin.execute("DROP FUNCTION no_row, no_table CASCADE")
    assert (server.health(), server.post(token, forward()).status_code) == (200, 200)
    assert installation.sql("SELECT to_regclass('trial')") == [(None,)]


@on_a_file
@pytest.mark.parametrize("from_the_start", [True, False])
def test_a_file_that_was_read_only_takes_creates_once_it_is_writable(installation, from_the_start):
    token, path = installation.token(), installation.directory / "upi.sqlite3"
    if os.geteuid() == 0:  # who could write to any file
        installation.command[:0] = ["setpriv", "--bounding-set=-dac_override"]
    forwards = [forward(numbered_isin(number)) for number in range(4 * THREADS)]
    if from_the_start:
        path.chmod(0o444)
    server = installation.serve(workers=1, wait=False)
    wait_until(lambda: is_listening(server))
    path.chmod(0o444)
    assert server.health() == 503
    # A connection that was open before goes on writing.
    allowed = {503} if from_the_start else {200, 503}
    assert set(statuses(server, token, forwards[: 2 * THREADS])) <= allowed
    assert server.get(token, "search").status_code == 200
    path.chmod(0o644)
    wait_until(lambda: server.post(token, index_swap()).ok, 10)
    assert set(statuses(server, token, forwards)) == {200}
    assert server.health() == 200
