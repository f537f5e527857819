"""Loading codesets from files: the DSB's JSON, and tables of indices and securities.

Start with `loaders.py`, which finds out what a file holds. `previews.py` tries a load for a page.
"""
