"""Widely traded names, and every one that the CRFs mention, spelled as the DSB spells them."""

from codesets import lists


def _split(text: str) -> list[str]:
    return [name.strip() for name in text.replace("\n", ";").split(";") if name.strip()]


EQUITY_INDICES = {
    "AEX INDEX": "NL0000000107",
    "CAC 40": "FR0003500008",
    "DEUTSCHE BORSE DAX INDEX": "DE0008469008",
    "DJIA": "US2605661048",
    "ESTX 50 PR INDEX": "EU0009658145",
    "FTSE 100 INDEX": "GB0001383545",
    "FTSE 250 Index": "",
    "IBEX 35": "ES0SI0000005",
    "KOSPI 200": "KRD020020016",
    "MSCI EM USD": "",
    "MSCI EUROPE EUR": "",
    "MSCI WORLD PR USD": "",
    "NIKKEI 225 INDEX": "",
    "S&P 500 INDEX": "US78378X1072",
    "SMI PR CHF": "CH0009980894",
}

PROPRIETARY_INDICES = {
    "34810-JP1SFT": "Equity",
    "34810-XRJP642": "Equity",
    "34810-JP16LMO": "Equity",
    "11423-BCRICSTI": "Credit",
    "11339-MLCIKNC": "Commodities",
    "11423-BXIIA10C": "Other",
}

_FLOATING_RATES = _split("""
    USD-SOFR; USD-SOFR-OIS Compound; USD-SOFR-COMPOUND; USD-SOFR CME Term; USD-SOFR ICE Swap Rate
    USD-Federal Funds; USD-Federal Funds-OIS Compound; USD-Federal Funds-H.15-OIS-COMPOUND
    EUR-EuroSTR; EUR-EuroSTR-OIS Compound; EUR-EuroSTR-COMPOUND
    EUR-EURIBOR; EUR-EURIBOR-Reuters; EUR-EURIBOR ICE Swap Rate-11:00
    GBP-SONIA; GBP-SONIA-OIS Compound; GBP-SONIA-COMPOUND; GBP-SONIA ICE Swap Rate
    CHF-SARON; CHF-SARON-OIS Compound; CHF-SARON-OIS-COMPOUND
    JPY-TONA; JPY-TONA-OIS Compound; JPY-TONA-OIS-COMPOUND; JPY-TIBOR; JPY-TORF QUICK
    CAD-CORRA; CAD-CORRA-OIS Compound; CAD-CORRA-OIS-COMPOUND
    AUD-AONIA; AUD-AONIA-OIS Compound; AUD-AONIA-OIS-COMPOUND; AUD-BBSW; AUD-BBR-BBSW
    NZD-NZIONA; NZD-NZIONA-OIS Compound; NZD-BKBM FRA
    SEK-STIBOR; SEK-SWESTR; SEK-SWESTR-OIS Compound; NOK-NIBOR; NOK-NOWA; NOK-NOWA-OIS Compound
    DKK-CIBOR; DKK-DESTR; DKK-DESTR-OIS Compound; PLN-WIBOR; CZK-PRIBOR; HUF-BUBOR
    SGD-SORA; SGD-SORA-OIS Compound; HKD-HIBOR; HKD-HONIA; HKD-HONIA-OIS Compound
    THB-THOR; THB-THOR-OIS Compound; INR-MIBOR-OIS Compound; CNY-SHIBOR; KRW-CD 91D
    BRL-CDI; MXN-TIIE; MXN-TIIE ON-OIS Compound; ZAR-JIBAR; ZAR-ZARONIA; ZAR-ZARONIA-OIS Compound
    AED-EIBOR; SAR-SAIBOR; AED-EBOR-Reuters; AUD-LIBOR-BBA; USD-LIBOR-BBA; USD-LIBOR-LIBO; OTHER
""")
_INFLATION_RATES = _split("""
    USA-CPI-U; EUR-EXT-CPI; FRC-EXT-CPI; UK-RPI; UK-HICP; UK-CPIH; JPY-CPI-EXF; AUD-CPI; CAD-CPI
    SEK-CPI; BRL-IPCA; ZAR-CPI; OTHER-INFLATION
""")

PLAIN_LISTS = {
    lists.FLOATING_RATE: _FLOATING_RATES,
    lists.INFLATION_RATE: _INFLATION_RATES,
    lists.ANY_RATE: [*_FLOATING_RATES, *_INFLATION_RATES],
    lists.CREDIT_INDEX: _split("""
        CDX.NA.IG; CDX.NA.HY; CDX.EM; CMBX.NA.AAA; CMBX.NA.BBB-; ABX.HE.A
        ITRAXX EUROPE; ITRAXX EUROPE CROSSOVER; ITRAXX EUROPE SENIOR FINANCIALS
        ITRAXX EUROPE SUB FINANCIALS; ITRAXX ASIA EX-JAPAN IG; ITRAXX AUSTRALIA; ITRAXX JAPAN
    """),
    lists.COMMODITY_PRICE: _split("""
        OIL-WTI-NYMEX; OIL-BRENT/BFOE (DTD)-PLATTS MARKETWIRE; ENER-NATURAL GAS-HENRY HUB-NYMEX
        NATURAL GAS-TTF-MONTH AHEAD-ENDEX; NATURAL GAS-CHICAGO CITY-GATES-INSIDE FERC
        GOLD-P.M. FIX; GOLD-COMEX; SILVER-FIX; SILVER-COMEX
        ALUMINIUM-LME CASH; COPPER-LME CASH; LEAD-LME CASH; NICKEL-LME CASH; ZINC-LME CASH
        CORN-CBOT; SOYBEANS-CBOT; WHEAT-CBOT; WHEAT FEED-NYSE Liffe
        COCOA-ICE; COFFEE ARABICA-ICE; SUGAR # 11 (WORLD)-ICE
        EMISSIONS - ICE-ECX EUA FUTURES; OTHER
    """),
    lists.COMMODITY_INDEX: ["OTHER"],
}

# The DSB still lists these, and pycountry does not.
WITHDRAWN_CURRENCIES = {
    "ANG": "Netherlands Antillean Guilder (withdrawn)",
    "BGN": "Bulgarian Lev (withdrawn)",
    "BYR": "Belarusian Ruble (withdrawn)",
    "CUC": "Peso Convertible (withdrawn)",
    "HRK": "Kuna (withdrawn)",
    "MRO": "Ouguiya (withdrawn)",
    "SLL": "Leone (withdrawn)",
    "STD": "Dobra (withdrawn)",
    "VEF": "Bolivar (withdrawn)",
    "ZWL": "Zimbabwe Dollar (withdrawn)",
}

# A Place of Settlement is spelled as in the DSB's schemas, which predate some renamings.
COUNTRY_SPELLINGS = {
    "AX": "Aland Islands",
    "BL": "Saint Barthelemy",
    "CD": "Congo, the Democratic Republic of the",
    "CI": "Cote d'Ivoire",
    "CV": "Cape Verde",
    "CW": "Curacao",
    "CZ": "Czech Republic",
    "MK": "Macedonia, the Former Yugoslav Republic of",
    "RE": "Reunion",
    "SZ": "Swaziland",
    "TR": "Turkey",
}
