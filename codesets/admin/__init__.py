"""The admin's pages for codesets."""

from codesets.admin import codes, history, loading, securities

__all__ = ["codes", "history", "loading", "securities"]
