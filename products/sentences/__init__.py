"""A product in one plain sentence, such as “An SEK swap, fixed against 3-month STIBOR, constant
notional, physically settled”.

Start with `sentence` in `telling.py`. `nouns.py` names the product, `underliers.py` says what it is
written on, and `unsaid.py` keeps the values that still have to be said.
"""

from products.sentences.telling import sentence

__all__ = ["sentence"]
