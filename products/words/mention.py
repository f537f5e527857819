"""One thing that a trade's words mention."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from products.engine.faults import folded

RATES = ("rate", "inflation")
NAMED = (*RATES, "equity_index", "credit_index", "price", "proprietary", "security")
"""The kinds that the lists name."""


@dataclass
class Mention:
    kind: str
    text: str
    at: int
    """The place of its first word."""
    found: Sequence[Any] = ()
    """What it may be, the likeliest first."""
    end: int = 0
    senses: frozenset[str] = frozenset()
    values: Mapping[str, Any] = field(default_factory=dict)
    guess: str = ""
    """Why its values are only assumed."""
    before: str = ""
    after: str = ""
    """The text on each side, in lower case."""

    @property
    def key(self) -> str:
        return folded(self.text)

    def follows(self, pattern: str) -> bool:
        return bool(re.search(rf"(?<![a-z])(?:{pattern})[\s:(-]*$", self.before))

    def precedes(self, pattern: str) -> bool:
        return bool(re.match(rf"[\s:(-]*(?:{pattern})(?![a-z])", self.after))

    def becomes(self, kind: str, senses: str = "", **values: Any) -> None:
        self.kind, self.senses, self.values = kind, frozenset(senses.split()), values
