"""Each product's guide. `products.drafts.vocabulary` has the phrases that give each sense."""

from products.catalogue.guides import commodities, credit, equity, foreign_exchange, other, rates

GUIDES = {
    name: guide
    for each in (rates, foreign_exchange, equity, credit, commodities, other)
    for name, guide in each.GUIDES.items()
}


def siblings_of(name: str) -> list[str]:
    """Confusion runs both ways."""
    naming = [other for other, guide in GUIDES.items() if name in guide.siblings]
    return list(dict.fromkeys([*(GUIDES[name].siblings if name in GUIDES else ()), *naming]))
