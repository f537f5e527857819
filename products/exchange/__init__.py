"""Moving records in and out as files: the DSB's downloads, and our own exports.

Start with `importing.py` and `exporting.py`. `record_json.py` and `record_tables.py` define the
formats, and `collecting.py` finds the new files in a folder.
"""
