"""Made-up descriptions of trades, as a firm's booking system might write them."""

import itertools
import random
from datetime import date, timedelta

_CURRENCIES = ["EUR", "GBP", "AUD", "NZD", "USD", "CAD", "CHF", "NOK", "SEK", "JPY"]
_RATES = ["EUR EURIBOR", "AUD BBSW", "SEK STIBOR", "NOK NIBOR", "PLN WIBOR", "CZK PRIBOR"]
_DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d-%b-%Y", "%d %B %Y", "%d%b%y", "%Y%m%d", "%b %Y"]
_DATES += ["%d.%m.%Y", "%m-%d-%Y", "%d-%b-%y", "%b %d, %Y"]


def products(count):
    """Each has places for a trade's own figures, and no two are the same product."""
    found = [
        f"{kind} {a}/{b} {{amount}} @ {{price}} value {{date}}"
        for a, b in itertools.combinations(_CURRENCIES, 2)
        for kind in ("FX forward", "FX swap", "European call", "European put", "American call")
    ]
    found += [
        f"{{side}} {rate[:3]} {{millions}} {rate[4:]} {months}M {kind} "
        "{price}% {date} to {date}"
        for rate in _RATES
        for months in (1, 3, 6)
        for kind in ("swap", "amortizing swap", "accreting swap", "cash settled swap", "cap", "FRA")
    ]
    found += [
        f"{index} S{series} V1 {years}Y {{amount}} {{points}}bp {{date}}"
        for index in ("CDX.NA.IG", "CDX.NA.HY", "iTraxx Europe")
        for series in range(32, 47)
        for years in (3, 5, 7, 10)
    ]
    return random.Random(0).sample(found, count)


def trade(product, rng, *, in_any_style=False):
    style = rng.choice(_DATES) if in_any_style else _DATES[0]
    while "{date}" in product:
        day = date(2026, 1, 1) + timedelta(rng.randrange(7000))
        product = product.replace("{date}", day.strftime(style), 1)
    size = rng.randrange(1000, 10 ** rng.randint(4, 9))
    amounts = [f"{size:,}", str(size), f"{size}0000", f"{size % 900 + 1}mm", f"{size / 1e3:.1f}k"]
    return product.format(
        side=rng.choice(["Pay", "Receive"]),
        amount=rng.choice(amounts) if in_any_style else amounts[0],
        millions=f"{rng.randint(1, 40 if in_any_style else 500)}m",
        price=f"{rng.uniform(0, 60):.{rng.randint(1, 4)}f}",
        points=rng.randint(1, 900),
    )
