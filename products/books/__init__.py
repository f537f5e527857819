"""Answering a book: a file with a trade in each row, which comes back with a UPI in each row.

Start with `answering.py`. `request_rows.py` turns a row into a request, `columns.py` names each
product's columns, and `trades.py` answers files of FpML. `layouts` answers a book that is in a
firm's own columns and words.
"""
