"""What a job is told of each row of a book, whatever the book's columns."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from products.services.drafts import Draft
from products.words.vocabulary import keys_of
from upi_site.tabular.tables import column_key

if TYPE_CHECKING:
    from products.books.layouts.lines import Line

TRADE_IDS = keys_of("""
    trade id; trade ref; trade reference; trade no; trade number; deal id; deal ref; deal no
    deal number; ticket; ticket id; ticket no; transaction id; uti; usi; our ref; position id
""")
_VAGUE_IDS = keys_of("id; ref; reference; trade; deal")


class AnsweredRow(NamedTuple):
    """The rows come in the file's order."""

    place: str
    """Such as "row 7"."""
    trade_id: str
    outcome: str
    cells: dict[str, str]
    """The cells that the answer adds, by heading: UPI, Issuer, Doubts, Error and the others."""
    line: "Line | None" = None
    """For a row that a layout has read. Rows are of one line if their lines have one `key`."""
    draft: Callable[[], Draft | None] = lambda: None
    """For any other row, reads its request as far as that is possible. This may take a query."""
    identity: str = ""
    """For a row in the DSB's columns that is answered, its product's."""
    tells_ois_apart: bool = True
    """What the whole book has shown, which `lines_of` needs to read the row the same again."""


OnRow = Callable[[AnsweredRow], object]


def trade_id_column(headings: Sequence[str]) -> int | None:
    keys = [column_key(each) for each in headings]
    ids = (at for names in (TRADE_IDS, _VAGUE_IDS) for at, x in enumerate(keys) if x in names)
    return next(ids, None)
