"""Credit default swaps, and the options and forwards on credit.

Start with `declarations.py`. `underliers.py` has the bonds, companies and indices that they name.
"""
