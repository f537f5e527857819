"""Swaps, options and forwards on shares and equity indices.

Start with `declarations.py`. `underliers.py` says how a share or an index is identified.
"""
