"""A search has one time limit, however many statements it takes."""

import pytest
from django.db import connection

from products import search
from products.search import index, widening
from tests.support import fpml


@pytest.fixture
def statements(db, monkeypatch):
    """Those on the index. Each takes three seconds of a clock that otherwise stands still."""
    seen = []

    def watch(execute, sql, *arguments):
        result = execute(sql, *arguments)
        seen.extend([sql] * ("products_search" in sql))
        return result

    monkeypatch.setitem(search.deadline.__wrapped__.__globals__, "monotonic", lambda: 3 * len(seen))
    with connection.execute_wrapper(watch):
        yield seen


@pytest.mark.parametrize("query", ["swaption a* b* c* d*", "swaption a*"])
@pytest.mark.parametrize("path", ["/api/search", "/records/", "/admin/products/record/"])
def test_the_statements_of_a_search_share_its_time(api, admin, statements, path, query):
    client = api.client if path.startswith("/api") else admin
    reply = client.get(path, {"q" if "admin" in path else "query": query}, follow=True)
    assert ("The search was stopped" in reply.text, len(statements)) == (True, 2)


def test_a_statement_gets_only_the_time_that_is_left(statements, monkeypatch):
    given, time_limit = [], search.time_limits.time_limit
    monkeypatch.setattr(
        search.time_limits, "time_limit", lambda x: given.append(x) or time_limit(x)
    )
    with search.deadline():
        assert search.find("a").count() == 0
        assert search.find("b")[0:1] == []
    assert given == [5, 2]


def test_a_program_may_take_page_after_page(statements):
    results = search.find("cash")
    assert [results[n : n + 1] for n in range(4)] == [[]] * 4


def test_a_repeated_word_is_looked_up_once(db, monkeypatch):
    asked = []
    monkeypatch.setattr(index, "underlying_swaps", lambda *query: asked.append(query) or [])
    assert search.find("swaption " + "u* " * 320).count() == 0
    assert len(asked) == 2


def test_words_that_fit_too_many_swaps_are_refused(api, monkeypatch):
    api.client.post("/api/trades?create=true", fpml.document(fpml.swaption()), "application/xml")
    monkeypatch.setattr(widening, "_MOST_SWAPS_IN_ALL", 1)
    assert len(api.found("swaption euri*")) == 1
    assert "too many underlying swaps" in api.get("search", query="swaption euri* eu*")["message"]
