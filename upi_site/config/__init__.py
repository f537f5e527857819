"""What an installation is configured with, and the limits that it keeps to.

`environment.py` reads the environment variables, and `limits.py` has the largest sizes and times.
"""
