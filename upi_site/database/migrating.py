"""For migrations that read a table of any size."""

import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from tqdm import tqdm

_PAGE = 2000
_SECONDS_A_LINE = 10

Page = TypeVar("Page", bound=Sequence[Any])


def with_progress(pages: Iterable[Page], total: int, step: str) -> Iterator[Page]:
    """A bar on a terminal, and a line now and then in a log."""
    title, done, said_at = f"Upgrading {step}", 0, 0.0
    with tqdm(desc=title, total=total, unit=" rows", disable=None, file=sys.stderr, delay=1) as bar:
        for page in pages:
            yield page
            bar.update(len(page))
            done += len(page)
            is_due = done in (len(page), total) or time.monotonic() > said_at + _SECONDS_A_LINE
            if bar.disable and is_due:
                print(f"{title}: {done:,} of {total:,} rows", file=sys.stderr, flush=True)
                said_at = time.monotonic()


def pages_of(cursor: Any, table: str, columns: str, step: str) -> Iterator[list[tuple[Any, ...]]]:
    """Every row, with its id first."""
    cursor.execute(f"SELECT count(*) FROM {table}")
    (total,) = cursor.fetchone()
    return with_progress(_pages(cursor, table, columns), total, step)


def _pages(cursor: Any, table: str, columns: str) -> Iterator[list[tuple[Any, ...]]]:
    last = 0
    while True:
        sql = f"SELECT id, {columns} FROM {table} WHERE id > %s ORDER BY id LIMIT {_PAGE}"
        cursor.execute(sql, [last])
        if not (page := cursor.fetchall()):
            return
        yield page
        last = page[-1][0]
