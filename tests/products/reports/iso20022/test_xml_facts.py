"""Each fact that an ISO 20022 report states is read, and held against the code's record."""

from collections import Counter

import pytest

from tests.support import samples, shared
from tests.support.iso20022 import AMOUNT, document, report, with_code
from tests.support.samples import FX_CALL, NDF

SWAP = samples.rates_swap(**samples.leg("EUR-EURIBOR", 3))
OFFSHORE = samples.request(
    "Foreign_Exchange.Forward.Non_Standard",
    **samples.pair("CNY", "USD"),
    UnderlyingAssetType="Spot",
    ReturnorPayoutTrigger=samples.FORWARD_PRICE,
    SettlementCurrency="CNY",
    PlaceofSettlement="Hong Kong",
    DeliveryType="PHYS",
)
EQUITY_CALL = samples.option("Options")
FLOATING, PAIR = "T/IntrstRate/ScndLeg/Fltg", "T/Ccy/XchgRateBsis/CcyPair"
GOLD, OTHER_LEI = "T/Cmmdty/Metl/Prcs", "213800QILIUD4ROSUO03"
BESIDE = {
    f"{FLOATING}/RefPrd/Val": {f"{FLOATING}/RefPrd/Unit": "MNTH"},
    f"{FLOATING}/RefPrd/Unit": {f"{FLOATING}/RefPrd/Val": "3"},
    f"{PAIR}/BaseCcy": {f"{PAIR}/QtdCcy": "USD"},
    f"{GOLD}/SubPdct": {f"{GOLD}/BasePdct": "METL"},
    f"{GOLD}/AddtlSubPdct": {f"{GOLD}/BasePdct": "METL", f"{GOLD}/SubPdct": "PRME"},
}


@pytest.mark.parametrize(
    ("product", "path", "true", "planted", "verdict"),
    [
        (SWAP, "C/AsstClss", "INTR", "EQUI", "wrong"),
        (SWAP, "C/CtrctTp", "SWAP", "OPTN", "wrong"),
        (SWAP, "C/PdctClssfctn", "SRCXXX", "SECXXX", "wrong"),
        (SWAP, "C/PdctClssfctn", "SRCCSP", "SRCCSC", "warning"),
        (SWAP, "T/NtnlAmt/FrstLeg/Amt/Amt@Ccy", "EUR", "JPY", "wrong"),
        (FX_CALL, "T/NtnlAmt/ScndLeg/Amt/Amt@Ccy", "USD", "JPY", "wrong"),
        (FX_CALL, "T/NtnlAmt/ScndLeg/Ccy", "USD", "JPY", "wrong"),
        (SWAP, "T/DlvryTp", "PHYS", "CASH", "warning"),
        (SWAP, f"{FLOATING}/Rate/Cd", "EURI", "ESTR", "wrong"),
        (SWAP, "C/UndrlygInstrm/Indx/Indx", "EURI", "ESTR", "wrong"),
        (SWAP, f"{FLOATING}/Nm", "EUR-EURIBOR", "USD-SOFR", "wrong"),
        (SWAP, f"{FLOATING}/RefPrd/Val", "3", "6", "warning"),
        (SWAP, f"{FLOATING}/RefPrd/Unit", "MNTH", "YEAR", "warning"),
        (NDF, "C/SttlmCcy/Ccy", "USD", "EUR", "wrong"),
        (NDF, "C/SttlmCcyScndLeg/Ccy", "USD", "EUR", "wrong"),
        (OFFSHORE, "C/PlcOfSttlm", "HK", "SG", "warning"),
        (FX_CALL, f"{PAIR}/BaseCcy", "EUR", "GBP", "wrong"),
        (FX_CALL, "T/DlvryTp", "PHYS", "CASH", "wrong"),
        (FX_CALL, "T/Optn/ExrcStyle", "EURO", "AMER", "wrong"),
        (FX_CALL, "T/Optn/CallAmt@Ccy", "EUR", "USD", "warning"),
        (FX_CALL, "T/Optn/PutAmt@Ccy", "USD", "EUR", "warning"),
        (EQUITY_CALL, "T/Optn/Tp", "CALL", "PUTO", "wrong"),
        (samples.forward(), "C/UndrlygInstrm/ISIN", samples.SHARE, "US5949181045", "wrong"),
        (samples.index_cds(), "C/UndrlygInstrm/Indx/Nm", "CDX.NA.IG", "CDX.NA.HY", "wrong"),
        (samples.index_cds(), "T/Cdt/Srs", "44", "43", "wrong"),
        (samples.index_cds(), "T/Cdt/Vrsn", "1", "2", "warning"),
        (samples.corporate_cds(), "T/Cdt/Snrty", "SNDB", "SBOD", "wrong"),
        (samples.corporate_cds(), "T/Cdt/RefPty/LEI", samples.LEI, OTHER_LEI, "wrong"),
        (samples.commodity_swap(), f"{GOLD}/BasePdct", "METL", "NRGY", "wrong"),
        (samples.commodity_swap(), f"{GOLD}/SubPdct", "PRME", "NPRM", "wrong"),
        (samples.commodity_swap(), f"{GOLD}/AddtlSubPdct", "GOLD", "SLVR", "wrong"),
    ],
)
def test_a_planted_contradiction_is_found(
    check_xml, imported, product, path, true, planted, verdict
):
    code = imported(product)
    reports = (report(code, {path: text} | BESIDE.get(path, {})) for text in (true, planted))
    right, wrong = check_xml(document(*reports))
    assert (right["UPI Verdict"], wrong["UPI Verdict"]) == ("ok", verdict)
    assert right["UPI Compared"]
    assert planted in wrong["UPI Findings"]
    assert AMOUNT not in check_xml.text


