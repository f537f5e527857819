"""How people recognize a product: by a sentence, and by the words that they use for it."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Guide:
    use: str = ""
    """One sentence on when to use it."""
    words: str = ""
    """The senses that make it this product and, after a bar, those that it also fits.

    For example, "basis overnight | floating". Where either of two senses will do, write "a/b".
    """
    siblings: tuple[str, ...] = ()
    """The products that it is confused with."""

    @cached_property
    def defining(self) -> frozenset[str]:
        return frozenset(self.words.partition("|")[0].split())

    @cached_property
    def senses(self) -> frozenset[str]:
        return frozenset(self.words.replace("|", " ").replace("/", " ").split())


def family(prefix: str, shared: str, **guides: tuple[str, str, str]) -> dict[str, Guide]:
    """Each is a sentence, its own words, and its siblings: by use case, or by whole name."""
    defining, _, fitting = shared.partition("|")
    return {
        f"{prefix}.{use_case}": Guide(
            use,
            f"{defining} {words}{'' if '|' in words else '|'} {fitting}",
            tuple(x if "." in x else f"{prefix}.{x}" for x in siblings.split()),
        )
        for use_case, (use, words, siblings) in guides.items()
    }
