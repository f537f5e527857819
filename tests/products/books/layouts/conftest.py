import pytest

from products.books.layouts import decisions, lines, saved


@pytest.fixture
def layout(db):
    return saved.save("Daily", ["Trade ID", "Description"], ["Description"], actor="test")


@pytest.fixture
def line(layout):
    return lambda words: lines.line_of(layout, {"Description": words})


@pytest.fixture
def decide(line, user_with):
    """Decide the words as the request that other words give, or by default as they are read."""

    def run(words, meant=None):
        draft = line(meant or words).draft
        swap = draft.swap.request if draft.swap else None
        return decisions.decide(line(words), draft.request, user_with("analyst"), swap_request=swap)

    return run


@pytest.fixture
def described(answer, layout):
    def run(*descriptions, create=False):
        rows = "".join(f'TR{1000 + n},"{words}"\n' for n, words in enumerate(descriptions))
        return answer(f"Trade ID,Description\n{rows}", *["--create"] * create)

    return run
