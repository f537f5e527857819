"""Reading a trade's words, such as "5y USD SOFR OIS swap", as sketches.

Start with `reading.py`, which splits the words into the things that they mention. `ranking.py`
then chooses the products. `vocabulary.py` has the phrases.
"""
