import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispatch_gui.files.cells.numbers import exact_text, to_number
from dispatch_gui.files.cells.table import from_inert, inert


@pytest.mark.parametrize(
    ("text", "value"),
    [("5,3", 5.3), ("0,004", 0.004), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 234", 1234), ("1'234.5", 1234.5),
     ("1,234,567", 1234567), ("−2,5E-3", -0.0025), ("$ 5.30", 5.3), ("200 MW", 200), ("１２", 12), (".5", 0.5),
     ("1,250", None), ("1.2.3", None), ("12,34,5", None), ("10²", None), ("1_000", None), ("nan", None), ("e5", None)],
)  # fmt: skip
def test_numbers_as_people_write_them(text, value):
    assert to_number(text) == value


def test_the_decimal_mark_settles_what_is_ambiguous():
    assert (to_number("1,250", "."), to_number("1,250", ",")) == (1250, 1.25)


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_exact_text_reads_back(value, mark):
    assert to_number(exact_text(value, mark), mark) == value


@given(st.text("='+-@ a1"))
def test_inert_text_is_no_formula_and_reads_back(text):
    assert not inert(text).lstrip().startswith(("=", "+", "-", "@"))
    assert from_inert(inert(text)) == text
