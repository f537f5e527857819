"""Words that give no product and no value, by what they say of the words around them."""

from products.words.vocabulary import keys_of

FILLERS = keys_of("""
    a; an; and; the; on; of; for; in; with; to; at; by; from; vs; v; versus; against; style; settled
    trade; transaction; leg; legs; otc; buy; sell; long; short; pay; receive; paying; receiving; we
""")
"""Words that only hold a description together."""

_AMOUNTS = """
    notional; notional amount; nominal; principal; amount; quantity; size; vega; vega notional; dv01
    lots; bbl; barrels; mmbtu; mwh; tonnes; mt; oz; million; billion; mm; mn; mio; bn; contract
    contracts; notional currency; notional exchange; principal exchange; initial exchange
    final exchange; exchange of principal; per; each; initial notional; final notional
"""
_PRICES = """
    strike; strike price; struck; premium; coupon; running; upfront; fee; atm; atmf; otm; itm; delta
    bp; bps; basis point; basis points; flat; spread; margin; per annum; pa; percent; pct; per cent
    forward points; swap points; forward price; price; prices; prc; payout; mid; bid; offer; par
    implied vol; implied volatility; exchange rate; base currency; plus; minus; rebate; fair value
    spot ref; spot reference
"""
_DATES = """
    expiry; expiring; expires; expiration; maturity; maturing; matures; designated maturity; tenor
    term; date; dates; dated; value; value date; effective; start; starting; end; ending; until
    termination; annual; annually; ann; semi; semi annual; semi annually; quarterly; qtr; monthly
    weekly; daily; hourly; imm; fomc; spot start; spot starting; forward start; forward starting
    fwd start; fwd starting; cal; calendar; balmo; penultimate; strip; stub; short stub; long stub
    initial; final; interpolated; cut; ny cut; tokyo cut; am; pm; gen; exercise; delivery
"""
_CALCULATION = """
    fixing; fixings; reset; resets; compounded; compounding; compound; averaged; average; avg; lag
    arrears; in arrears; in advance; act; actual; day count; day count basis; bond basis; isma; icma
    ptax; wmr; settlement; settle; settles; business day; business days; following; preceding
    modified following; convention; adjusted; unadjusted; subject to adjustment; in accordance with
    observation shift; obs period shift; payment delay; pmt delay; rate cutoff; payment; payments
    fob; cfr; cif; paid at maturity; payment at maturity; futures price valuation
"""
_PARTIES_AND_VENUES = """
    counterparty; cpty; party; client; party a; party b; buyer; seller; buys; sells; bought; sold
    purchased; purchase; pays; receives; paid; received; rec; rcv; hedge; hedging; interdealer
    cleared; uncleared; bilateral; ccp; lch; swapclear; jscc; eurex; cme; ice; markit; traded
    executed; booked
"""
_PAPERWORK = """
    isda; csa; credit support; credit support annex; cash flow; cash flows; confirmation; long form
    short form; term sheet; indicative terms; general terms; transaction supplement; agreement
    derivative; derivatives; floating rate option; rate option; option style; reference entity
    underlying; underlyer; underlier; isin; lei; cusip; sedol; ticker; uti; usi; cdsi; d14; d03
    market cap; large cap; mid cap; small cap; fixed income; curncy
"""
ASIDES = keys_of(_AMOUNTS + _PRICES + _DATES + _CALCULATION + _PARTIES_AND_VENUES + _PAPERWORK)
"""Words of a trade that are known to be no part of its product."""
EVERYDAY = keys_of("""
    call; put; forward; swap; option; credit; cap; floor; rate; interest; currency; index; share
    stock; fund; future; portfolio; note; bond; loan; mortgage; debt; basket; basis; target; touch
    protection; weather; power; energy; gas; oil; lead; coffee; sugar; jet; gold; silver; metal; fix
    fixed; float; cash; physical; plain; constant; senior; junior; corporate; american; european
    asian; digital; barrier; overnight; hybrid; sub; collar; warrant; receiver; payer; bullet; corn
    carbon; tin; steel; freight; inflation; treasury; equity; structured; exotic; cocoa; cotton
    cancel; extend; range; spot; deposit; butter; cheese; precious; henry
""")
"""Words of the vocabulary that ordinary speech has too."""
TALK = keys_of("""
    i; me; my; you; your; him; her; his; them; our; it; this; that; please; thanks; what; how; when
    where; who; why; is; was; are; tomorrow; today; tonight; later; back; lunch; meeting; email
""")
LEGAL_FORMS = keys_of("""
    inc; corp; corporation; co; plc; ltd; limited; ag; sa; nv; se; group; holding; holdings
""")
DEALERS = (
    *("goldman", "gs", "jpm", "morganstanley", "barc", "ubs", "hsbc", "bnp", "deutschebank"),
    *("bankofamerica", "bofa", "citi", "socgen", "societegenerale", "nomura", "natwest"),
)
"""How the names start of those who are more often a party than an underlier."""
INDEX_FAMILIES = keys_of("""
    ftse; s&p; dow; dow jones; euro stoxx; nikkei; ibex; cac; nasdaq; msci em; msci world
    msci europe; msci emerging markets
""")
"""Alone, each is its best-known index. With another word it is another index."""
COUNTRIES = keys_of("""
    uk; gb; us; usa; korea; britain; south korea; russia; vietnam; uae; abu dhabi; saudi
    ksa; soaf; holland
""")
US_STATES = keys_of("""
    california; illinois; new york; new jersey; texas; florida; connecticut; massachusetts; michigan
    ohio; pennsylvania; chicago; detroit; state of; city of; county
""")
