"""A trade's words in the body of a POST."""

import pytest

from tests.support.api import paths


@pytest.mark.parametrize("words", ["USD/KRW\nNDF", "5y USD SOFR OIS swap", "EUR/USD spot", ""])
def test_a_viewers_post_is_answered_as_the_get(api_as, words):
    viewer = api_as("viewer")
    reply = viewer.post({"words": words, "requestContext": {"trade": 1}}, "suggestions")
    assert reply == viewer.get("suggestions", words=words) | {"requestContext": {"trade": 1}}


def test_the_last_of_the_most_characters_are_read(api):
    reply = api.post({"words": "USD/KRW NDF".rjust(20_000, "\n")}, "suggestions")
    assert reply["drafts"][0]["product"] == "Foreign_Exchange.Forward.NDF"


@pytest.mark.parametrize(
    ("body", "path", "cause"),
    [
        ({"words": "x" * 20_001}, "/words", "at most 20,000 characters, and has 20,001"),
        ({"words": ["NDF"]}, "/words", "must be text"),
        ({}, "/words", "is required"),
        ({"word": "NDF"}, "/word", "words"),
        ({"words": "a\0"}, "/words", "NUL"),
    ],
)
def test_a_bad_body_is_refused_with_its_cause(api, body, path, cause):
    reply = api.post(body | {"requestContext": "T1"}, "suggestions")
    assert (reply["responseCode"], paths(reply), reply["requestContext"]) == (400, [path], "T1")
    assert cause in reply["message"]
