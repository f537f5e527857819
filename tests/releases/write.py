"""Write a small database with this release, and what later releases must find in it."""

import gzip
import json
import os
import random
import sys
import tempfile
from pathlib import Path

import django
from django.core.management import call_command
from django.test.utils import setup_test_environment

TABLES = [
    "accounts_token",
    "codesets_change",
    "codesets_code",
    "codesets_security",
    "products_importedfile",
    "products_recordchange",
    "products_reportcount",
]
QUERIES = ["KOSPI", "Issuer:DSB", "Status:Deleted", "Rates NOT DeliveryType:CASH", '"NA/O"']


def fill():
    """A record of every product, and of every history that a record can have."""
    from codesets import changes, lists
    from products import services
    from products.catalogue import CATALOGUE
    from products.exchange.record_json import from_json
    from products.official import imports
    from tests.support import generated, samples
    from tests.support.api import Api
    from upi_site.accounts import tokens
    from upi_site.accounts.models import User

    api = Api(tokens.issue(user=User.objects.create_user("analyst"), name="Expired", days=1))
    rng, swap = random.Random(1), api.issue(samples.rates_swap())
    products = [*CATALOGUE.values(), *[CATALOGUE[samples.MULTI_ASSET]] * 15]
    requests = [generated.valid_request(product, rng, swap) for product in products]
    requests += [samples.rates_swap(), samples.index_swap(identifier=samples.NIKKEI)]
    requests += [samples.index_swap("ISIN", samples.NIKKEI_ISIN)]
    requests += [samples.index_swap("PROP", "34810-JP1SFT")]
    api.batch(requests)
    services.change_status(api.issue(requests[0]), status="Deprecated", reason="Old", actor="admin")
    later_product = samples.official(api, samples.rates_swap(currency="GBP"))
    later_product["Header"] |= {"AssetClass": "Other", "UseCase": "Unheard_Of"}
    records = [samples.official(api, samples.rates_swap()), later_product]
    records[0]["Derived"]["CFI"] = [{"Version": "2021", "Value": "SRCCSD"}]
    imports.take_in({str(record): from_json(record) for record in records}, actor="admin")
    for isin in (samples.NIKKEI_ISIN, samples.numbered_isin(225)):
        changes.apply(
            [changes.Edit(lists.EQUITY_INDEX, samples.NIKKEI, {"isin": isin})], actor="admin"
        )
    retirement = changes.Edit(lists.PROPRIETARY_INDEX, "34810-JP1SFT", {"active": False})
    changes.apply([retirement], actor="admin")
    answers = [[request, api.issue(request)] for request in requests]
    searches = {query: api.get("search", query=query)["totalResults"] for query in QUERIES}
    return {"answers": answers, "searches": searches}


def fill_from_files(folder, upi):
    """A day in the ledger, a security and a counted report."""
    folder = Path(folder)
    (folder / "Rates-20250102.records").touch()
    (folder / "shares.csv").write_text("ISIN,Name,Ticker\nUS9220428588,Acme Works Inc,ACME\n")
    (folder / "report.csv").write_text(f"UPI\n{upi}\n")
    call_command("import_records", folder / "Rates-20250102.records")
    call_command("load_codesets", folder / "shares.csv")
    call_command("check_reports", folder / "report.csv", "--out", folder / "out.csv", "--count")


def main(version):
    from products.exchange.record_json import to_json
    from products.models import Record
    from upi_site import database
    from upi_site.commands import installation

    installation.prepare()
    expected = fill()
    with tempfile.TemporaryDirectory() as scratch:
        fill_from_files(scratch, Record.objects.filter(issuer="DSB").earliest("id").upi)
    expected["records"] = [to_json(record) for record in Record.objects.order_by("id")]
    expected["rows"] = {x: database.fetch(f"SELECT count(*) FROM {x}")[0][0] for x in TABLES}
    with tempfile.TemporaryDirectory() as scratch:
        database.execute("VACUUM INTO %s", [f"{scratch}/copy"])
        content = gzip.compress(Path(scratch, "copy").read_bytes())
    here = Path(__file__).parent
    (here / f"{version}.sqlite3.gz").write_bytes(content)
    (here / f"{version}.json.gz").write_bytes(gzip.compress(json.dumps(expected).encode()))


if __name__ == "__main__":
    os.environ.pop("DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    setup_test_environment()
    main(sys.argv[1])