def test_an_element_that_states_a_fact_by_being_there(check_xml, imported, code):
    index = imported(samples.index_cds())
    rows = check_xml(
        document(
            report(index, {"T/Cdt/Trch/Utrnchd": "NORE"}),
            report(index, {"T/Cdt/Trch/Trnchd/AttchmntPt": "0.03"}),
            report(code, {"T/NtnlAmt/FrstLeg/SchdlPrd/Amt/Amt@Ccy": "EUR"}),
        )
    )
    assert [row["UPI Verdict"] for row in rows] == ["ok", "wrong", "warning"]


def test_an_underliers_upi_is_not_the_trades_own(check_xml, imported, code):
    swaption, other = imported(samples.swaption(code)), imported(samples.rates_swap())
    cases = [(swaption, code), (swaption, other), ("", code)]
    reports = (report(own, {"C/UndrlygInstrm/UnqPdctIdr/Id": under}) for own, under in cases)
    assert [x["UPI Verdict"] for x in check_xml(document(*reports))] == ["ok", "wrong", "empty"]


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ({"C/AsstClss": "INTX"}, '"INTX"'),
        ({"C/AsstClss/Cd": "EQUI"}, "CtrctData/AsstClss"),
        ({"C/PdctClssfctn/Cd": "SECXXX"}, "CtrctData/PdctClssfctn"),
        ({"C/UndrlygInstrm": samples.SHARE}, "CtrctData/UndrlygInstrm"),
        ({"C/UndrlygInstrm/Isin": samples.SHARE}, "UndrlygInstrm/Isin"),
        ({"T/NtnlAmt/FrstLeg/Amt/Amt@Ccy": "Yen!"}, "Notional currency 1"),
        ({"T/NtnlAmt/FrstLeg": AMOUNT}, "TxData/NtnlAmt/FrstLeg"),
        ({"T/DlvryTp": "x" * 400}, "TxData/DlvryTp"),
    ],
)
def test_a_value_that_cannot_be_read_is_not_an_empty_value(check_xml, code, values, named):
    (row,) = check_xml(document(report(code, values)))
    assert row["UPI Verdict"] == "warning"
    assert named in row["UPI Findings"]
    assert AMOUNT not in check_xml.text


