"""Random instances of a JSON Schema, and small changes that may or may not break them."""

from copy import deepcopy

from tests.support import samples

_JUNK = [None, True, 0, 1000, -1000, 1.5, "", "junk", "OTHER", [], ["CASH"], {}, {"Basket": {}}]


def instance(schema, rng, free_text):
    """`free_text` gives the UnderlierID for a source, where the schema does not list any."""
    if "oneOf" in schema:
        return instance(rng.choice(schema["oneOf"]), rng, free_text)
    if "enum" in schema:
        return rng.choice(schema["enum"])
    if schema["type"] == "integer":
        return rng.choice([1, 7, 24, schema["minimum"], schema["maximum"]])
    if schema["type"] == "string":
        return None
    made = {
        key: instance(each, rng, free_text)
        for key, each in schema.get("properties", {}).items()
        if key in schema.get("required", ()) or rng.random() < 0.6
    }
    if made.get("UnderlierIDSource") in ("FIGI", "CUSIP", "SEDOL") and rng.random() < 0.9:
        made["UnderlierIDSource"] = "ISIN"
    if made.get("UnderlierID", "") is None:
        made["UnderlierID"] = free_text.get(made["UnderlierIDSource"], samples.SHARE)
    return made


def places(document):
    """Every (object, key) in a document."""
    for key, value in document.items():
        yield document, key
        if isinstance(value, dict):
            yield from places(value)


def mutated(document, rng):
    document = deepcopy(document)
    holder, key = rng.choice(list(places(document)))
    value = holder[key]
    match rng.randrange(6):
        case 0:
            del holder[key]
        case 1:
            holder["Surplus"] = "x"
        case 2:
            holder[key.lower()] = holder.pop(key)
        case 3:
            holder[key] = value.swapcase() if isinstance(value, str) else str(value)
        case _:
            holder[key] = deepcopy(rng.choice(_JUNK))
    return document
