"""Checking a trade report: whether the UPI of each reported trade fits what else is said of it.

Start with `checking.py`. A reader, `tables.py` or `iso20022`, turns each report into the facts of
`facts.py`. `verdicts.py` judges those facts: `comparing` holds them against the code's record, and
`replacements.py` looks for a better code.
"""
