"""The names of FpML's elements, sorted by whether they can change a trade's product.

A `businessCenter` cannot, so it is IGNORABLE. A `capRateSchedule` can, so it is among the
FEATURES. A name in neither raises a doubt wherever it is. Start reading at features.py.
"""

from products.fpml.vocabulary import by_class, common
from products.fpml.vocabulary.features import ENUMERATIONS, FEATURES, HARMLESS_INSIDE

__all__ = ["ENUMERATIONS", "FEATURES", "HARMLESS_INSIDE", "IGNORABLE"]

IGNORABLE = frozenset(" ".join([*common.GROUPS, *by_class.GROUPS]).split())
"""Each name stands for that element alone. The elements inside it are judged by their own."""
