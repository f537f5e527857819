"""For migrations that read a table of any size."""

import sys
from collections.abc import Iterator
from typing import Any

from tqdm import tqdm

_PAGE = 2000


def pages_of(cursor: Any, table: str, columns: str) -> Iterator[list[tuple[Any, ...]]]:
    """Every row, with its id first. A terminal is shown the progress."""
    cursor.execute(f"SELECT count(*) FROM {table}")
    (total,) = cursor.fetchone()
    last = 0
    bar = tqdm(desc="Upgrading", total=total, unit=" rows", disable=None, file=sys.stderr, delay=1)
    with bar:
        while True:
            sql = f"SELECT id, {columns} FROM {table} WHERE id > %s ORDER BY id LIMIT {_PAGE}"
            cursor.execute(sql, [last])
            if not (page := cursor.fetchall()):
                return
            yield page
            last = page[-1][0]
            bar.update(len(page))
