import pytest


@pytest.fixture
def send(api):
    def post(content, **parameters):
        response = api.client.post(
            "/api/trades", content, "application/xml", query_params=parameters
        )
        assert response.json()["responseCode"] == response.status_code
        return response.json()

    return post
