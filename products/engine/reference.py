"""The reference data that the engine reads. The caller passes it in."""

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol


class CodeList(Hashable, Protocol):
    @property
    def title(self) -> str: ...

    @property
    def is_starter(self) -> bool: ...

    @property
    def active(self) -> Mapping[str, str]:
        """Each value in use, and its name."""

    @property
    def retired(self) -> Collection[str]: ...

    @property
    def other_names(self) -> Mapping[str, list[str]]: ...

    def meanings(self, text: str) -> list[str]:
        """Return the active values that people know by this name."""

    def spelling(self, text: str) -> str:
        """The one value that differs from the text only in case or spacing, else the text."""

    def nearest(self, text: str) -> list[str]: ...

    def children(self, path: str) -> Mapping[str, str]:
        """In a tree, the codes below a path such as NRGY/NGAS, and their titles."""


class Codesets(Protocol):
    def __getitem__(self, name: str) -> CodeList: ...

    @property
    def index_isins(self) -> Mapping[str, str]:
        """The ISIN of each equity index that has one, by name."""

    @property
    def index_names(self) -> Mapping[str, str]:
        """The name of each equity index, by its ISIN and by any former ISIN or name."""

    def isins_named(self, text: str, only: str = "") -> Mapping[str, str]:
        """Return the names, by ISIN, of the securities that go by this name or code.

        `only` keeps to one kind of code, such as "cusip".
        """

    def identifiers_named(
        self, text: str, underlier: str, *, suggested: bool = False
    ) -> Mapping[str, str]:
        """Return the ISINs or LEIs that a name or code means, or only suggests, with their names.

        The underlier is SECURITIES (shares and funds), DEBT, ENTITIES or INDICES.
        """

    @property
    def share_name(self) -> Callable[[str], str]:
        """The name of the share with an ISIN. Empty if the ISIN is not known to be a share's."""

    def index_isins_named(self, text: str) -> Mapping[str, str]: ...

    def house_meaning(self, codeset: str, name: str) -> str:
        """The value that an admin has said an everyday name means here. Empty if there is none."""


class Underlier(NamedTuple):
    """A record in the registry, as a product written on it sees it."""

    upi: str
    product: str
    derived: Mapping[str, Any]
    is_deleted: bool
    attributes: Mapping[str, Any] = {}

    def value_of(self, key: str) -> str:
        """A non-standard product is given what its siblings derive."""
        return str(self.derived.get(key) or self.attributes.get(key) or "")


@dataclass(frozen=True, slots=True)
class Reference:
    codesets: Codesets
    underlier: Callable[[str], Underlier | None] = lambda upi: None
    """The record that a UPI leads to: for a duplicate, the one that stands in its place."""
