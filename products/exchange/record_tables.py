"""Records flattened to a table, with columns such as Header_UseCase and Identifier_UPI."""

import ast
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import orjson

from products.books import columns
from products.catalogue import CATALOGUE
from products.engine.attributes import Json, whole_number
from products.engine.faults import folded, quoted
from products.exchange.record_json import BadRecord, to_json
from products.models import Record, leaves
from upi_site.tabular import strict_json
from upi_site.tabular.blanks import is_blank, is_null
from upi_site.tabular.cells import flaw_in, text_of
from upi_site.tabular.formulas import restored
from upi_site.tabular.tables import Table

SECTIONS = ("TemplateVersion", "Header", "Identifier", "Issuer", "Derived", "Attributes")
FIRST_COLUMNS = [
    "TemplateVersion",
    *(f"Header_{key}" for key in ("AssetClass", "InstrumentType", "UseCase", "Level")),
    *(f"Identifier_{key}" for key in ("UPI", "Status", "StatusReason", "LastUpdateDateTime")),
    "Issuer",
]
_SECTION = re.compile(
    r"(header|identifier|derived|attributes)(?>[\s_./-]*(?=.))(.+)", re.IGNORECASE
)
_OF_AN_UNDERLIER = ("ISIN", "LEI", "UPI", "Index", "IndexProp", "ReferenceRate")

Path = tuple[str, ...]


@cache
def _spellings() -> dict[str, str]:
    keys = [column.rpartition("_")[2] for column in FIRST_COLUMNS]
    return {folded(key): key for key in [*keys, *CATALOGUE.record_keys]}


def path_of(heading: str) -> Path | None:
    """Where a column's values go in a record. None for a column of the user's own."""
    if folded(heading) in ("templateversion", "issuer"):
        return (_spellings()[folded(heading)],)
    match = _SECTION.fullmatch(heading)
    if not match:
        return None
    section, rest = match[1].capitalize(), match[2]
    keys = re.findall(r"[^_./\[\]]+", re.sub("(?i)Foreign_Exchange", "ForeignExchange", rest))
    # Underlying_InstrumentISIN is a path, although its words also spell one key.
    if folded(rest) in _spellings() and not all(folded(key) in _spellings() for key in keys):
        return section, _spellings()[folded(rest)]
    if not keys:
        return None
    return section, *(_spellings().get(folded(key), key) for key in keys)


def stray_attributes(table: Table, paths: Sequence[Path | None]) -> dict[int, tuple[str, str]]:
    """The columns outside any section that look like an attribute: the heading, and the key."""
    keys = {folded(key): key for key in CATALOGUE.record_keys}
    strays = {}
    for at, path in enumerate(paths):
        if path:
            continue
        for heading in table.headings_at(at):
            for text in (heading, re.split(r"[_./]", heading)[-1]):
                if key := columns.resembled(text, keys, cutoff=0.9):
                    strays[at] = table.columns[at], key
    return strays


def check_strays(
    record: Record, strays: Mapping[int, tuple[str, str]], cells: Sequence[Any]
) -> None:
    """Without the attribute, the record would stand for another product. Raises BadRecord."""
    product = CATALOGUE.get(record.product)
    for at, (heading, key) in strays.items():
        is_given = product and product.has_attribute(key) and not is_blank(text_of(cells[at]))
        if is_given and all(path[-1] != key for path, _ in leaves(record.attributes)):
            raise BadRecord(
                f"The column {quoted(heading)} looks like the attribute {key}. Name it "
                f"Attributes_{key}, or rename it if it is a column of your own."
            )


def _is_empty(path: Path, text: str) -> bool:
    """Whether a cell stands for no value. An export quotes any real value that would count.

    N/A is what the DSB calls some underliers, and anything may be a status reason. A record that
    lost its underlier could pass for a basket. So in those columns only a program's word counts.
    """
    if path[0] == "Attributes" and not path[-1].endswith(_OF_AN_UNDERLIER):
        return is_blank(text)
    return is_null(text)


def _value(text: str) -> Any:
    """What a cell holds. Anything that plain text cannot show is written as JSON."""
    text = restored(text)
    if text[0] in '"[{':
        try:
            document = strict_json.parse(text)
        except strict_json.InvalidJson:
            return _as_python_wrote(text)
        return text if document.flaw(document.value) else document.value
    return text


def _as_python_wrote(text: str) -> Any:
    """pandas leaves a list of objects in one cell, as Python prints it."""
    with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        if text.startswith("[{'"):
            return _value(orjson.dumps(ast.literal_eval(text)).decode())
    return text


def unflatten(paths: Sequence[Path | None], cells: Sequence[Any]) -> Json:
    """Raises BadRecord."""
    document: Json = {}
    for path, cell in zip(paths, cells, strict=True):
        if path and not _is_empty(path, text := text_of(cell)):
            if "\0" in text:
                raise BadRecord(f"{'_'.join(path)} holds a NUL character.")
            holder = document
            for key in path[:-1]:
                holder = holder.setdefault(key, {})
                if not isinstance(holder, dict):
                    raise BadRecord(f"{key} has both a column of its own and columns inside it.")
            holder[path[-1]] = _value(text)
    # The DSB writes its version as text, and we write ours as a number.
    version = whole_number(str(document.get("TemplateVersion")))
    if document.get("Issuer") == "local" and version is not None:
        document["TemplateVersion"] = version
    return document


def flatten(record: Record) -> Json:
    return {
        "_".join(path): _cell(path, value)
        for path, value in leaves(to_json(record))
        if value is not None and value != ""
    }


def _cell(path: Path, value: Any) -> Any:
    if isinstance(value, int):
        return value
    is_plain = isinstance(value, str) and value.isprintable() and value == value.strip()
    if is_plain and not _is_empty(path, value) and value[0] not in '"[{' and not flaw_in(value):
        return value
    return orjson.dumps(value).decode()
