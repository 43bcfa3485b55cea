import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispatch_gui.files.cells.numbers import exact_text, to_number


@pytest.mark.parametrize(("text", "value"), [("5,3", 5.3), ("0,004", 0.004), (".5", 0.5), ("−2,5E-3", -0.0025)])
def test_either_decimal_mark(text, value):
    assert to_number(text) == value


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 234", 1234), ("1'234.5", 1234.5), ("1,234,567", 1234567)],
)
def test_thousands_separators(text, value):
    assert to_number(text) == value


@pytest.mark.parametrize(("text", "value"), [("$ 5.30", 5.3), ("200 MW", 200), ("１２", 12)])
def test_currencies_units_and_wide_digits(text, value):
    assert to_number(text) == value


@pytest.mark.parametrize("text", ["1,250", "1.2.3", "5.30.004", "5.30.004,5", "12,34,5", "10²", "1_000", "nan", "e5"])
def test_ambiguous_or_malformed_text_is_no_number(text):
    assert to_number(text) is None


def test_indian_grouping_takes_commas_only():
    assert (to_number("5,30,004"), to_number("1,05,30,004.5")) == (530004, 10530004.5)
    assert to_number("5.30.004", ",") is None


def test_the_decimal_mark_settles_what_is_ambiguous():
    assert (to_number("1,250", "."), to_number("1,250", ",")) == (1250, 1.25)


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_exact_text_reads_back(value, mark):
    assert to_number(exact_text(value, mark), mark) == value
