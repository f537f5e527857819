"""The routes that answer with drafts."""

from rest_framework.request import Request
from rest_framework.response import Response

from products.api.base import Route
from products.engine.attributes import Json
from products.services.drafts import Draft
from products.services.form_links import link_to
from products.services.suggestions import suggest


def draft_json(draft: Draft) -> Json:
    record, sketch = draft.record, draft.sketch
    more = {
        "message": sketch.message,
        "unused": sketch.unused,
        "also": sketch.also,
        "underlying": draft.swap and draft_json(draft.swap),
    }
    return {
        "product": sketch.product,
        "request": draft.request or None,
        "assumed": [each._asdict() for each in draft.assumed],
        "missing": [each._asdict() for each in draft.missing],
        "cautions": [each._asdict() for each in draft.cautions],
        "upi": record.upi if record else None,
        "issuer": record.issuer if record else None,
        "form": link_to(draft),
    } | {key: value for key, value in more.items() if value}


class Suggestions(Route):
    def get(self, request: Request) -> Response:
        found = suggest(self.text("words"))
        query = {"query": found.query} if found.query else {}
        return self.reply({"drafts": [draft_json(each) for each in found.drafts], **query})
