"""The admin's home page, which groups the lists by the task that they serve."""

from collections.abc import Iterable
from typing import Any, NamedTuple


class AdminTask(NamedTuple):
    title: str
    purpose: str
    models: tuple[str, ...] = ()
    buttons: tuple[tuple[str, str], ...] = ()
    """Each button has a label and the name of its view."""
    shows_mirror: bool = False


TASKS = (
    AdminTask(
        "Indices and securities",
        "Keep the underliers that your firm trades, and say which rate an everyday name means.",
        ("ProprietaryIndex", "EquityIndex", "Security", "HouseConvention"),
        (("Add a proprietary index", "admin:codesets_proprietaryindex_add"),),
    ),
    AdminTask(
        "Mirror of official records",
        "Import files from the DSB, so that users find official codes. Status shows the mirror's "
        "missing days, any failed import and what is left to set up.",
        ("ImportedFile", "Record", "DsbCall"),
        (("Status", "status"), ("Import records", "admin:import_records")),
        shows_mirror=True,
    ),
    AdminTask(
        "Users and access",
        "Give people their roles, and programs their tokens.",
        ("User", "Token"),
        (("Add a user", "admin:accounts_user_add"), ("Give a token", "admin:give_token")),
    ),
    AdminTask("History", "See who changed what, and when.", ("Event", "Change")),
    AdminTask(
        "Lists of values",
        "Keep the rates, indices, prices and other values that a request may use.",
        (
            "Codeset",
            "FloatingRate",
            "InflationRate",
            "AnyRate",
            "CreditIndex",
            "CommodityPrice",
            "CommodityIndex",
            "CommodityProduct",
            "Currency",
            "Country",
        ),
        (("Load codesets", "admin:load_codesets"),),
    ),
)
_THE_REST = AdminTask("Other lists", "These lists belong to none of the tasks above.")


def grouped(apps: Iterable[Any]) -> list[tuple[AdminTask, list[Any]]]:
    """Give each task its lists from Django's `app_list`. A list that has no task comes last."""
    lists = []
    for app in apps:
        lists += app["models"]
    groups = []
    for task in TASKS:
        own = [model for model in lists if model["object_name"] in task.models]
        own.sort(key=lambda model: task.models.index(model["object_name"]))
        lists = [model for model in lists if model not in own]
        groups.append((task, own))
    if lists:
        groups.append((_THE_REST, lists))
    return groups
