"""Derivative products and their UPIs: the rules, the records, and every way to ask for one.

Start with `services`, which pages, the API and commands all call. `catalogue` declares the
products. docs/development.md lists the other packages in the order in which they may import.
"""

from upi_site import moved

moved.install()
