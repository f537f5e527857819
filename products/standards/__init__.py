"""The public standards that the service follows: UPI, ISIN, LEI, CFI codes, terms and XML.

Nothing here knows a product or needs Django. Start with `upi.py`, which makes and checks a code.
"""
