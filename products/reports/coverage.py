"""Which of a file's fields were compared, so that `ok` is not taken for more than it means."""

from collections.abc import Iterable, Iterator

from products.reports.facts import FROM_THE_CODE, NOT_OF_THE_PRODUCT, Facts
from products.reports.results import Result

_MOST_NAMED = 250


class Coverage:
    def __init__(self, fields: Iterable[str]) -> None:
        self.fields = dict.fromkeys(fields)
        self.compared: set[str] = set()
        self.from_the_code: set[str] = set()
        self.ok_on_nothing = 0
        """How many reports are `ok` though nothing in them was compared."""

    def note(self, facts: Facts, result: Result) -> None:
        """Take in a result. Once is enough for all the reports that have these facts."""
        self.fields |= {fact.name: None for fact in facts if fact.kind not in NOT_OF_THE_PRODUCT}
        self.compared.update(result.compared)
        self.from_the_code.update(fact.name for fact in facts if fact.kind in FROM_THE_CODE)

    def sentences(self) -> Iterator[str]:
        if not self.compared:
            yield (
                "warning: no column was compared with a record, so nothing shows that the codes "
                "fit their trades."
            )
        else:
            yield f"compared: {self._named(self.compared)}."
            if count := self.ok_on_nothing:
                rows = "1 ok row" if count == 1 else f"{count:,} ok rows"
                yield f"warning: nothing was compared in {rows}."
        if self.from_the_code:
            names = self._named(self.from_the_code)
            yield f"no evidence that a code fits its trade, since they follow from it: {names}."
        if others := self.fields.keys() - self.compared - self.from_the_code:
            yield f"not compared: {self._named(others)}."

    def _named(self, wanted: set[str]) -> str:
        names = [name for name in self.fields if name in wanted]
        more = [f"and {len(names) - _MOST_NAMED:,} more"] if len(names) > _MOST_NAMED else []
        return ", ".join([*names[:_MOST_NAMED], *more])
