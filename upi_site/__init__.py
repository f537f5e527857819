"""The Django project, and the groundwork that the two apps share.

The modules at this level put the site together: start with `settings.py`, `urls.py` and `cli.py`.
The packages know nothing of products. `moved.py` keeps the import paths of earlier releases alive.
"""

from upi_site import moved

moved.install()
