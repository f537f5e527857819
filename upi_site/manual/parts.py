"""Which part of the manual explains each page of the service."""

from django.urls import reverse

from upi_site.manual import contents

# By the name of a view, or for the admin by how that name starts. The first that fits is taken.
PARTS = {
    "products": "analysts#from-a-trades-words",
    "product": "analysts#the-form",
    "record": "analysts#the-record",
    "search": "analysts#search",
    "trades": "fpml",
    "bulk": "books",
    "check_report": "reports",
    "job": "books#the-answer",
    "job_group": "reports#working-through-the-findings",
    "job_columns": "books#choosing-the-columns",
    "job_line": "books#the-review",
    "review_form": "books#the-review",
    "layouts": "books#decisions",
    "layout": "books#decisions",
    "vocabulary": "vocabulary",
    "add_entry": "vocabulary#the-page",
    "entry": "vocabulary#taking-back-a-mistake",
    "official": "official#sending-the-dsb-your-requests",
    "ask_dsb": "official#asking-the-dsbs-api",
    "codesets": "admin#loading-the-full-lists",
    "codeset": "admin#adding-and-retiring-a-value",
    "securities": "admin#everyday-names-and-securities",
    "api_docs": "api",
    "tokens": "api#authorization",
    "login": "admin#users-and-tokens",
    "password_change": "admin#users-and-tokens",
    "sign_on": "sign-on",
    "sign_on_callback": "sign-on",
    "status": "admin#the-status-page",
    "admin:import_records": "official#importing",
    "admin:products_importedfile": "official#importing",
    "admin:products_record": "admin#statuses",
    "admin:load_codesets": "admin#loading-the-full-lists",
    "admin:review_load": "admin#loading-the-full-lists",
    "admin:codesets_security": "admin#everyday-names-and-securities",
    "admin:codesets_houseconvention": "admin#house-conventions",
    "admin:codesets_equityindex": "admin#an-index-and-its-isin",
    "admin:codesets_": "admin#adding-and-retiring-a-value",
    "admin:accounts_": "admin#users-and-tokens",
    "admin:give_token": "admin#users-and-tokens",
    "admin:audit_": "audit",
    "admin:": "admin",
}


def part_for(view_name: str) -> str:
    """Give the page's part of the manual, or "" for a page that has none, such as an error."""
    if view_name.startswith("admin:"):
        return next(
            part for name, part in PARTS.items() if ":" in name and view_name.startswith(name)
        )
    return PARTS.get(view_name, "")


def url_of(part: str) -> str:
    """Give /manual/books/#columns for "books#columns", and the front page for ""."""
    if not part:
        return reverse("manual")
    name, mark, anchor = part.partition("#")
    return contents.url_of(f"docs/{name}.md") + mark + anchor
