"""Reading trade reports in ISO 20022 XML: `auth.030` and `auth.107`.

Start with `source.py`, which makes a row of each report in a file, zip or folder. `messages.py`
finds the reports in a stream, and `paths.py` says where a report states each fact.
"""
