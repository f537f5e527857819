"""Kept for programs written against 1.0.0."""

from products.services.form_names import Place, typed_for

__all__ = ["Place", "typed_for"]
