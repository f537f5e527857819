"""The quick way to write a row gives just what the csv module gives for its defused cells."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from upi_site.tabular import csv_rows, csv_writing, writing
from upi_site.tabular.sheets import as_text

TEXTS = st.text("-+=@' \t\r\n\u00a0\",;.01a%\0", max_size=5)
CELLS = st.one_of(TEXTS, TEXTS, st.sampled_from(["", "-1", "-1.5", "a,b", None, 0, -2.0, True]))


def written(row, file_format="csv"):
    return b"".join(writing.write([writing.Sheet("", ["A"], [row])], file_format))


@settings(max_examples=500, derandomize=True)
@given(st.lists(CELLS, max_size=4), st.sampled_from([("csv", ","), ("tsv", "\t")]))
def test_a_row_is_written_as_the_csv_module_writes_it(row, kind):
    file_format, delimiter = kind
    expected = io.StringIO()
    texts = [cell if isinstance(cell, str) else as_text(cell) for cell in row]
    csv.writer(expected, delimiter=delimiter).writerows([["A"], map(writing.defused, texts)])
    assert written(row, file_format).decode() == expected.getvalue()


STARTS = ["", "a", "1", "-1", "-1.5", "-", "=", "+", "@", "'", " ", "\t", "\u00a0"]
CELL_TEXTS = st.tuples(st.sampled_from(STARTS), st.text('a1.,=" \n\r\0', max_size=2)).map("".join)
WRITTEN_CELLS = st.tuples(st.sampled_from(["{}", "{}", '"{}"']), CELL_TEXTS).map(
    lambda parts: parts[0].format(parts[1])
)


@settings(max_examples=1_500)
@given(st.lists(WRITTEN_CELLS, max_size=3), st.lists(TEXTS, min_size=1, max_size=2))
def test_a_line_is_copied_only_where_its_cells_would_be_written_so(written_cells, added):
    text = io.StringIO(",".join(written_cells), newline="")
    for cells, line in csv_rows.split(text, ","):
        row = csv_writing.ExtendedRow(cells, line.rstrip("\r\n"), tuple(added))
        for file_format in ("csv", "tsv"):
            assert written(row, file_format) == written([*cells, *added], file_format)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (',T1,,"36,000",-0.5,', ',T1,,"36,000",-0.5,'),
        ('"T1",=1+1', "T1,'=1+1"),
        ('T1,"-1,cmd"', 'T1,"\'-1,cmd"'),
        ("T1,-1+cmd", "T1,'-1+cmd"),
        ("@SUM(1),T1", "'@SUM(1),T1"),
    ],
)
def test_a_formula_in_a_line_is_never_copied(line, expected):
    row = csv_writing.ExtendedRow(next(csv.reader([line])), line, ("ok",))
    assert written(row).decode() == f"A\r\n{expected},ok\r\n"
