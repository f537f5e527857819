"""What the tests of importing share."""

LATER = "2025-03-01T00:00:00"


def code(record):
    return record["Identifier"]["UPI"]
