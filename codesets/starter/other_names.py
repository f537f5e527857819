"""What traders call the values of the lists. A value gets these when it is first listed."""

import re

from codesets import lists

# By the rate's name less its currency and its way of compounding or publishing.
_RATES = {
    "EuroSTR": "ESTR; €STR; ESTER",
    "EURIBOR": "EURIBOR",
    "Federal Funds": "Fed Funds; Fed Fund; EFFR; Federal Funds",
    "SOFR": "SOFR",
    "SOFR CME Term": "Term SOFR",
    "SONIA": "SONIA",
    "SARON": "SARON",
    "TONA": "TONA; TONAR",
    "CORRA": "CORRA",
    "TIIE ON": "F-TIIE; TIIE de Fondeo",
    "BKBM FRA": "BKBM",
    "CD 91D": "KRW CD",
    "Fixing Repo Rate": "FR007; CNY Repo",
}
_RATE_NAME = re.compile(r"[A-Z]{3}-(.+?)(-H\.15)?(-OIS Compound|-OIS-COMPOUND|-COMPOUND|-Reuters)?")

_NAMES = {
    lists.EQUITY_INDEX: {
        "AEX INDEX": "AEX",
        "CAC 40": "CAC; FCHI",
        "DEUTSCHE BORSE DAX INDEX": "DAX; DAX 40; GDAXI",
        "DJIA": "Dow Jones; Dow; Dow Jones Industrial Average; INDU; DJI",
        "ESTX 50 PR INDEX": "SX5E; Euro Stoxx 50; Euro Stoxx; Stoxx 50",
        "ESTX BANKS PR.EUR": "SX7E; Euro Stoxx Banks",
        "FTSE 100 INDEX": "FTSE 100; FTSE; UKX; Footsie",
        "FTSE 250 Index": "FTSE 250; MCX",
        "FTSE MIB IDX": "FTSE MIB; MIB",
        "IBEX 35": "IBEX",
        "KOSPI 200": "KOSPI; KS200",
        "MSCI EM USD": "MSCI EM; MSCI Emerging Markets; MXEF",
        "MSCI EUROPE EUR": "MSCI Europe",
        "MSCI WORLD PR USD": "MSCI World; MXWO",
        "NDX1": "Nasdaq 100; Nasdaq; NDX",
        "NIKKEI 225 INDEX": "Nikkei 225; Nikkei; NKY; N225",
        "S&P 500 INDEX": "SPX; S&P 500; S&P; GSPC",
        "SMI PR CHF": "SMI; SSMI; Swiss Market Index",
        "STXE 600 PR.EUR": "Stoxx 600; Stoxx Europe 600; SXXP",
    },
    lists.INFLATION_RATE: {
        "USA-CPI-U": "US CPI; CPI-U; USD CPI; CPURNSA",
        "EUR-EXT-CPI": "HICPxT; HICP; Euro HICP; HICP ex tobacco; EUR CPI; CPTFEMU",
        "FRC-EXT-CPI": "French CPI; FRCPI; FRCPIxT",
        "UK-RPI": "RPI; GBP RPI",
        "UK-HICP": "UK CPI; GBP CPI",
        "UK-CPIH": "CPIH",
        "JPY-CPI-EXF": "Japan CPI; JPY CPI",
        "BRL-IPCA": "IPCA",
    },
    lists.CREDIT_INDEX: {
        "CDX.NA.IG": "CDX IG; CDX Investment Grade",
        "CDX.NA.HY": "CDX HY; CDX High Yield",
        "CDX.EM": "CDX Emerging Markets",
        "CMBX.NA.AAA": "CMBX AAA",
        "CMBX.NA.BB": "CMBX BB",
        "CMBX.NA.BBB-": "CMBX BBB-",
        "ITRAXX EUROPE": "iTraxx Main; iTraxx Europe Main; iTraxx Eur; ITRX Eur; ITRX Main",
        "ITRAXX EUROPE CROSSOVER": "iTraxx Crossover; iTraxx Xover; Xover; Crossover; iTraxx XO",
        "ITRAXX EUROPE SENIOR FINANCIALS": (
            "iTraxx Senior Financials; iTraxx Senior Fin; Senior Financials; Senior Fins; SnrFin"
        ),
        "ITRAXX EUROPE SUB FINANCIALS": "iTraxx Sub Financials; Sub Financials; Sub Fins; SubFin",
        "ITRAXX ASIA EX-JAPAN IG": "iTraxx Asia; iTraxx Asia ex Japan",
        "IBOXX USD LIQUID HIGH YIELD INDEX": "iBoxx HY; iBoxx USD Liquid High Yield; IBOXHY",
        "IBOXX USD LIQUID IG": "iBoxx IG; IBOXIG",
    },
    lists.COMMODITY_PRICE: {
        "OIL-WTI-NYMEX": "WTI; WTI Crude; NYMEX WTI; West Texas Intermediate",
        "BRENT/BFOEOIL-BRENT/BFOE-ICE": "Brent; Brent Crude; ICE Brent",
        "OIL-BRENT/BFOE (DTD)-PLATTS MARKETWIRE": "Dated Brent",
        "OIL-DUBAI-PLATTS MARKETWIRE": "Dubai Crude",
        "ENER-NATURAL GAS-HENRY HUB-NYMEX": "Henry Hub",
        "NATURAL GAS-TTF-MONTH AHEAD-ENDEX": "TTF",
        "NATURAL GAS-NBP MONTHLY-HEREN": "NBP",
        "ENER-LIQUIFIED NATURAL GAS-JKM-LNG DAILY": "JKM",
        "GAS OIL-ICE": "ICE Gasoil",
        "GASOLINE-RBOB-NEW YORK-NYMEX": "RBOB",
        "COAL-API 2-MONTHLY - ARGUS/MCCLOSKEY'S": "API2",
        "GOLD-COMEX": "COMEX Gold",
        "GOLD-P.M. FIX": "LBMA Gold",
        "SILVER-COMEX": "COMEX Silver",
        "COPPER-COMEX": "COMEX Copper",
        "COPPER-LME CASH": "LME Copper",
        "COPPER-LME 3 MONTH": "LME Copper",
        "ALUMINIUM-LME CASH": "LME Aluminium",
        "ALUMINIUM-LME 3 MONTH": "LME Aluminium",
        "CORN-CBOT": "CBOT Corn",
        "WHEAT-CBOT": "CBOT Wheat",
        "EMISSIONS - ICE-ECX EUA FUTURES": "EUA",
    },
}


def usual(codeset: str, value: str) -> str:
    if codeset == lists.FLOATING_RATE and (match := _RATE_NAME.fullmatch(value)):
        return _RATES.get(match[1], "")
    return _NAMES.get(codeset, {}).get(value, "")
