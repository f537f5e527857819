"""The official records that are most like a product that has none."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import Any, NamedTuple

from products.engine.attributes import Json
from products.identity import store
from products.models import Record, Status, leaves
from products.official import report_counts
from products.search import index
from products.search.nodes import All, Node, Phrase, phrase, product_token
from products.standards import cfi
from products.standards.glossary import display_name

MOST = 5
_A_QUERY = 60  # records taken from each
_QUERIES = 30
_ON_ANY_UNDERLIER = 100
_OF_THE_UNDERLIER = (
    "ReferenceRate",
    "ISIN",
    "LEI",
    "Index",
    "IndexProp",
    "UPI",
    "NotionalCurrency",
)

Path = tuple[str, ...]


class Difference(NamedTuple):
    path: Path
    asked: Any
    official: Any

    @property
    def attribute(self) -> str:
        classes = [key for key in self.path[:-1] if key in cfi.ASSET_CLASSES.values()]
        return " ".join(map(display_name, [*classes, self.path[-1]]))

    def __str__(self) -> str:
        has, wanted = ("none" if each is None else each for each in (self.official, self.asked))
        return f"{self.attribute} is {has}, not {wanted}"


class Near(NamedTuple):
    record: Record
    differences: list[Difference]

    def __str__(self) -> str:
        return f"{self.record} ({'; '.join(map(str, self.differences))})"


def nearest(product: str, attributes: Json) -> list[Near]:
    """Of the same product. Those on the same underlier come first, then the more reported."""
    asked = dict(leaves(attributes))
    base = [Phrase((product_token(product),)), phrase("DSB", "issuer")]
    found: dict[int, Near] = {}
    underlier = {_node(*each) for each in asked.items() if each[0][-1].endswith(_OF_THE_UNDERLIER)}

    def consider(parts: Sequence[Node], most: int) -> Iterator[Near]:
        for record in store.by_id(set(index.some(All((*base, *parts)), most)) - found.keys()):
            if record.stands and record.status != Status.DELETED:
                yield Near(record, _differences(asked, record))

    for kept in _relaxations(asked):
        # With no underlier to go by, to find none would take a pass over the whole index.
        for parts in (x for x in kept if not underlier or not underlier.isdisjoint(x)):
            found |= {each.record.pk: each for each in consider(parts, _A_QUERY)}
        if sum(not _is_on_another(each) for each in found.values()) >= MOST:
            break
    else:
        found |= {x.record.pk: x for x in consider([], _ON_ANY_UNDERLIER) if _apart(x) <= 2}
    counts = report_counts.of(each.record.upi for each in found.values())

    def distance(near: Near) -> tuple[Any, ...]:
        upi = near.record.upi
        return _apart(near) + 2 * _is_on_another(near), -counts[upi], len(near.differences), upi

    return sorted((each for each in found.values() if each.differences), key=distance)[:MOST]


def _apart(near: Near) -> int:
    return len({_group(each.path) for each in near.differences})


def _node(path: Path, value: Any) -> Phrase:
    return phrase(str(value), path[-1].casefold())


def _group(path: Path) -> Path:
    """A term's value and its unit differ as one."""
    return (*path[:-1], path[-1].replace("TermUnit", "TermValue"))


def _relaxations(asked: dict[Path, Any]) -> Iterator[list[list[Node]]]:
    """Rounds of queries: all attributes but one, then but two, then only the underlier's."""
    groups: dict[Path, list[Node]] = {}
    for path, value in asked.items():
        if (node := _node(path, value)).tokens:
            groups.setdefault(_group(path), []).append(node)
    for left_out in (1, 2):
        kept = islice(combinations(groups.values(), max(len(groups) - left_out, 0)), _QUERIES)
        yield [[node for group in each for node in group] for each in kept]
    underlier = (nodes for path, nodes in groups.items() if path[-1].endswith(_OF_THE_UNDERLIER))
    yield [[node for nodes in underlier for node in nodes]]


def _differences(asked: dict[Path, Any], record: Record) -> list[Difference]:
    held = dict(leaves(record.attributes))
    pairs = (Difference(path, asked.get(path), held.get(path)) for path in asked | held)
    return [each for each in pairs if each.asked != each.official]


def _is_on_another(near: Near) -> bool:
    return any(each.path[-1].endswith(_OF_THE_UNDERLIER) for each in near.differences)
