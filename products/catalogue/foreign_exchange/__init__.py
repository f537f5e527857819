"""Forwards, options and swaps on a pair of currencies.

Start with `declarations.py`. `currency_pairs.py` has the rules of a pair.
"""
