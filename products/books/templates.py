"""Empty files of requests for one product. The XLSX has drop-downs and tooltips."""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from products.books.columns import RequestColumn, columns_of
from products.catalogue import CATALOGUE
from products.engine.attributes import Attribute, Choice, Code, Integer, Source
from products.engine.product import Product
from products.engine.reference import CodeList, Codesets
from products.engine.structures import OneOf, Taxonomy
from products.standards.glossary import display_name, tooltip
from upi_site.config import limits
from upi_site.tabular import writing
from upi_site.tabular.cells import column_letters
from upi_site.tabular.tables import Table

# A template holds its product's name, since its file will be renamed.
_MARK_IN_CSV = "Template: "
_MARK_IN_XLSX = "UPI_Product"


class _TemplateColumn(NamedTuple):
    heading: str
    tooltip: str
    options: Sequence[str] = ()
    is_open: bool = False
    """Whether text other than the options may be right."""
    bounds: tuple[int, int] | None = None


def product_of(table: Table) -> Product | None:
    """The product whose template a table was made from."""
    marks = (
        name.removeprefix(_MARK_IN_CSV) for name in table.columns if name.startswith(_MARK_IN_CSV)
    )
    return CATALOGUE.get(table.names.get(_MARK_IN_XLSX) or next(marks, ""))


def csv_template(product: Product, codesets: Codesets) -> bytes:
    headings = [field.heading for field in _fields(product, codesets)]
    headings.append(_MARK_IN_CSV + product.name)
    return b"".join(writing.write([writing.Sheet("", headings, [])], "csv"))


def xlsx_template(product: Product, codesets: Codesets) -> bytes:
    import xlsxwriter  # slow to import, and answering a book needs none of it

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as workbook:
        sheet, lists = workbook.add_worksheet("Requests"), workbook.add_worksheet("Lists")
        lists.hide()
        workbook.define_name(f"Requests!{_MARK_IN_XLSX}", f'="{product.name}"')
        sheet.freeze_panes(1, 0)
        heading_style = workbook.add_format({"bold": True, "bg_color": "#E8EEF5"})
        # As text, or Excel would make numbers and dates of some codes.
        text_style = workbook.add_format({"num_format": "@"})
        for at, field in enumerate(_fields(product, codesets)):
            sheet.write_string(0, at, field.heading, heading_style)
            sheet.write_comment(0, at, field.tooltip)
            width = max(len(field.heading) + 3, 18)
            sheet.set_column(at, at, width, None if field.bounds else text_style)
            for row, option in enumerate(field.options):
                lists.write_string(row, at, option)
            sheet.data_validation(1, at, limits.UPLOAD_ROWS, at, _validation(field, at))
    return out.getvalue()


def _validation(field: _TemplateColumn, at: int) -> dict[str, Any]:
    prompt = {"input_title": field.heading[-32:], "input_message": field.tooltip[:255]}
    if field.bounds:
        least, most = field.bounds
        rule = {"validate": "integer", "criteria": "between", "minimum": least, "maximum": most}
        return prompt | rule | {"show_error": not field.is_open}
    if not field.options:
        return prompt | {"validate": "any"}
    column = column_letters(at)
    source = f"=Lists!${column}$1:${column}${len(field.options)}"
    return prompt | {"validate": "list", "source": source, "show_error": not field.is_open}


def _fields(product: Product, codesets: Codesets) -> Iterator[_TemplateColumn]:
    for key in ("AssetClass", "InstrumentType", "UseCase"):
        value = product.header[key]
        yield _TemplateColumn(
            display_name(key), f"{value}. It may be left empty.", [value], is_open=True
        )
    by_heading: dict[str, list[RequestColumn]] = defaultdict(list)
    for column in columns_of(product.attributes):
        if not column.is_alias:
            by_heading[column.heading].append(column)
    for heading, columns in by_heading.items():
        yield _template_column(heading, columns, codesets)


def _template_column(
    heading: str, columns: Sequence[RequestColumn], codesets: Codesets
) -> _TemplateColumn:
    """Join the columns that several branches have under one heading."""
    attribute = columns[0].attribute
    options: dict[str, None] = {}
    takes_free_text = False
    for column in columns:
        offered = _options(column, codesets)
        if offered is None:
            takes_free_text = True
        else:
            options |= dict.fromkeys(offered)
    hint = tooltip(columns[0].title) + _advice(columns)
    is_open = _takes_shorthand(attribute)
    if type(attribute) is Integer:
        bounds = attribute.minimum, attribute.maximum
        return _TemplateColumn(heading, hint, list(options), is_open, bounds)
    return _TemplateColumn(heading, hint, list(options), is_open or takes_free_text)


def _takes_shorthand(attribute: Attribute) -> bool:
    """Whether its cell may also hold a shorthand, such as 3M or EUR/USD."""
    is_first_currency = isinstance(attribute, Code) and attribute.recorded_as == "NotionalCurrency"
    return is_first_currency or attribute.key.endswith(("TermValue", "TermUnit"))


def _advice(columns: Sequence[RequestColumn]) -> str:
    attribute = columns[0].attribute
    if isinstance(attribute, OneOf):
        is_structure = any(branch.title == "Basket" for branch in attribute.branches)
        return " Needed only for a basket." if is_structure else " The other cells may imply it."
    if isinstance(attribute, Source) and len(columns) == 1:
        return f" Empty means {attribute.name}."
    return "" if attribute.required or isinstance(attribute, Taxonomy) else " Optional."


def _options(column: RequestColumn, codesets: Codesets) -> Iterable[str] | None:
    """The values for the column's drop-down, or None if it takes free text."""
    match attribute := column.attribute:
        case Choice():
            return attribute.options
        case Source():
            return [attribute.name]
        case Code():
            return codesets[attribute.codeset].active
        case OneOf():
            return [branch.title for branch in attribute.branches]
        case Taxonomy():
            depth = [display_name(level) for level in attribute.levels].index(column.title)
            return _titles_at(codesets[attribute.codeset], depth)
    return None


def _titles_at(tree: CodeList, depth: int) -> list[str]:
    paths = [path.rpartition("/") for path in tree.active if path.count("/") == depth]
    return [tree.children(parent)[code] for parent, _, code in paths]
