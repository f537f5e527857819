"""The admin's pages for codesets."""

from codesets.admin import codes, history, loading

__all__ = ["codes", "history", "loading"]
