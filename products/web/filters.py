"""Template filters for pages that have only a product's name or a UPI, as a job's rows do."""

import re

from django import template

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.identity import store
from products.identity.reference import reference_for
from products.sentences import sentence_of_record

register = template.Library()
_NAME = re.compile(r"\b\w{1,20}\.\w{1,10}\.\w{1,80}")


@register.filter
def with_product_titles(text: str) -> str:
    """“Rates Swap: Fixed Float” for Rates.Swap.Fixed_Float. Any other text stays as it is."""
    return _NAME.sub(lambda x: CATALOGUE[x[0]].full_title if x[0] in CATALOGUE else x[0], str(text))


@register.filter
def product_sentence(upi: str) -> str:
    if not (record := store.by_upi([upi]).get(upi)):
        return ""
    return sentence_of_record(record.product, record.attributes, reference_for(snapshot.current()))
