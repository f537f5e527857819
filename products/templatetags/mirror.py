import re

from django import template

from products.official import freshness, mirror

register = template.Library()
_STALE_CLAUSE = re.compile("|".join(map(re.escape, freshness.STALE_CLAUSES)))


@register.simple_tag
def mirror_overview() -> str:
    return mirror.Misses().overview()


@register.filter(is_safe=True)
def stale_once(text: str) -> str:
    """Keep only the first warning that the records are stale, which every finding stores."""
    first = _STALE_CLAUSE.search(text)
    if not first:
        return text
    return text[: first.end()] + _STALE_CLAUSE.sub("", text[first.end() :])
