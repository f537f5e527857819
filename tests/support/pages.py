"""Reading a page as its user would: its text, its links and its buttons."""

from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from bs4 import BeautifulSoup, Tag


class Page(NamedTuple):
    root: Tag

    @classmethod
    def of(cls, response):
        assert response.status_code == 200, response
        return cls(BeautifulSoup(response.text, "html.parser"))

    @property
    def text(self):
        return " ".join(self.root.get_text().split())

    def all(self, css_class):
        return [Page(each) for each in self.root.select(f".{css_class}")]

    def first(self, css_class):
        return self.all(css_class)[0]

    def link(self, text):
        return self.root.find("a", string=text)["href"]

    def value(self, element_id):
        return _value_of(self.root.find(id=element_id))

    def press(self, client, label, **typed):
        """Send the form of the button with this label, and return the page that comes of it."""
        buttons = self.root.select("button")
        button = next(each for each in buttons if label in (each.string, each.get("aria-label")))
        form = button.find_parent("form") or self.root.find(id=button["form"])
        controls = [*form.select("input, select, textarea"), button]
        sent = {each["name"]: _value_of(each) for each in controls if each.get("name")} | typed
        return Page.of(client.post(button.get("formaction", form["action"]), sent, follow=True))


def _value_of(control):
    if control.name == "textarea":
        return control.get_text()
    return (control.select_one("[selected]") or control).get("value", "")


def query_of(link):
    return dict(parse_qsl(urlsplit(link).query))
