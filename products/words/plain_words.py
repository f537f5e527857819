"""Words that give no product and no value, by what they say of the words around them."""

from products.engine.faults import folded


def _keys(phrases: str) -> frozenset[str]:
    return frozenset(map(folded, phrases.replace("\n", ";").split(";"))) - {""}


FILLERS = _keys("""
    a; an; and; the; on; of; for; in; with; to; at; by; vs; v; versus; against; style; settled
    trade; leg; otc; buy; sell; long; short; pay; receive; paying; receiving
""")
DETAILS = _keys("""
    notional; amount; strike; strike price; struck; expiry; expiring; expiration; maturity; maturing
    designated maturity; tenor; term; date; value; effective; premium; coupon; running; upfront
    atm; atmf; otm; itm; delta; vega; vega notional; dv01; bps; basis point; basis points; flat
    spread; margin; per annum; pa; annual; annually; semi; semi annual; quarterly; monthly; daily
    fixing; fixings; reset; resets; compounded; compounding; lag; mtm; imm; fomc; act; day count
    day count basis; spot; spot start; forward start; forward starting; fwd start; fwd starting
    forward points; swap points; forward price; price; cut; ny cut; tokyo cut; ptax; wmr; payout
    settlement; settle; settles; cleared; uncleared; bilateral; lch; jscc; eurex; isda; csa; markit
    credit support; credit support annex; cash flow; cash flows; counterparty; cpty; party; client
    party a; party b; buyer; seller; buys; sells; bought; sold; pays; receives; rec; rcv; hedge
    hedging; floating rate option; rate option; option style; reference entity; underlying; isin
    lei; cusip; ticker; lots; bbl; barrels; mmbtu; mwh; tonnes; mt; oz; million; mm; bn; cal; strip
    implied vol; implied volatility; mid; bid; offer; contract; contracts; ltd; cdsi; market cap
    large cap; mid cap; small cap; fixed income; notional currency; exchange rate; base currency
""")
"""Of a trade, but of no attribute. They are neither a ticker nor part of another phrase."""
EVERYDAY = _keys("""
    call; put; forward; swap; option; credit; cap; floor; rate; interest; currency; index; share
    stock; fund; future; portfolio; note; bond; loan; mortgage; debt; basket; basis; target; touch
    protection; weather; power; energy; gas; oil; lead; coffee; sugar; jet; gold; silver; metal; fix
    fixed; float; cash; physical; plain; constant; senior; junior; corporate; american; european
    asian; digital; barrier; overnight; hybrid; sub; collar; warrant; receiver; payer; bullet; corn
    carbon; tin; steel; freight; inflation; treasury; equity; structured; exotic; cocoa; cotton
""")
"""Words of the vocabulary that ordinary speech has too."""
TALK = _keys("""
    i; me; my; you; your; him; her; his; them; our; it; this; that; please; thanks; what; how; when
    where; who; why; is; was; are; tomorrow; today; tonight; later; back; lunch; meeting; email
""")
DEALERS = (
    *("goldman", "gs", "jpm", "morganstanley", "barc", "ubs", "hsbc", "bnp", "deutschebank"),
    *("bankofamerica", "bofa", "citi", "socgen", "societegenerale", "nomura", "natwest"),
)
"""How the names start of those who are more often a party than an underlier."""
INDEX_FAMILIES = _keys("""
    ftse; s&p; dow; dow jones; euro stoxx; nikkei; ibex; cac; nasdaq; msci em; msci world
    msci europe; msci emerging markets
""")
"""Alone, each is its best-known index. With another word it is another index."""
COUNTRIES = _keys("""
    uk; us; usa; britain; south korea; russia; vietnam; uae; abu dhabi; saudi; ksa; soaf; holland
""")
US_STATES = _keys("""
    california; illinois; new york; new jersey; texas; florida; connecticut; massachusetts; michigan
    ohio; pennsylvania; chicago; detroit; state of; city of; county
""")
