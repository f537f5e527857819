"""How a file's rows fall among official codes, local codes and none."""

import sqlite3
from collections.abc import Iterable

from products.services import Answer


class Tally:
    """A book may have millions of distinct products, so they are counted on disk."""

    def __init__(self) -> None:
        self._products = sqlite3.connect("")
        self._products.execute(
            "CREATE TABLE seen (kind, identity, PRIMARY KEY (kind, identity)) WITHOUT ROWID"
        )

    def add(self, answers: Iterable[Answer]) -> dict[str, int]:
        """What these add to the counts of rows, and of distinct products with no official code."""
        return self.add_identities((each.issuer, each.record.identity) for each in answers)

    def add_identities(self, answers: Iterable[tuple[str | None, str]]) -> dict[str, int]:
        """The same, from each answer's issuer and identity."""
        identities: dict[str, list[str]] = {"official": [], "local": [], "missing": []}
        for issuer, identity in answers:
            kind = {"DSB": "official", "local": "local", None: "missing"}[issuer]
            identities[kind].append(identity)
        counts = {kind: len(each) for kind, each in identities.items()}
        for kind in ("local", "missing"):
            rows = ((kind[0], bytes.fromhex(each[:16])) for each in set(identities[kind]))
            added = self._products.executemany("INSERT OR IGNORE INTO seen VALUES (?, ?)", rows)
            counts[f"{kind}_products"] = max(added.rowcount, 0)
        return counts
