"""Answering FpML: a file, or a folder or zip of them, with a row for each trade."""

import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from copy import copy
from functools import partial
from typing import IO

from codesets import snapshot
from products import fpml
from products.books.answer_cells import (
    ANSWER_COLUMNS,
    CAUTIONS_COLUMN,
    MISS_COLUMN,
    MissCells,
    assumed_in,
    cells_of,
    missing_in,
)
from products.books.answered_rows import AnsweredRow, OnRow
from products.drafts.doubts import Confidence
from products.drafts.sketch import Sketch
from products.forms import links as form_links
from products.fpml.documents import trades_in
from products.identity import store
from products.progress import Progress
from products.services import trades
from products.services.drafts import Draft
from products.standards.xml_stream import encoding_of
from upi_site.tabular import folders, writing
from upi_site.tabular.files import InputFile, PastLimit, UnreadableFile, is_archive

INCOMPLETE = "incomplete"
TO_CHECK = "to check"
"""Counts the complete drafts that have a doubt, whatever their outcome."""
_SUFFIXES = (".xml", ".fpml")
_OPENS_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|[\w:.-]+\s[^>]*(xmlns|fpmlVersion))")
_A_TABLE = re.compile(r"office:spreadsheet|<(!doctype html|html|table)\b", re.IGNORECASE)
_CHUNK = 200


def are_in(file: InputFile) -> bool:
    """Whether it is XML, or holds any. Raises UnreadableFile."""
    if file.path.is_dir():
        return True
    if is_archive(file.path):
        with zipfile.ZipFile(file.path) as archive:
            if any(x.lower().removesuffix(".gz").endswith(_SUFFIXES) for x in archive.namelist()):
                return True
    with file.binary() as stream:
        start = stream.read(4096)
    with suppress(fpml.NotReadable):
        text = start.decode(encoding_of(start), errors="replace")
        is_named = file.name.lower().endswith(_SUFFIXES) and text.lstrip().startswith("<")
        return bool(is_named or _OPENS_XML.match(text)) and not _A_TABLE.search(text)
    return True  # only XML declares an encoding


def answer_file(
    file: InputFile,
    file_format: str,
    progress: Progress,
    *,
    create: bool,
    actor: str,
    on_row: OnRow | None = None,
) -> Iterator[bytes]:
    if create:  # so that no code is issued from a file that is then refused
        for _ in _trades(file, _unread_trades):
            pass
    misses, codesets = MissCells(file), snapshot.current()
    columns = [
        "File",
        "Trade ID",
        "Product",
        *ANSWER_COLUMNS,
        CAUTIONS_COLUMN,
        "Assumed",
        "Missing",
    ]
    columns += ["Form", *[MISS_COLUMN] * bool(misses.mirror), "Confidence", "Doubts"]

    def rows() -> Iterator[list[str]]:
        found = _trades(file, lambda stream: fpml.read(stream, codesets))
        for chunk in store.chunks(found, _CHUNK):
            drafts = list(trades.answered((x.sketch for _, x in chunk), create=create, actor=actor))
            progress.counts.update(misses.tally.add(x.answer for x in drafts if x.answer))
            for (name, trade), draft in zip(chunk, drafts, strict=True):
                row = _row(name, trade.trade_id or "", draft, progress, misses)
                if on_row:
                    cells = dict(zip(columns, row, strict=True))
                    on_row(
                        AnsweredRow(
                            name, row[1], cells["Outcome"], cells, draft=partial(copy, draft)
                        )
                    )
                yield row
            progress.advance(len(chunk))

    return writing.write([writing.Sheet("Trades", columns, rows())], file_format)


def _unread_trades(stream: IO[bytes]) -> Iterator[fpml.Trade]:
    """A blank for each, which is quicker to give than its terms."""
    return (fpml.Trade(None, Sketch(None)) for _ in trades_in(stream))


def _trades(
    given: InputFile, read: Callable[[IO[bytes]], Iterable[fpml.Trade]]
) -> Iterator[tuple[str, fpml.Trade]]:
    """Among several files, one that cannot be read gets a row, and spoils no other."""
    count = 0
    for found in folders.files_in(given, _SUFFIXES):
        try:
            with found.opened() as file, file.binary() as stream:
                for trade in read(stream):
                    count += 1
                    given.check_row_count(count)
                    yield found.place, trade
        except PastLimit:
            raise
        except (fpml.NotReadable, UnreadableFile) as error:
            if found.is_named:
                raise given.unreadable(str(error).removeprefix(f"{given.name}: ")) from None
            count += 1
            yield found.place, fpml.Trade(None, Sketch(None, message=str(error)))
        given.check_row_count(count)
    if not count:
        raise given.unreadable("it holds no file that ends in .xml or .fpml.")


def _row(
    name: str, trade_id: str, draft: Draft, progress: Progress, misses: MissCells
) -> list[str]:
    place = f"{name}, trade {trade_id}" if trade_id else name
    assumed, missing = assumed_in(draft), missing_in(draft)
    if draft.answer:
        cells = cells_of(draft.answer)
    else:
        cells = ["", INCOMPLETE if draft.product else "error", "", "", "", draft.sketch.message]
    if draft.product:
        progress.counts[cells[1]] += 1
    else:
        progress.refuse(place, draft.sketch.message)
    cautions = " ".join(each.message for each in draft.cautions)
    progress.counts["caution"] += bool(cautions)
    product, form = draft.sketch.product or "", form_links.link_to(draft) or ""
    progress.counts[TO_CHECK] += draft.confidence == Confidence.CHECK
    unsure = " ".join(each.message for each in draft.doubts_but_cautions)
    doubts = " ".join(filter(None, [unsure, cautions]))
    remark = " ".join(filter(None, [doubts, missing, assumed and f"Assumed: {assumed}"]))
    progress.on_row([place, cells[0], cells[2], cells[1], product, cells[4], remark, form])
    miss = misses.cells(draft.answer.record if draft.answer else None)
    released = [name, trade_id, product, *cells, cautions, assumed, missing, form, *miss]
    return [*released, draft.confidence.value, doubts]
