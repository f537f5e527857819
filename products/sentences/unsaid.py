"""The values that a sentence has not said yet. Whatever no phrase takes is said by its name."""

from collections.abc import Iterable, Iterator, Sequence

from products.engine.attributes import Attribute, Choice, Code, Values
from products.engine.reference import Reference
from products.engine.structures import Taxonomy, scalars
from products.standards.glossary import display_name, value_title


class Unsaid:
    def __init__(
        self,
        attributes: Sequence[Attribute],
        values: Values,
        keys: Iterable[str],
        reference: Reference | None,
    ) -> None:
        """A sketch may hold values that its product does not take. Only `keys` count."""
        self.reference = reference
        self.keys = dict.fromkeys(keys)
        self._values = {x: values[x] for x in self.keys if values.get(x) not in (None, "")}
        self._declared = list(scalars(attributes))

    def peek(self, key: str) -> str:
        return str(self._values.get(key, ""))

    def take(self, key: str) -> str:
        return str(self._values.pop(key, ""))

    def take_title(self, key: str) -> str:
        """Cash for CASH. A value that is no longer an option keeps its code as well."""
        value = self.take(key)
        choices = [x for x in self._declared if isinstance(x, Choice) and x.record_key == key]
        for choice in choices:
            if value in choice.options:
                return choice.title_of(value)
        title = value_title(value)
        is_like_an_option = any(title in map(x.title_of, x.options) for x in choices)
        return f"{title} ({value})" if is_like_an_option else title

    def take_path(self, key: str) -> list[str]:
        """A commodity's base product and what is below it, as titles."""
        tree = next((x for x in self._declared if isinstance(x, Taxonomy) and x.key == key), None)
        if not tree:
            return [title] if (title := self.take_title(key)) else []
        codes = [code for level in tree.levels if (code := self.take(level))]
        if not self.reference:
            return codes
        children = self.reference.codesets[tree.codeset].children
        captions = (children("/".join(codes[:at])).get(x, "") for at, x in enumerate(codes))
        return [
            x.removesuffix(f"[{code}]") or code for x, code in zip(captions, codes, strict=True)
        ]

    def could_mean_another(self, key: str, name: str, value: str) -> bool:
        """Whether this attribute has a second listed value that contains or goes by this name."""
        if not self.reference:
            return True
        names = {x.codeset for x in self._declared if isinstance(x, Code) and x.record_key == key}
        lists = [self.reference.codesets[each] for each in names]
        alike = {x for each in lists for x in each.active if name in x}
        return bool(alike.union(*(each.meanings(name) for each in lists)) - {value})

    def rest(self) -> Iterator[str]:
        for key in list(self._values):
            title = display_name(self.take_title(key)).replace("_", " ")
            yield f"{display_name(key).lower()} “{title}”"
