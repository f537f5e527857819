"""A simple model of the registry: a list of records, and every answer worked out from all of it."""

from dataclasses import dataclass, field

SWAP, INDEX_SWAP, SWAPTION = "swap", "index swap", "swaption"
LIVE = ("New", "Updated")


@dataclass
class Entry:
    upi: str
    kind: str
    on: object
    """A swap's term, an index's name or ISIN, or the UPI of a swaption's swap."""
    is_local: bool
    status: str = "New"
    use: str | None = None
    """What the DSB says to use instead."""
    is_beaten: bool = False
    """Whether a local record has lost to another, and so shows as a duplicate."""


@dataclass
class Model:
    entries: dict = field(default_factory=dict)
    isins: dict = field(default_factory=dict)
    names: dict = field(default_factory=dict)

    def normal(self, kind, on):
        if kind == SWAP:
            return (on[0] // 12, "YEAR") if on[1] == "MNTH" else on
        if kind == INDEX_SWAP:
            return self.isins.get(self.names.get(on, on), on)
        last = self.follow(self.entries.get(on))
        return (last.use or last.upi) if last else on

    def first(self, kind, on):
        """The record that stands for a product."""
        wanted = self.normal(kind, on)
        rivals = [
            x for x in self.entries.values() if x.kind == kind and self.normal(kind, x.on) == wanted
        ]
        if official := [each for each in rivals if not each.is_local]:
            return min(
                official,
                key=lambda x: (
                    bool(x.use),
                    x.status == "Deleted",
                    x.status == "Deprecated",
                    x.on != wanted,
                    x.upi,
                ),
            )
        return min(rivals, key=lambda x: (x.is_beaten, x.on != wanted), default=None)

    def follow(self, entry):
        path = []
        while entry and entry not in path:
            path.append(entry)
            entry = self.entries.get(entry.use) if entry.use else self.first(entry.kind, entry.on)
        if entry:
            return min(path[path.index(entry) :], key=lambda each: each.upi)
        return path[-1] if path else None

    def answer(self, kind, on):
        """A UPI, "" where one could be issued, or None for a refusal."""
        if found := self.follow(self.first(kind, on)):
            return found.upi
        if kind != SWAPTION:
            return ""
        swap = self.follow(self.entries.get(self.normal(kind, on)))
        return "" if swap and (swap.status != "Deleted" or swap.use) else None

    def set_isin(self, name, isin):
        """Whether it is allowed."""
        is_used = any(self.names.get(each.on, each.on) == name for each in self.entries.values())
        if name in self.isins and is_used and not isin:
            return False
        if not is_used:
            self.names = {key: value for key, value in self.names.items() if value != name}
            self.isins.pop(name, None)
        if isin:
            self.isins[name], self.names[isin] = isin, name
        return True

    def note_the_beaten(self):
        for kinds in ((SWAP, INDEX_SWAP), (SWAPTION,)):
            local = [x for x in self.entries.values() if x.is_local and x.kind in kinds]
            for entry, first in [(each, self.first(each.kind, each.on)) for each in local]:
                entry.is_beaten = first is not entry
                if entry.kind == INDEX_SWAP and first is entry:
                    entry.on = self.normal(entry.kind, entry.on)
