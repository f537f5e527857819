import pytest

from products.models import leaves
from tests.support.fpml import document


@pytest.fixture
def send(api):
    def post(content, **parameters):
        response = api.client.post(
            "/api/trades", content, "application/xml", query_params=parameters
        )
        assert response.json()["responseCode"] == response.status_code
        return response.json()

    return post


@pytest.fixture
def draft(send):
    def read(product, header=""):
        content = document(product).replace("</tradeHeader>", f"{header}</tradeHeader>")
        found = send(content)["drafts"][0]
        found["values"] = {path[-1]: x for path, x in leaves(found["request"]["Attributes"])}
        for name in ("assumed", "missing"):
            found[name] = {x["path"].rpartition("/")[2]: x["why"] for x in found[name]}
        return found

    return read
