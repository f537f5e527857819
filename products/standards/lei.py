"""LEI, the Legal Entity Identifier of ISO 17442, such as 5493005B8CF84ICN0559."""

from stdnum.iso7064 import mod_97_10

PATTERN = "^[A-Z0-9]{18}[0-9]{2}$"
PATTERN_OR_OTHER = "^(OTHER|[A-Z0-9]{18}[0-9]{2})$"
SHAPE = "An LEI is eighteen capital letters or digits, and two check digits."


def check_problem(code: str) -> str | None:
    """What is wrong with the check digits of a code that has the right pattern."""
    if mod_97_10.is_valid(code):
        return None
    return f"The check digits of {code} should be {mod_97_10.calc_check_digits(code[:-2])}."
