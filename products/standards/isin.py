"""ISIN, the security identifier of ISO 6166, such as KRD020020016.

The CRFs exclude the prefixes of OTC ISINs (EZ) and UPIs (QZ), and do not test the country.
"""

from functools import lru_cache

from stdnum import isin

PATTERN = "^(?!(EZ|QZ))[A-Z]{2}[A-Z0-9]{9}[0-9]$"
PATTERN_OR_OTHER = "^(?!(EZ|QZ))(OTHER|[A-Z]{2}[A-Z0-9]{9}[0-9])$"
SHAPE = "An ISIN is two capital letters (not EZ or QZ), nine capitals or digits, and a check digit."


@lru_cache(maxsize=8192)  # a book of trades names the same underliers again and again
def check_problem(code: str) -> str | None:
    """What is wrong with the check digit of a code that has the right pattern."""
    digit = isin.calc_check_digit(code[:-1])
    return None if code[-1] == digit else f"The check digit of {code} should be {digit}."
