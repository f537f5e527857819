from products.services.suggestions import suggest
from tests.support.pages import Page, query_of


def test_each_example_on_the_home_page_gives_a_complete_draft_on_a_new_installation(analyst):
    examples = Page.of(analyst.get("/")).first("examples").all("chip")
    confidences = [suggest(each.text).drafts[0].confidence for each in examples]
    assert confidences == ["sure"] * 4 + ["check"]
    for example in examples:
        link = example.root["href"]
        assert query_of(link) == {"query": example.text}
        assert Page.of(analyst.get(link)).root.select_one("#drafts a"), example.text
