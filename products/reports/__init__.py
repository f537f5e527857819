"""Checking a trade report: whether the UPI in each row fits what the rest of the row says.

Start with `checking.py`. `verdicts.py` judges one row, and `fields.py` compares its fields with
the code's record.
"""
