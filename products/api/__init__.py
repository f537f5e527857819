"""The REST API, in the routes and the envelope of the DSB's own API.

Start with `urls.py`. `base.py` has what every route shares, and `openapi.py` describes the routes.
"""
