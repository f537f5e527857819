"""What the benchmarks ask for."""

import csv
import json
import random

import jsonschema
import orjson
from stdnum import isin

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.engine.reference import Reference
from products.engine.schemas import request_schema_name
from products.standards import cfi, upi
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


def real_mix(count):
    """Records that are each a product of their own, with the array of CFI codes.

    A third are the real Rates records, with other currencies and terms. The rest are on shares,
    indices and bonds.
    """
    reference, rng = Reference(snapshot.current()), random.Random(17)
    currencies = list(reference.codesets["ISOCurrencyCode"].active)
    real = shared.real_records()
    rates = [_with_cfi(x) for x in real if "ReferenceRateTermValue" in x["Attributes"]]
    on_bond = samples.corporate_cds()
    on_bond["Attributes"]["Underlying"] = samples.by("ISIN", samples.SHARE)
    requests = samples.forward(), samples.index_swap("ISIN", samples.SHARE), on_bond
    on_isins = [_with_cfi(_record_of(CATALOGUE.evaluate(x, reference), real[0])) for x in requests]
    texts = [orjson.dumps(each).decode() for each in on_isins]
    for number in range(count):
        if number % 3:
            record = orjson.loads(texts[number // 3 % 3].replace(samples.SHARE, share(number)))
        else:
            lap, at = divmod(number // 3, len(rates))
            changes = {
                "NotionalCurrency": rng.choice(currencies),
                "ReferenceRateTermValue": 1 + lap,
            }
            record = rates[at] | {"Attributes": rates[at]["Attributes"] | changes}
        yield samples.version_of(record, UPI=_code(rng))


def real_copies(laps):
    """The real records, then copies of them with other codes, and other terms or currencies."""
    real, rng = shared.real_records(), random.Random(1)
    currencies = list(snapshot.current()["ISOCurrencyCode"].active)
    yield from real
    for lap in range(1, laps):
        codes = {record["Identifier"]["UPI"]: _code(rng) for record in real}
        for record in real:
            values = dict(record["Attributes"])
            if term := next((key for key in values if key.endswith("TermValue")), None):
                values[term] = abs(values[term]) % 100 + 100 * lap + 1
            elif "NotionalCurrency" in values:
                values["NotionalCurrency"] = rng.choice(currencies)
            if swap := values.get("UnderlyingInstrumentUPI"):
                values["UnderlyingInstrumentUPI"] = codes.get(swap, swap)
            code = codes[record["Identifier"]["UPI"]]
            yield samples.version_of(record | {"Attributes": values}, UPI=code)


def _code(rng):
    body = "QZ" + "".join(rng.choices(upi.ALPHABET, k=9))
    return body + upi.check_character(body)


def write_lines(path, records):
    with path.open("w") as out:
        out.writelines(json.dumps(record) + "\n" for record in records)
    return path


def _with_cfi(record):
    code = record["Derived"]["ClassificationType"]
    named = [
        {"Name": x.attribute or "Not applicable/undefined", "Code": x.letter, "Value": x.meaning}
        for x in cfi.decode(code)
    ] or [{}, {}]
    category, group = ({k: x for k, x in each.items() if k != "Name"} for each in named[:2])
    edition = {"Value": code, "Category": category, "Group": group, "Attributes": named[2:]}
    array = [
        {"Version": year, "VersionStatus": state, **edition}
        for year, state in (("2021", "Current"), ("2015", "Previous"))
    ]
    return record | {"Derived": record["Derived"] | {"CFI": array}}


def share(number):
    body = f"US{number:09}"
    return body + isin.calc_check_digit(body)


def _record_of(evaluation, like):
    return like | {
        "Header": evaluation.product.header,
        "Identifier": like["Identifier"] | {"Status": "New", "StatusReason": ""},
        "Derived": evaluation.derived(),
        "Attributes": evaluation.attributes(),
    }


def write_securities(path, count):
    rows = (f"{share(n)},Acme Works {n} Inc,ACME{n},ACME{n}.N\n" for n in range(count))
    path.write_text("ISIN,Name,Ticker,RIC\n" + "".join(rows))
    return path
