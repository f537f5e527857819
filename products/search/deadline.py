"""One time limit for a whole search, however many statements it takes."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import Any

from django.db import OperationalError, connection

from products.search.nodes import QueryError
from upi_site.config import limits
from upi_site.database import outages, time_limits

_SLACK_SECONDS = 0.25  # so that a quick search sets the database's limit only once
_LEAST_SECONDS = 0.01  # PostgreSQL would round less to 0, which means no limit
_is_running = ContextVar("is_running", default=False)


@contextmanager
def deadline() -> Iterator[None]:
    """All the queries inside share a search's time, as do any deadlines. Raises QueryError."""
    with ExitStack() as stack:
        try:
            if not _is_running.get():
                stack.callback(_is_running.reset, _is_running.set(True))
                stack.enter_context(connection.execute_wrapper(_Countdown(stack)))
            yield
        except OperationalError as error:
            if not outages.is_timeout(error):
                raise
            raise _stopped() from error


class _Countdown:
    """Gives each statement only the time that is left."""

    def __init__(self, stack: ExitStack) -> None:
        self.stack = stack
        self.end = monotonic() + limits.SEARCH_SECONDS
        self._allow(limits.SEARCH_SECONDS)

    def _allow(self, seconds: float) -> None:
        self.allowed = max(round(seconds, 3), _LEAST_SECONDS)
        self.stack.enter_context(time_limits.time_limit(self.allowed))

    def __call__(self, execute: Callable[..., Any], *arguments: Any) -> Any:
        left = self.end - monotonic()
        if left <= 0:
            raise _stopped()
        if left < self.allowed - _SLACK_SECONDS:
            self._allow(left)
        return execute(*arguments)


def _stopped() -> QueryError:
    return QueryError(
        f"The search was stopped after {limits.SEARCH_SECONDS} seconds. Use fewer words, or "
        "more letters before each *."
    )
