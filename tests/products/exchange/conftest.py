import pytest


@pytest.fixture
def take(upi, write):
    def run(*records, status=0):
        result = upi("import_records", write("day.records", list(records)))
        assert result[0] == status, result
        return result[1]

    return run
