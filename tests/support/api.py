import json

from django.test import Client


class Api:
    """A REST client. Each call returns the reply's JSON, whose responseCode it has checked."""

    def __init__(self, token):
        self.token = token
        self.client = Client(headers={"Authorization": f"Bearer {token}"} if token else {})

    def _json(self, response):
        assert response["Content-Type"] == "application/json"
        assert response.json()["responseCode"] == response.status_code
        return response.json()

    def get(self, path, **parameters):
        return self._json(self.client.get(f"/api/{path}", parameters))

    def post(self, body, path="records", **parameters):
        text = body if isinstance(body, str | bytes) else json.dumps(body)
        return self._json(
            self.client.post(f"/api/{path}", text, "application/json", query_params=parameters)
        )

    def look_up(self, request, **parameters):
        return self.post(request, create="false", **parameters)

    def batch(self, requests, **parameters):
        results = []
        for start in range(0, len(requests), 1000):
            body = {"records": requests[start : start + 1000]}
            results += self.post(body, "records/batch", **parameters)["results"]
        return results

    def issue(self, request):
        reply = self.post(request)
        assert reply["responseCode"] == 200, reply
        return upi_of(reply)

    def identifier(self, upi):
        return self.get(f"records/{upi}")["record"]["Identifier"]

    def found(self, query, **parameters):
        reply = self.get("search", query=query, **parameters)
        assert reply["responseCode"] == 200, reply
        return {record["Identifier"]["UPI"] for record in reply["records"]}


def upi_of(reply):
    return reply["record"]["Identifier"]["UPI"]


def paths(reply):
    return [error["path"] for error in reply["errors"]]
