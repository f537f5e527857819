"""The DSB's own records: importing them, knowing how complete they are, and asking for more.

Start with `imports.py`. `mirror.py` says how complete the imported records are, `freshness.py` says
how old they are, and `dsb_client.py` calls the DSB's API.
"""
