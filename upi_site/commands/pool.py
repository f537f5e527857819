"""Spreading the chunks of a long file over the cores, with the results in the file's order.

Only a command that says `with pool.using(cores)` gets a pool. An upload's job does not, so one
process holds all of its memory. A spawned process imports this module before Django is set up, so
it must import no model.
"""

import gc
import multiprocessing
import os
import pickle
import secrets
import shutil
import signal
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import django
from django.apps import apps
from django.core.management import CommandError
from django.db import connection, connections

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")
Item = TypeVar("Item")

LEAST_ROWS = 15_000
"""A shorter file does not repay the start of spawned processes."""
MOST_PROCESSES = 3
"""More processes would only wait for the command, which reads the file and does all the writing."""

_WORK = "work"
_cores = ContextVar("cores", default=1)


@contextmanager
def using(cores: int | None) -> Iterator[None]:
    """Let long files use this many cores, or with None all that the process may run on."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    token = _cores.set(min(cores or allowed or 1, MOST_PROCESSES))
    try:
        yield
    finally:
        _cores.reset(token)


def is_for(rows: int) -> bool:
    """Whether to spread a file of this length. An open transaction could not survive the start."""
    return rows >= LEAST_ROWS and _cores.get() > 1 and not connection.in_atomic_block


@contextmanager
def spread(
    work: Callable[[Chunk], Result], chunks: Iterable[Chunk]
) -> Iterator[Iterator[tuple[Chunk, Result]]]:
    """Give each chunk with `work(chunk)`, which other processes do a few chunks ahead.

    Each process gets one copy of `work`, which may therefore remember its earlier chunks. The work
    may read the database. The caller's own connection is a new one afterwards.
    """
    count = _cores.get()
    connections.close_all()  # a forked process must not inherit one
    with tempfile.TemporaryDirectory(prefix="upi-pool-") as scratch:
        Path(scratch, _WORK).write_bytes(pickle.dumps(work))
        executor = ProcessPoolExecutor(count, initializer=_start, initargs=(scratch,))
        try:
            executor.submit(int)  # any forking happens now, before the caller connects again
            futures = ((chunk, executor.submit(_run, chunk, scratch)) for chunk in chunks)
            yield ((chunk, _result_of(future)) for chunk, future in _ahead(futures, 2 * count))
        except BrokenExecutor as error:
            raise CommandError(
                "A process that shared the work has ended suddenly, perhaps for lack of memory. "
                "What was stored so far is kept. Run the command again, or add --cores 1."
            ) from error
        finally:
            executor.shutdown(cancel_futures=True)


def _ahead(items: Iterator[Item], most: int) -> Iterator[Item]:
    waiting: deque[Item] = deque()
    try:
        for item in items:
            waiting.append(item)
            if len(waiting) > most:
                yield waiting.popleft()
    except Exception:
        yield from waiting  # as on one core, the chunks before a fault in the file still count
        raise
    yield from waiting


@cache
def _work_in(scratch: str) -> Callable[[Any], Any]:
    return pickle.loads(Path(scratch, _WORK).read_bytes())


def _run(chunk: Any, scratch: str) -> Path:
    """The result goes by file: an executor waits for ever if a process dies in a long message."""
    path = Path(scratch, secrets.token_hex(8))
    path.write_bytes(pickle.dumps(_work_in(scratch)(chunk), pickle.HIGHEST_PROTOCOL))
    return path


def _result_of(future: Future[Path]) -> Any:
    path = future.result()
    pickled = path.read_bytes()
    path.unlink()
    return pickle.loads(pickled)


def _start(scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command handles Ctrl-C, and ends the pool
    threading.Thread(target=_end_with_the_command, args=(scratch,), daemon=True).start()
    if not apps.ready:
        django.setup()
    gc.freeze()


def _end_with_the_command(scratch: str) -> None:
    if command := multiprocessing.parent_process():
        command.join()
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(1)
