"""The table that leads from a company's name, a ticker or a CUSIP to an ISIN.

Start with `finding.py`. `tables.py` loads the table from a file.
"""
