"""Swaps, options and forwards on interest rates and inflation.

Start with `declarations.py`. `legs.py` has the floating legs, which multi-asset products use too.
"""
