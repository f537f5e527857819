"""One reading of a trade's words."""

from dataclasses import dataclass, field

from products.drafts.sketch import Sketch
from products.words.mention import Mention


@dataclass
class Subject:
    """Where a name has several meanings, each makes one."""

    sketch: Sketch
    senses: set[str] = field(default_factory=set)
    hints: set[str] = field(default_factory=set)
    """Senses that count for a product, and never against one."""
    gives: dict[int, set[str]] = field(default_factory=dict)
    """The keys that each mention has given, by its place."""
    spelled: set[str] = field(default_factory=set)
    """The currencies that are typed as the start of a rate's name."""
    doubt: float = 0
    is_by_name: bool = False
    """Whether the ISIN is that of a company's share, which is no bond's."""

    def state(self, mention: Mention, **values: object) -> None:
        fresh = {key: value for key, value in values.items() if key not in self.sketch.values}
        self.sketch.state(**fresh)
        self.sketch.assumed |= dict.fromkeys(fresh if mention.guess else (), mention.guess)
        agreed = {key for key, value in values.items() if self.sketch.values[key] == value}
        self.gives.setdefault(mention.at, set()).update(agreed)
