"""The lists that attribute values come from, such as rates and indices, and the securities.

Start with `lists.py`, which names the lists. Validation reads them through `snapshot.py`. Every
edit goes through `changes`, whether it comes from the admin's pages or from `loading`.
"""

from upi_site import moved

moved.install()
