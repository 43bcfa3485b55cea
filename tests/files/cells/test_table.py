from hypothesis import given
from hypothesis import strategies as st

from dispatch_gui.files.cells.table import from_inert, inert


@given(st.text("='+-@ a1"))
def test_inert_text_is_no_formula_and_reads_back(text):
    assert not inert(text).lstrip().startswith(("=", "+", "-", "@"))
    assert from_inert(inert(text)) == text
