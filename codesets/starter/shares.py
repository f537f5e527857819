"""Well-known shares. They are only suggested: no request is resolved by them."""

from collections.abc import Iterator

_SHARES = """
US0378331005 AAPL Apple Inc; US5949181045 MSFT Microsoft Corp; US0231351067 AMZN Amazon.com Inc
US02079K3059 GOOGL Alphabet Inc; US67066G1040 NVDA NVIDIA Corp; US88160R1014 TSLA Tesla Inc
US30303M1027 META Meta Platforms Inc; US64110L1061 NFLX Netflix Inc; US4581401001 INTC Intel Corp
US46625H1005 JPM JPMorgan Chase & Co; US38141G1040 GS Goldman Sachs Group Inc
US0605051046 BAC Bank of America Corp; US4592001014 IBM International Business Machines Corp
US30231G1022 XOM Exxon Mobil Corp; US4781601046 JNJ Johnson & Johnson; US9311421039 WMT Walmart Inc
US1912161007 KO Coca-Cola Co; US0970231058 BA Boeing Co; US2546871060 DIS Walt Disney Co
US7170811035 PFE Pfizer Inc; US92826C8394 V Visa Inc; US3453708600 F Ford Motor Co
GB0005405286 HSBA HSBC Holdings plc; GB0007980591 BP BP plc; GB00BP6MXD84 SHEL Shell plc
GB00BH4HKS39 VOD Vodafone Group plc; GB0009895292 AZN AstraZeneca plc
GB0031348658 BARC Barclays plc; DE0007164600 SAP SAP SE; DE0007236101 SIE Siemens AG
DE0005190003 BMW Bayerische Motoren Werke AG; DE0008404005 ALV Allianz SE
DE0005140008 DBK Deutsche Bank AG; DE000BASF111 BAS BASF SE; FR0000121014 MC LVMH SE
FR0000120271 TTE TotalEnergies SE; FR0000131104 BNP BNP Paribas SA; NL0000235190 AIR Airbus SE
NL0010273215 ASML ASML Holding NV; CH0038863350 NESN Nestlé SA; CH0012005267 NOVN Novartis AG
CH0244767585 UBSG UBS Group AG; JP3633400001 7203 Toyota Motor Corp
JP3435000009 6758 Sony Group Corp; KR7005930003 005930 Samsung Electronics Co
KYG875721634 0700 Tencent Holdings Ltd
"""
_OTHER_NAMES = {
    "GOOGL": "Google", "META": "Meta", "JPM": "JPMorgan", "XOM": "Exxon", "DIS": "Disney",
    "F": "Ford", "7203": "Toyota", "005930": "Samsung",
}  # fmt: skip


def shares() -> Iterator[dict[str, str]]:
    for entry in _SHARES.strip().replace("\n", ";").split(";"):
        isin, ticker, name = entry.split(maxsplit=2)
        yield {"isin": isin, "ticker": ticker, "name": name}
        if ticker in _OTHER_NAMES:
            yield {"isin": isin, "name": _OTHER_NAMES[ticker]}
