"""Swaps, options and forwards on commodity prices and indices.

Start with `declarations.py`. `legs.py` ties a price to its class in RTS 23, the EU's list.
"""
