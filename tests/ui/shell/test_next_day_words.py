from dataclasses import replace

import pytest

from dispatch_gui import solve
from dispatch_gui.files.days import carried_over
from dispatch_gui.model import Case, Segment, Unit
from dispatch_gui.ui.shell.files.next_day_words import state_lines

SAID = "The run shed load, and load shedding stays allowed at 1,000.00 $/MWh."


@pytest.mark.parametrize(("peak", "price", "words"), [(12.0, 1000.0, SAID), (9.0, 1000.0, None), (12.0, None, None)])
def test_shedding_that_was_used_and_stays_allowed_is_said(peak, price, words):
    unit = Unit("A", 0.0, 10.0, (Segment(0.0, 10.0, linear=50.0),))
    case = Case((unit,), (5.0, peak), start="2027-03-01", period_hours=12.0, unserved_price=1000.0)
    carried = carried_over(replace(case, unserved_price=price), solve(case))
    assert state_lines(carried, carried.case).get("Shedding") == words
