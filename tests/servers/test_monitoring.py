"""The metrics and the JSON log of a real server with several workers."""

import json
import resource
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import requests

from tests.support import samples
from tests.support.installations import Visitor, kill, wait_until
from tests.support.monitoring import Scrape
from tests.support.postgresql import free_port


def look_up(server, token, times):
    with ThreadPoolExecutor(8) as pool:
        replies = pool.map(
            lambda _: server.post(token, samples.index_swap(), create="false"), range(times)
        )
        assert {each.json()["outcome"] for each in replies} == {"not_found"}


def counted(server, token):
    found = Scrape.of(server, token)
    return found.sum("upi_requests_total", route="/api/records"), found.sum("upi_answers_total")


def counting_workers(server):
    children = psutil.Process(server.process.pid).children()
    return [x for x in children if any(f.path.endswith(".counts") for f in x.open_files())]


def json_lines(text):
    lines = list(map(json.loads, text.splitlines()))
    assert all({"time", "level", "logger", "message"} <= each.keys() for each in lines)
    return lines


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_counts_add_up_over_workers_and_jobs_until_a_restart(installation, method):
    installation.pretend(f"import multiprocessing; multiprocessing.set_start_method({method!r})")
    installation.env["UPI_LOG_FORMAT"] = "json"
    token, server = installation.token("watcher", "viewer"), installation.serve(workers=2)
    wait_until(lambda: server.is_healthy() and len(counting_workers(server)) == 2)
    look_up(server, token, 40)
    assert {counted(server, token) for _ in range(6)} == {(40, 40)}

    counting_workers(server)[0].kill()
    wait_until(lambda: "Unexpected exit" in server.log.read_text())
    wait_until(lambda: server.is_healthy() and len(counting_workers(server)) == 2)
    look_up(server, token, 10)
    visitor = Visitor(installation, server=server)
    for _ in range(2):
        visitor.result(visitor.upload(json.dumps(samples.index_swap()), "book.jsonl"))
    assert counted(server, token) == (50, 52)
    assert len(list(installation.directory.glob("metrics/*/*.counts"))) == 3

    server.process.terminate()
    server.process.wait(20)
    loggers = {each["logger"] for each in json_lines(server.log.read_text())}
    assert {"stdout", "upi.request", "_granian"} <= loggers
    assert counted(installation.serve(workers=1), token) == (0, 0)
    assert len(list(installation.directory.glob("metrics/*/*.counts"))) == 1


def test_a_full_disk_fails_no_request_and_no_scrape(installation):
    """The disk is full for a process that may write to no file."""
    token, server = installation.token(), installation.serve(workers=1)
    look_up(server, token, 8)
    (worker,) = counting_workers(server)
    worker.rlimit(resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
    look_up(server, token, 8)
    assert counted(server, token) == (16, 16)
    assert Scrape.of(server, token).sum("upi_metrics_complete", source="counts") == 0
    worker.rlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    assert Scrape.of(server, token).sum("upi_metrics_complete", source="counts") == 1


def test_a_request_and_its_traceback_are_one_json_line_each(installation):
    installation.env["UPI_LOG_FORMAT"] = "json"
    installation.pretend("""
import sys, threading, warnings
def fail_on_request(event, arguments):
    if event == "open" and str(arguments[0]).endswith("accounts/login.html"):
        warnings.warn("two\\nlines")
        thread = threading.Thread(target=lambda: 1 / 0)
        thread.start()
        thread.join()
        raise RuntimeError("broken")
sys.addaudithook(fail_on_request)
""")
    server = installation.serve(workers=1)
    reply = requests.get(f"{server.url}/accounts/login/")
    lines = json_lines(server.log.read_text())
    fault, request = (each for each in lines if each.get("id") == reply.headers["X-Request-ID"])
    assert fault["traceback"].endswith("RuntimeError: broken")
    expected = {"level": "ERROR", "method": "GET", "path": "/accounts/login/", "status": 500}
    assert expected.items() <= request.items()
    assert any("ZeroDivisionError" in each.get("traceback", "") for each in lines)
    assert any("two\nlines" in each["message"] for each in lines)


@pytest.mark.empty
def test_a_server_that_cannot_start_says_why_in_json(installation):
    installation.env |= {"UPI_LOG_FORMAT": "json", "UPI_SECRET_KEY_FILE": "absent"}
    done = installation.run("serve", "--port", free_port(), check=False)
    (line,) = json_lines(done.stderr)
    assert (done.returncode, line["level"]) == (1, "ERROR")
    assert "UPI_SECRET_KEY_FILE" in line["message"]


def test_failed_imports_count_in_every_worker_and_after_a_restart(installation):
    def failed_imports(server):
        scrapes = [Scrape.of(server, token) for _ in range(10)]
        return {scrape.sum("upi_failed_imports") for scrape in scrapes}

    token, admin = installation.token(), Visitor(installation, workers=2)
    assert "\nupi_failed_imports 0.0\n" in Scrape.of(admin.server, token).text
    (installation.directory / "a.records").write_text("{broken\n")
    for _ in range(2):
        installation.run("import_records", "a.records", check=False)
        assert failed_imports(admin.server) == {1}
    admin.result(admin.upload("a,b\n1,2\n", "b.csv", "/admin/products/record/import/"))
    assert failed_imports(admin.server) == {2}
    kill(admin.server.process)
    assert failed_imports(installation.serve()) == {2}
