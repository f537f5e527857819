"""The audit trail: who did what, and when.

Start with `events.py`, whose `record` stores what has no history of its own, such as a sign-in.
"""
