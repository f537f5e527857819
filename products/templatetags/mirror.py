from typing import Any

from django import template

from products.official import mirror

register = template.Library()


@register.inclusion_tag("official/mirror.html")
def mirror_table() -> dict[str, Any]:
    return {"states": mirror.states()}


@register.simple_tag
def mirror_overview() -> str:
    return mirror.Misses().overview()
