from dataclasses import replace

import pytest

from dispatch_gui.model import Bus, Case, Line, Network, Objective
from dispatch_gui.solvers import Overload
from tests.support.cases import unit
from tests.support.network_verdicts import overloads_of
from tests.support.random_fleets import Fleet

LINE = Line("A", "North", "South", 0.1, limit=60.0)


def overloads(*lines):
    """The town in the south takes 50 MW and then 100, and can make 10 itself."""
    units = unit("Far", 0.0, 200.0, 10.0, bus="North"), unit("Near", 0.0, 10.0, 50.0, bus="South")
    case = Case(units, (50.0, 100.0), network=Network((Bus("North"), Bus("South", 1.0)), lines))
    return overloads_of(Fleet(case, Objective(), None))


def test_a_line_is_named_with_its_period_and_the_least_overload():
    assert overloads(LINE) == [Overload(1, pytest.approx(30.0), 0)]


def test_an_overload_after_an_outage_names_the_lost_line():
    lines = replace(LINE, emergency_limit=75.0), replace(LINE, name="B", contingency=True)
    assert overloads(*lines) == [Overload(1, pytest.approx(15.0), 0, lost_line=1)]


def test_an_island_is_named_with_what_it_lacks():
    assert overloads() == [Overload(t, pytest.approx(mw), None, bus=1) for t, mw in enumerate((40.0, 90.0))]


def test_a_network_that_can_carry_the_demand_has_none():
    assert overloads(LINE, replace(LINE, name="B")) == []
