"""A reported code's record beside the rest of its row, as the comparisons see them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from codesets import lists
from codesets.snapshot import loosely
from products.engine.reference import Reference
from products.models import Record, leaves


class Finding(NamedTuple):
    held: Sequence[str]
    """What the record has instead."""
    corrections: Mapping[str, Any] = {}
    """The attributes to change, and their values, to agree with the row."""
    is_sure: bool = True


@dataclass
class Facts:
    record: Record
    reference: Reference
    row: dict[str, str]
    """The cells, by their headings' keys."""
    section: str = ""
    """The asset class that these headings start with, as a multi-asset product's do."""

    @cached_property
    def values(self) -> dict[str, list[Any]]:
        """By key, with all that several asset classes have under it."""
        values: dict[str, list[Any]] = {}
        for part in (self.record.attributes, self.record.derived):
            for path, value in leaves(part):
                if not self.section or self.section in path:
                    values.setdefault(path[-1], []).append(value)
        return values

    def under(self, *endings: str) -> list[str]:
        return [
            str(x) for key, found in self.values.items() if key.endswith(endings) for x in found
        ]

    def keys_ending(self, *endings: str) -> list[str]:
        return [key for key in self.values if key.endswith(endings)]

    @property
    def asset_class(self) -> str:
        return self.section or self.record.product.partition(".")[0]

    def currency(self, text: str) -> str | None:
        code = "CNY" if text.upper() == "CNH" else text.upper()
        codes = self.reference.codesets[lists.CURRENCY]
        is_listed = code in codes.active or code in codes.retired
        return code if is_listed and code != "XXX" else None  # ISO 4217's "no currency"

    def first_leg(self, key: str) -> str:
        """For a second leg's heading, the same cell of the first leg."""
        first = key.removeprefix("other").removeprefix("leg")
        first = f"{first[:-1]}1" if first.endswith("2") else first
        return self.row.get(first, "") if first != key else ""


Comparison = Callable[[Facts, str, str], Finding | None]
"""Takes the heading's key and the cell's text. None if nothing speaks against the record."""


def unless_among(meant: Any, held: Sequence[str], key: str = "") -> Finding | None:
    if meant is None or not held or meant in held or loosely(str(meant)) in map(loosely, held):
        return None
    return Finding(held, {key: meant} if key else {})
