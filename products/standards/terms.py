"""Terms, the tenors of rates and indices: a value and an ISO 20022 unit, such as 3 MNTH."""

# The CRFs' "order term multiplier". It orders terms and never converts them.
DAYS_IN = {"DAYS": 1, "WEEK": 7, "MNTH": 30, "YEAR": 365}
UNITS = tuple(DAYS_IN)
_FOLDS = {"DAYS": (7, "WEEK"), "MNTH": (12, "YEAR")}


def fold(value: int, unit: str) -> tuple[int, str]:
    """Whole weeks of days become weeks, and whole years of months become years."""
    if unit in _FOLDS:
        size, larger_unit = _FOLDS[unit]
        if value % size == 0:
            return value // size, larger_unit
    return value, unit


def length(value: int, unit: str) -> int:
    return value * DAYS_IN[unit]
