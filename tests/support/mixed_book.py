"""A generated blotter under a firm's own headings: about a hundred products, in any amounts."""

import csv
import io
import random
from itertools import product

HEADINGS = ["Trade ID", "Counterparty", "Instr Type", "CCY", "Underlying", "Idx Tenor", "Tenor"]
HEADINGS += ["Amort", "Settle", "Notional", "Trade Date"]
PARTIES = ["Gold Cap Partners", "Euro Swap Fund", "Floor & Sons", "Northgate Bank"]
_IBORS = {"EUR": "EURIBOR", "SEK": "STIBOR", "NOK": "NIBOR", "PLN": "WIBOR", "CZK": "PRIBOR"}
_OVERNIGHT = {"USD": "SOFR", "GBP": "SONIA", "EUR": "ESTR", "JPY": "TONA", "CHF": "SARON"}
_PAIRS = ["EUR/USD", "GBP/USD", "USD/JPY", "AUD/USD", "USD/CHF", "EUR/GBP"]


def _products():
    """The cells under Instr Type, CCY, Underlying, Idx Tenor, Amort and Settle."""
    for (currency, rate), term in product(_IBORS.items(), ["3M", "6M"]):
        yield from (("IRS", currency, rate, term, x, "") for x in ("Bullet", "Amortising"))
        yield "FRA", currency, rate, term, "", "Cash"
    for currency, rate in _OVERNIGHT.items():
        yield from (("OIS", currency, rate, "", x, "") for x in ("Bullet", "Amortising"))
    for currency, rate in _IBORS.items():
        yield from ((x, currency, rate, "3M", "", "Cash") for x in ("Cap", "Floor"))
    for side in ("Payer", "Receiver"):
        yield f"European {side} Swaption", "EUR", "EURIBOR", "6M", "", "Physical"
        yield f"European {side} Swaption", "USD", "SOFR", "", "", "Physical"
    for pair in _PAIRS:
        yield from ((x, "", pair, "", "", "Physical") for x in ("FX Forward", "FX Swap"))
        yield from ((f"FX Option European {x}", "", pair, "", "", "") for x in ("Call", "Put"))
    for pair in ("USD/INR", "USD/KRW", "USD/BRL", "USD/TWD"):
        yield "NDF", "USD", pair, "", "", ""
    yield from (("FX Spot", "", pair, "", "", "") for pair in _PAIRS[:3])
    for index in ("KOSPI 200", "S&P 500", "EURO STOXX 50"):
        yield from ((x, "", index, "", "", "Cash") for x in ("Equity TRS", "Variance Swap"))
    for name in ("CDX.NA.IG S44 V1 5Y", "CDX.NA.HY S44 V1 5Y", "iTraxx Europe S43 V1 5Y"):
        yield "CDS Index", "", name, "", "", ""
    yield from (("Commodity Swap", "", x, "", "", "Cash") for x in ("Brent", "WTI"))
    yield "IRS Zorbo", "SEK", "STIBOR", "3M", "Bullet", ""  # a word that only this firm knows
    yield "IRS Zorbo", "NOK", "NIBOR", "6M", "Bullet", ""
    yield "IRS", "AUD", "BBSW", "", "Bullet", ""  # which lacks its rate's tenor


PRODUCTS = list(_products())
NEXT_DAYS = [("IRS", "HKD", "HIBOR", "3M", "Bullet", ""), ("IRS", "EUR", "EURIBOR", "1M", "", "")]


def blotter(trades, seed, products=PRODUCTS):
    """Each product at least once, and the first ones most often."""
    rng, out = random.Random(seed), io.StringIO()
    weights = [1 / (5 + n) for n in range(len(products))]
    chosen = [*products, *rng.choices(products, weights, k=trades - len(products))]
    rng.shuffle(chosen)
    writer = csv.writer(out)
    writer.writerow(HEADINGS)
    for number, (kind, currency, underlying, term, amort, settle) in enumerate(chosen, 1):
        tenor = rng.choice(["2Y", "5Y", "10Y"]) if kind.startswith(("IRS", "OIS", "Cap")) else ""
        own = [f"T{seed}-{number:05}", rng.choice(PARTIES), kind, currency, underlying, term, tenor]
        writer.writerow(
            [*own, amort, settle, rng.randrange(1, 900) * 250_000, f"2026-03-{seed:02}"]
        )
    return out.getvalue()
