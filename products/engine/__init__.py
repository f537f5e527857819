"""The parts that a product is declared with, and the work that follows from a declaration.

The engine validates a request, normalizes it, derives its CFI code and short name, and writes its
JSON Schema. Start with `product.py`. `attributes.py` has the kinds of value that a request holds.
"""
