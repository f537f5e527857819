"""Template tags that every page may use. `frame.py` has those of the header and the footer."""
