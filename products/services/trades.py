"""FpML trades as drafts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from codesets import snapshot
from products import fpml
from products.catalogue import CATALOGUE
from products.drafts.doubts import PRODUCT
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
        [_under(name, x.sketch) for name in x.sketch.also if name in CATALOGUE] for x in drafts
    ]
    found = answered(sketch for each in others for sketch in each)
    return [[next(found) for _ in each] for each in others]


def _under(product: str, sketch: Sketch) -> Sketch:
    """Never sure, since the reader preferred another product."""
    assumed = {key: why for key, why in sketch.assumed.items() if key != PRODUCT}
    other = Sketch(product, dict(sketch.values), assumed, sketch.asked, guessed=set(sketch.guessed))
    other.doubts = [each for each in sketch.doubts if each.key != PRODUCT]
    other.doubt(f"The trade was first read as {sketch.product}.", PRODUCT)
    return other
