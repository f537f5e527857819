"""Uploads as jobs: each waits in a queue in the database, and runs in a process of its own.

Start with `queue.py`. `runners.py` starts and watches the processes, and `work.py` says what each
kind of job does with its file. `review` keeps the lines of an answered book.
"""
