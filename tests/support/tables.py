"""Small CSV files and workbooks."""

import csv
import io
import zipfile

import openpyxl

SHEET = "xl/worksheets/sheet1.xml"


def table(rows):
    out = io.StringIO()
    writer = csv.DictWriter(out, list({key: None for row in rows for key in row}))
    writer.writeheader()
    writer.writerows(rows)
    return out.getvalue()


def workbook(rows, merges=()):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for each in merges:
        book.active.merge_cells(each)
    book.save(out)
    return out.getvalue()


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(content, old, new):
    """A workbook with its sheet's XML changed."""
    parts = parts_of(content)
    assert old.encode() in parts[SHEET]
    return zipped(parts | {SHEET: parts[SHEET].replace(old.encode(), new.encode())})


def encrypted(content):
    """Marked as a zip program marks what it has encrypted."""
    data, at = bytearray(content), 0
    while (at := data.find(b"PK\x01\x02", at + 1)) > 0:
        data[at + 8] |= 1
    return bytes(data)
