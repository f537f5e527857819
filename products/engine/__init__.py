"""The parts that a product is declared with, and what can be read off a declaration."""
