"""Reading and writing tables, however people save them: CSV, XLSX, JSON, folders and zips.

Start with `tables.py` for reading and `writing.py` for writing. `files.py` unpacks and decodes.
"""
