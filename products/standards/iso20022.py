"""The names of ISO 20022's messages about derivatives, by the element that holds each."""

TRADE_REPORTS = {"DerivsTradRpt": "auth.030", "DerivsTradStatRpt": "auth.107"}
OTHER_MESSAGES = {
    "FinInstrmRptgStsAdvc": "auth.031",
    "DerivsTradRcncltnSttstclRpt": "auth.091",
    "DerivsTradRjctnSttstclRpt": "auth.092",
    "DerivsTradMrgnDataRpt": "auth.108",
    "DerivsTradMrgnDataTxStatRpt": "auth.109",
}
PURPOSES = {
    "auth.031": "a repository's feedback",
    "auth.091": "a reconciliation report",
    "auth.092": "a repository's feedback",
    "auth.108": "a margin report",
    "auth.109": "a margin state report",
}
