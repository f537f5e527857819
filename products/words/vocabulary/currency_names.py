"""What currencies are called."""

from products.engine.faults import folded

_NAMES = {
    "USD": "dollar; us dollar; greenback",
    "EUR": "euro",
    "GBP": "sterling; pound; pound sterling; pounds sterling; british pound",
    "JPY": "yen; japanese yen",
    "CHF": "swiss franc; swissy; swissie",
    "AUD": "aussie; aussie dollar; australian dollar",
    "NZD": "kiwi; kiwi dollar; new zealand dollar",
    "CAD": "loonie; canadian dollar",
    "HKD": "hong kong dollar; hk dollar",
    "SGD": "singapore dollar; sing dollar",
    "TWD": "taiwan dollar; taiwanese dollar; new taiwan dollar",
    "CNY": "yuan; rmb; renminbi; chinese yuan; chinese renminbi",
    "CNH": "offshore yuan; offshore renminbi; offshore rmb; offshore cny; offshore chinese yuan",
    "KRW": "won; korean won; south korean won; south korea won",
    "INR": "rupee; indian rupee",
    "IDR": "rupiah; indonesian rupiah",
    "MYR": "ringgit; malaysian ringgit",
    "THB": "baht; thai baht",
    "PHP": "philippine peso",
    "BRL": "brazilian real; reais",
    "MXN": "mexican peso",
    "CLP": "chilean peso",
    "COP": "colombian peso",
    "ARS": "argentine peso",
    "EGP": "egyptian pound",
    "ZAR": "rand; south african rand",
    "TRY": "lira; turkish lira",
    "PLN": "zloty; polish zloty",
    "HUF": "forint; hungarian forint",
    "CZK": "koruna; czech koruna",
    "ILS": "shekel; israeli shekel",
    "SEK": "swedish krona; stokkie",
    "NOK": "norwegian krone; nokkie",
    "DKK": "danish krone",
    "GBP USD": "cable",
}
CODES = {
    folded(name) + plural: codes.split()
    for codes, names in _NAMES.items()
    for name in names.split(";")
    for plural in ("", "s")
}
SIGNS = {"$": "USD", "€": "EUR", "£": "GBP"}
ALSO_WORDS = {"ALL", "TOP", "CUP", "MAD", "PEN", "SOS", "BOB", "GEL", "TRY", "RUB", "MOP", "BAM"}
"""Currencies only when they are in capitals, or in a pair."""
NON_DELIVERABLE = {
    "ARS", "BRL", "CLP", "CNY", "COP", "EGP", "IDR", "INR",
    "KRW", "KZT", "MYR", "NGN", "PEN", "PHP", "TWD", "VND",
}  # fmt: skip
"""The restricted currencies, which are mostly traded without delivery."""
