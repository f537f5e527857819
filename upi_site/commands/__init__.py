"""What the `upi` commands share. The commands themselves are in each app's `management` folder.

Start with `base.py`. `installation.py` makes the database ready before any command runs.
`pool.py` spreads a long file over the cores.
"""
