"""The address of a draft's form: filled in, with what was assumed, and with a swaption's swap."""

from contextlib import suppress
from typing import Any

import orjson
from django.urls import reverse

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.drafts.sketch import SOURCE, Sketch
from products.engine.attributes import Reading
from products.engine.reference import Reference
from products.forms.names import Place, fields_for
from products.services.drafts import Draft


def link_to(draft: Draft) -> str | None:
    if not (product := draft.product):
        return None
    reading = Reading(Reference(snapshot.last_seen()))
    fields = list(fields_for(product.attributes, Place(), draft.request["Attributes"], reading))
    query = {name: text for name, _, text in fields}
    whys = {each.path: each.why for each in draft.assumed}
    told = [*fields, ("product", "/Header/UseCase", product.name)]
    if assumed := {name: [text, whys[path]] for name, path, text in told if path in whys}:
        query["assumed"] = orjson.dumps(assumed).decode()
    if swap := draft.swap:
        query["swap_draft"] = sketch_as_text(swap.sketch)
    return reverse("product", args=[product.name], query=query)


def assumed_in(text: str) -> dict[str, tuple[str, str]]:
    """By field, the value that was assumed and why."""
    with suppress(ValueError, TypeError, AttributeError):
        return {name: (str(x), str(why)[:300]) for name, (x, why) in orjson.loads(text).items()}
    return {}


def sketch_as_text(sketch: Sketch) -> str:
    values = {key: value for key, value in sketch.values.items() if key != SOURCE}
    return orjson.dumps([sketch.product, values, sketch.assumed]).decode()


def sketch_in(text: str, family: str) -> Sketch | None:
    """None unless it is one of ours, and of this family."""
    with suppress(ValueError, TypeError, AttributeError):
        product, values, assumed = orjson.loads(text)
        if product in CATALOGUE and product.startswith(family):
            plain: dict[str, Any] = {k: x for k, x in values.items() if type(x) in (str, int)}
            return Sketch(product, plain, {key: str(why) for key, why in assumed.items()})
    return None
