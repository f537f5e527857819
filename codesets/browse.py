"""Reading the lists, for their pages and API routes."""

from django.db.models import Count, Q, QuerySet

from codesets import lists
from codesets.models import Code, Codeset


def all_lists() -> list[Codeset]:
    """Each with its `size`, the number of active values, and the number `retired`."""
    counted = Codeset.objects.annotate(
        size=Count("codes", filter=Q(codes__active=True)),
        retired=Count("codes", filter=Q(codes__active=False)),
    )
    order = list(lists.LISTS)
    return sorted(counted, key=lambda codeset: order.index(codeset.name))


def one_list(name: str) -> Codeset | None:
    return next((each for each in all_lists() if each.name == lists.named(name)), None)


def values(codeset: Codeset, query: str) -> QuerySet[Code]:
    codes = codeset.codes.all()
    for word in query.split()[:10]:
        codes = codes.filter(
            Q(value__icontains=word)
            | Q(name__icontains=word)
            | Q(other_names__icontains=word)
            | Q(isin__icontains=word)
            | Q(provider__icontains=word)
            | Q(asset_class__iexact=word)
        )
    return codes
