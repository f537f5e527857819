"""FpML trades as drafts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from codesets import snapshot
from products import fpml
from products.catalogue import CATALOGUE
from products.drafts.sketch import Sketch
from products.identity import store
from products.identity.reference import reference_for
from products.services.drafts import Draft, drafts_of

_CHUNK = 200


def read(stream: IO[bytes], most: int) -> list[fpml.Trade]:
    """All of them first, so that nothing is created from a document that is then refused."""
    trades = []
    for trade in fpml.read(stream, snapshot.current()):
        trades.append(trade)
        if len(trades) > most:
            raise fpml.NotReadable(f"At most {most:,} trades are read here. Upload it under Files.")
    return trades


def answered(
    sketches: Iterable[Sketch], *, create: bool = False, actor: str = ""
) -> Iterator[Draft]:
    for chunk in store.chunks(sketches, _CHUNK):
        yield from drafts_of(chunk, reference_for(snapshot.current()), create=create, actor=actor)


def alternatives(drafts: Sequence[Draft]) -> list[list[Draft]]:
    """For each, the same trade under each other product that could be defended."""
    others = [
        [
            Sketch(
                name,
                dict(x.values),
                {k: why for k, why in x.assumed.items() if k != "product"},
                x.asked,
            )
            for name in x.also
            if name in CATALOGUE
        ]
        for x in (draft.sketch for draft in drafts)
    ]
    found = answered(sketch for each in others for sketch in each)
    return [[next(found) for _ in each] for each in others]
