"""A record's page."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import orjson
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from codesets import lists, snapshot
from products import services
from products.catalogue import CATALOGUE
from products.engine.attributes import Json
from products.engine.cautions import Caution
from products.engine.product import MISFIT
from products.engine.reverse import request_for
from products.exchange.record_json import to_json
from products.forms.names import typed_for
from products.identity import store
from products.identity.reference import reference_for
from products.models import Record, RecordChange, leaves
from products.official import report_counts
from products.services.answers import cautions_on
from products.standards import cfi, glossary
from products.standards import upi as upi_code
from products.web.common import attachment
from products.web.official import way_to_a_code
from upi_site.accounts.access import readers

_NAMED = ("ReferenceRate", "ISIN", "InstrumentIndex", "IndexProp")


class Line(NamedTuple):
    asset_class: str
    """In a multi-asset product, the one that the value belongs to."""
    name: str
    value: str
    tooltip: str
    gloss: str
    """A code's title."""
    linked: Record | None
    meanings: Sequence[tuple[str, str]] = ()
    """The value's elaboration, for the tooltip."""


def _record_or_404(upi: str) -> Record:
    try:
        return services.get_record(upi.strip().upper())
    except services.NoSuchRecord as error:
        raise Http404(str(error)) from error


def _asset_class_in(path: tuple[str, ...]) -> str:
    return next((key for key in path[:-1] if key in cfi.ASSET_CLASSES.values()), "")


def _shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return orjson.dumps(value).decode()
    return "" if value is None else str(value)


def _rts_23_title(path: tuple[str, ...], values: Mapping[tuple[str, ...], Any]) -> str:
    """A code has its title only under the codes above it: OTHR is in many places."""
    prefix = "Other" if path[-1].startswith("Other") else ""
    levels = [prefix + level for level in ("BaseProduct", "SubProduct", "AdditionalSubProduct")]
    if path[-1] not in levels:
        return ""
    above = [str(values.get((*path[:-1], level))) for level in levels[: levels.index(path[-1])]]
    titles = snapshot.current()[lists.RTS_23].children("/".join(above))
    return glossary.display_name(titles.get(str(values[path]), "").partition("[")[0])


def _cfi_2021(derived: Json) -> str:
    """The DSB gives the code of each edition in a list."""
    editions = derived["CFI"] if isinstance(derived.get("CFI"), list) else []
    latest = (x for x in editions if isinstance(x, dict) and str(x.get("Version")) == "2021")
    return str(next(latest, {}).get("Value", ""))


def _with_cfi_editions(derived: Json) -> Json:
    if not (code := _cfi_2021(derived)):
        return derived
    others = {key: value for key, value in derived.items() if key != "CFI"}
    return {"ClassificationType": "", "ClassificationType2021": code} | others


def _lines(section: Json) -> Iterator[Line]:
    values = dict(leaves(section))
    for path, value in values.items():
        name, text = glossary.display_name(path[-1]), _shown(value)
        title = _rts_23_title(path, values) or glossary.value_title(text)
        if path[-1].endswith(_NAMED):
            title = ", ".join(snapshot.last_seen().names_of(text)) or title
        meaning = glossary.elaboration(name) or glossary.value_meaning(title)
        is_link = path != ("UPI",) and upi_code.is_well_formed(text)
        yield Line(
            glossary.display_name(_asset_class_in(path)),
            name,
            text,
            glossary.tooltip(name),
            "" if title == text else title,
            store.by_upi([text]).get(text) if is_link else None,
            [(text, meaning)] if meaning else [],
        )


def _equivalence(document: Json) -> Iterator[tuple[str, str, str]]:
    for section in ("Header", "Attributes", "Derived"):
        for path, value in leaves(document[section]):
            name, own_class = glossary.display_name(path[-1]), _asset_class_in(path)
            asset_class = own_class or document["Header"]["AssetClass"]
            if element := glossary.iso_4914_element(name, asset_class):
                yield element, f"{glossary.display_name(own_class)} {name}".strip(), _shown(value)


def _differences(change: RecordChange) -> Iterator[tuple[str, str, str]]:
    before, after = dict(leaves(change.before)), dict(leaves(change.after))
    for path in before | after:
        old, new = _shown(before.get(path)), _shown(after.get(path))
        if old != new and path[-1] != "LastUpdateDateTime":
            yield glossary.display_name(path[-1]), old, new


def _cautions(record: Record) -> list[Caution]:
    with suppress(*MISFIT):
        reference = reference_for(snapshot.current())
        return cautions_on(
            record, CATALOGUE[record.product].reevaluate(record.attributes, reference)
        )
    return []


def _sections(record: Record, document: Json) -> Iterator[tuple[str, list[Line]]]:
    yield "Attributes", list(_lines(document["Attributes"]))
    for swap in store.by_upi([record.underlier] if record.is_on_a_swap else []).values():
        yield "Its swap", list(_lines({"UseCase": swap.product} | store.survivor(swap).attributes))
    yield from (
        (name, list(_lines(document[name]))) for name in ("Derived", "Header", "Identifier")
    )


def _similar(record: Record) -> str | None:
    product = CATALOGUE.get(record.product)
    if product is None:
        return None
    typed = {}
    with suppress(*MISFIT):  # an imported record may not fit the form
        request = request_for(product, record.attributes)
        typed = typed_for(product, request, reference_for(snapshot.current()))
    return reverse("product", args=[product.name], query=typed)


@readers
@require_safe
def record_page(request: HttpRequest, upi: str) -> HttpResponse:
    record = _record_or_404(upi)
    if upi != record.upi:
        return redirect(record)
    document = record.as_json()
    document["Header"] = document["Header"] | {"TemplateVersion": record.template_version}
    document["Derived"] = _with_cfi_editions(record.derived)
    letters = cfi.decode(str(record.derived.get("ClassificationType")))
    survivor = store.survivor(record)
    context = {
        "record": record,
        "product": CATALOGUE.get(record.product),
        "survivor": survivor if survivor != record else None,
        "cautions": _cautions(record),
        "sections": dict(_sections(record, document)),
        "letters": [(x.letter, glossary.display_name(x.attribute), x.meaning) for x in letters],
        "equivalence": list(_equivalence(document)),
        "history": [(change, list(_differences(change))) for change in record.changes.all()],
        "similar": _similar(record),
        "reported": report_counts.of([record.upi])[record.upi],
        "way": way_to_a_code(record) if record.is_local and record.stands else None,
    }
    return render(request, "records/record.html", context)


@readers
@require_safe
def download(request: HttpRequest, upi: str) -> HttpResponseBase:
    record = _record_or_404(upi)
    return attachment([orjson.dumps(to_json(record), option=orjson.OPT_INDENT_2)], f"{record}.json")
