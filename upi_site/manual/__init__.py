"""The manual, served under /manual/ from the same Markdown files that the repository shows.

Start with `views.py`. `contents.py` finds the files, `rendering.py` turns a file into HTML, and
`parts.py` says which part of the manual explains each page of the service.
"""
