"""One product, one UPI: storing records, and deciding which record stands for a product.

Start with `standing.py`, which has the rule. `inserts.py` adds records and decides races, and
`updates.py` is the one way to change a stored record. `store.py` reads records.
"""
