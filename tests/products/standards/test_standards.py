import pytest
from hypothesis import given
from hypothesis import strategies as st

from products.standards import cfi, terms, upi
from tests.support import shared


def test_the_crfs_one_undamaged_code_is_valid():
    assert upi.problem("QZHJ36Z09DK4") is None


@given(st.integers(2, 11), st.sampled_from(upi.ALPHABET))
def test_any_one_mistyped_character_is_caught(position, character):
    code = upi.generate()
    mistyped = code[:position] + character + code[position + 1 :]
    assert (upi.problem(mistyped) is None) == (mistyped == code)


@pytest.mark.parametrize(
    "code", ["", "QZHJ36Z09DK", "qzhj36z09dk4", "QZHJ36Z09DK4\n", "QZAJ36Z09DK4"]
)
def test_a_code_of_the_wrong_form_is_told_the_form(code):
    assert upi.problem(code) == upi.SHAPE


def test_every_real_code_is_valid_and_its_cfi_decodes():
    for record in shared.real_records():
        assert upi.problem(record["Identifier"]["UPI"]) is None
        letters = cfi.decode(record["Derived"]["ClassificationType"])
        assert len(letters) == 6
        assert all(letter.meaning for letter in letters)


@pytest.mark.parametrize(
    ("term", "folded"),
    [
        ((7, "DAYS"), (1, "WEEK")),
        ((-14, "DAYS"), (-2, "WEEK")),
        ((36, "MNTH"), (3, "YEAR")),
        ((30, "DAYS"), (30, "DAYS")),
        ((52, "WEEK"), (52, "WEEK")),
        ((-7, "MNTH"), (-7, "MNTH")),
    ],
)
def test_terms_fold(term, folded):
    assert terms.fold(*term) == folded


def test_a_cfi_of_another_edition_or_category_decodes_as_far_as_it_can():
    assert [letter.meaning for letter in cfi.decode("SRCCSD")][4:] == ["Single Currency", None]
    assert cfi.decode("ESVUFR") == []
