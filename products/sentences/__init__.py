"""A product in one plain sentence, such as “An SEK swap, fixed against 3-month STIBOR, constant
notional, physically settled”.

Start with `sentence` in `telling.py`. `nouns.py` names the product, `underliers.py` says what it is
written on, and `unsaid.py` keeps the values that still have to be said. `fields.py` gives single
fields their names and titles.
"""

from products.sentences.telling import sentence, sentence_of_record

__all__ = ["sentence", "sentence_of_record"]
