"""The admin's pages for codesets.

Start with `codes.py`, which makes a page for each list. `loading.py` has the upload of a file.
"""

from codesets.admin import codes, conventions, history, loading, securities

__all__ = ["codes", "conventions", "history", "loading", "securities"]
