"""What the benchmarks ask for."""

import csv
import json
import random

import jsonschema

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.engine.reference import Reference
from products.engine.schemas import request_schema_name
from products.standards import upi
from tests.support import generated, samples, shared

COLUMNS = [
    "Trade ID",
    "Asset Class",
    "Instrument Type",
    "Product",
    "Underlier ID Source",
    "Underlier ID",
    "Return or Payout Trigger",
    "Delivery Type",
]


def crf_mix(each=200):
    """Equal shares of the five CRF products: requests that we and the DSB both accept."""
    rng, mix = random.Random(4914), []
    for name in samples.CRF_PRODUCTS:
        schema = shared.dsb_schema(request_schema_name(CATALOGUE[name]))
        validator, goal = jsonschema.Draft4Validator(schema), len(mix) + each
        while len(mix) < goal:
            request = generated.respelled(generated.valid_request(CATALOGUE[name], rng), rng)
            if validator.is_valid(request):
                mix.append((validator, json.loads(json.dumps(request))))
    rng.shuffle(mix)
    return mix


def trade(number):
    """A different product for every number."""
    isin = samples.numbered_isin(number)
    return samples.forward(isin) if number % 2 else samples.index_swap("ISIN", isin)


def write_book(path, count):
    with path.open("w", newline="") as out:
        writer = csv.writer(out)
        if path.suffix == ".csv":
            writer.writerow(COLUMNS)
        for number in range(count):
            request = trade(number)
            if path.suffix == ".csv":
                given = request["Attributes"].pop("Underlying", {}) | request["Attributes"]
                writer.writerow([number, *list(request["Header"].values())[:3], *given.values()])
            else:
                print(json.dumps(request), file=out)
    return path


def write_records(path, count):
    reference = Reference(snapshot.current())
    with path.open("w") as out:
        for number in range(count):
            evaluation = CATALOGUE.evaluate(trade(number), reference)
            identifier = {"UPI": upi.generate(), "Status": "New", "StatusReason": ""}
            record = {
                "TemplateVersion": "1",
                "Header": evaluation.product.header,
                "Identifier": identifier | {"LastUpdateDateTime": "2024-01-27T21:51:10"},
                "Derived": evaluation.derived(),
                "Attributes": evaluation.attributes(),
            }
            print(json.dumps(record), file=out)
    return path
