"""Single sign-on by OpenID Connect.

Start with `views.py`. `provider.py` learns from the provider who someone is, and `people.py`
makes a user of that person. Nothing imports `provider.py`, or its libraries, before the first
single sign-on.
"""
