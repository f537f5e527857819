"""What a change to a codeset must know about records. The products app supplies it."""

from collections.abc import Sequence
from typing import Protocol


class Dependants(Protocol):
    def example_using(self, values: Sequence[str]) -> str | None:
        """The UPI of a record that has all these values, if there is one."""

    def example_on(self, underliers: Sequence[str]) -> str | None:
        """The UPI of a record that is on any of these index names and ISINs, if there is one."""

    def follow_indices(self, names_and_isins: Sequence[str], *, actor: str) -> list[str]:
        """Bring the records that have any of these in line with the lists. Says what it did."""


_registered: list[Dependants] = []


def register(dependants: Dependants) -> None:
    _registered[:] = [dependants]


def records() -> Dependants:
    return _registered[0]