def test_a_upi_that_cannot_be_read_is_not_a_missing_upi(check_xml, code):
    reports = [
        report("", {"C/PdctId/UnqPdctIdr/Id/Cd": code}),
        report("", {"C/PdctId/UPI": code}, action="Mod"),
        report(code).replace("</Id>", "</Id><Id>QZXQ4R16245X</Id>"),
        "<Rpt/>",
        "<Rpt><New/></Rpt>",
    ]
    assert [row["UPI Verdict"] for row in check_xml(document(*reports))] == ["wrong"] * 5


def test_which_reports_need_a_code(check_xml):
    reports = [
        report(values={"C/PdctId/UnqPdctIdr/Prtry/Id": "OURS"}),
        report(values={"C/AsstClss": "INTR"}, action="Mod"),
        report(),
        report(action="Mod"),
        report(action="Err"),
        report(values={"C/PdctId/ISIN": "EZHJ4X7N2K09"}),
    ]
    verdicts = [row["UPI Verdict"] for row in check_xml(document(*reports))]
    assert verdicts == ["empty"] * 3 + ["not_needed"] * 3


COLUMNS = {
    "contract_type": "Contract type",
    "asset_class": "Asset class",
    "notional_currency_1": "Notional currency 1",
    "notional_currency_2": "Notional currency 2",
    "settlement_currency_1": "Settlement currency 1",
    "settlement_currency_2": "Settlement currency 2",
}


def test_every_sample_is_read(check_xml):
    rows = check_xml(shared.path("reference/iso20022"))
    assert len(rows) == 57 + 9 + 7
    assert not [row for row in rows if "be read" in row["UPI Findings"]]
    by_file = {row["File"]: row for row in rows}
    for case in shared.json_lines("reference/iso20022/facts.jsonl"):
        row, facts = by_file[case["file"]], case["facts"]
        assert (row["UTI"], row["UPI"]) == (case["uti"] or "", case["upi"] or "")
        assert [row[x] for x in COLUMNS.values()] == [facts.get(key, "") for key in COLUMNS]


@pytest.mark.parametrize(("name", "count"), [("activity", 9), ("state", 7)])
def test_the_wrapped_samples(check_xml, imported, name, count):
    ois = "Fixed_Float_OIS"
    dollar = imported(samples.rates_swap(ois, "USD", **samples.leg("USD-SOFR-COMPOUND", 1, "DAYS")))
    text = shared.path(f"reference/iso20022/made/{name}-wrapped.xml").read_text()
    verdicts = ["ok", "ok", *["wrong"] * 3, "not_needed", "empty", "not_needed", "not_needed"]
    rows = check_xml(text.replace("QZXQ4R16245X", dollar))
    assert [row["UPI Verdict"] for row in rows] == verdicts[:count]


def test_a_sample_fits_its_trades_code_and_no_other(dsb_codesets, check_xml, imported, upi, write):
    records = {each["Identifier"]["UPI"]: each for each in shared.real_records()}
    cases = shared.json_lines("reference/iso20022/facts.jsonl")
    codes = {x["file"]: x["from_fpml"]["dsb_upi"] for x in cases if x["from_fpml"]}
    codes = {name: code for name, code in codes.items() if code in records}
    assert upi("import_records", write("a.records", [records[x] for x in codes.values()]))[0] == 0
    stranger = imported(samples.commodity_swap())

    def verdicts(code_for):
        texts = {name: shared.path(f"reference/iso20022/{name}").read_text() for name in codes}
        joined = "".join(with_code(text, code_for(name)) for name, text in texts.items())
        assert joined.count("<Rpt>") == len(codes) >= 10
        return Counter(row["UPI Verdict"] for row in check_xml(joined))

    assert verdicts(codes.get).keys() <= {"ok", "warning"}
    assert verdicts(lambda name: stranger) == {"wrong": len(codes)}
