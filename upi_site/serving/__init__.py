"""The production server's tuning. Only `upi serve` switches it on.

Start with `worker.py`, which is what each worker process runs first.
"""
