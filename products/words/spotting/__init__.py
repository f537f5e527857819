"""Finding what a text mentions. Every word of the text ends up in exactly one mention.

Start with `spot`, in `labelled.py`. `passages.py` splits a confirmation at its labels, `tokens.py`
splits a passage into words, and `spotter.py` matches the words with the vocabulary.
"""
