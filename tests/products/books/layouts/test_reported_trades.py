"""DTCC's Rates trades, rewritten as firms would book them, get the codes that were reported."""

import random
from collections import Counter

from tests.products.words.test_real_phrases import reported_rates
from tests.support import shared
from tests.support.tables import table

COLUMNS = ["Instr Type", "CCY", "Float Idx", "Idx Tenor", "Tenor", "Amort", "Settle"]
# The words for an OIS and another swap; a constant, amortizing or custom notional; PHYS and CASH.
FIRMS = [
    "OIS|IRS|N|Y|Custom|Physical|Cash",
    "Overnight Index Swap|Interest Rate Swap|Bullet|Amortising|Custom|Deliverable|Non-deliverable",
    "OIS Swap|Fixed/Float|None|Amortizing|Bespoke|P|C",
    "IRS-OIS|Vanilla IRS||AMORT|CUSTOM|PHYS|CASH",
    "Swap OIS|Swap Fixed Float|Constant|Linear|Irregular|Gross|ND",
    "SWAP_OIS|FXD_FLT|FALSE|TRUE|Rollercoaster|Delivery|Cash Settled",
    "InterestRate:IRSwap:OIS|InterestRate:IRSwap:FixedFloat|No|Yes|Custom||NDS",
]


def booked(record, firm, rng):
    ois, swap, constant, amortizing, custom, physical, cash = firm.split("|")
    values, kind = record["Attributes"], record["Header"]["UseCase"]
    schedules = {"Constant": constant, "Amortizing": amortizing, "Custom": custom}
    cells = [
        {"Fixed_Float_OIS": ois, "Fixed_Float": swap}.get(kind, kind),
        values["NotionalCurrency"],
        values.get("ReferenceRate", ""),
        f"{values.get('ReferenceRateTermValue', '')}{values.get('ReferenceRateTermUnit', '')[:1]}",
        rng.choice(["1M", "3M", "6M", "1Y", "18M", "2Y", "5Y", "10Y", "30Y"]),
        schedules.get(values.get("NotionalSchedule"), ""),
        physical if values["DeliveryType"] == "PHYS" else cash,
    ]
    return dict(zip(COLUMNS, cells, strict=True)) | {"Cpty": "Gold Cap Partners"}


def test_reported_trades_get_their_codes_and_no_others(dsb_codesets, upi, answer):
    upi("import_records", shared.path("reference/records/rates-sample.records"))
    lines = shared.json_lines("reference/records/rates-sample.records")
    held, rng = {each["Identifier"]["UPI"]: each for each in lines}, random.Random(0)
    codes = [code for _, _, code in reported_rates().elements() if code in held]
    for firm in FIRMS:
        book = table([booked(held[code], firm, rng) for code in codes])
        rows = answer(book, "--columns", ",".join(COLUMNS))
        outcomes = Counter(
            "same" if row["UPI"] == code else "other" if row["UPI"] else "none"
            for row, code in zip(rows, codes, strict=True)
        )
        assert not outcomes["other"], firm
        assert outcomes["same"] >= 0.95 * len(codes) > 1000, firm
