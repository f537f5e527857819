"""Small ISO 20022 reports, built from paths."""

import re
from xml.etree import ElementTree

PARTY, AMOUNT = "Secret Holdings", "7654321"
_STARTS = {"C": "CmonTradData/CtrctData", "T": "CmonTradData/TxData"}


def report(code="", values=None, action="New", uti="T1"):
    """`values` are by path, as in `{"C/AsstClss": "INTR", "T/Optn/CallAmt@Ccy": "EUR"}`."""
    root = ElementTree.Element(action)
    given = {"CtrPtySpcfcData/CtrPty/Nm": PARTY, "T/TxId/UnqTxIdr": uti}
    given |= {"C/PdctId/UnqPdctIdr/Id": code} if code else {}
    for path, text in (given | (values or {})).items():
        path, _, attribute = path.partition("@")
        start, slash, rest = path.partition("/")
        element = root
        for name in f"{_STARTS.get(start, start)}{slash}{rest}".split("/"):
            found = element.find(name)
            element = ElementTree.SubElement(element, name) if found is None else found
        element.text = AMOUNT if attribute else text
        element.attrib.update({attribute: text} if attribute else {})
    text = ElementTree.tostring(root, encoding="unicode")
    return text if action == "Stat" else f"<Rpt>{text}</Rpt>"


def document(*reports, message="auth.030.001.04", element="DerivsTradRpt"):
    return (
        f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:{message}"><{element}>'
        f"<TradData>{''.join(reports)}</TradData></{element}></Document>"
    )


def with_code(sample, code):
    """A sample's text, with this UPI in place of any that it has."""
    sample = re.sub(r"(?s)<PdctId>.*?</PdctId>", "", sample)
    identifier = f"<PdctId><UnqPdctIdr><Id>{code}</Id></UnqPdctIdr></PdctId>"
    return sample.replace("<CtrctData>", f"<CtrctData>{identifier}")
