"""Small networks whose flows and prices can be worked out on paper."""

from dispatch_gui.model import Bus, Case, Line, Network
from tests.support.cases import unit


def triangle(demand=(150.0,), limit=80.0, dear=200.0, more_lines=(), contingency=False, **more):
    """AC carries two thirds of A's output and a third of B's. At 150 MW they give 90 and 60, and C's price is 50."""
    lines = (
        Line("AB", "A", "B", 0.1, contingency=contingency),
        Line("BC", "B", "C", 0.1),
        Line("AC", "A", "C", 0.1, limit),
        *more_lines,
    )
    units = (unit("Cheap", 0.0, 300.0, 10.0, bus="A"), unit("Dear", 0.0, dear, 30.0, bus="B"))
    return Case(units, demand, network=Network((Bus("A"), Bus("B"), Bus("C", 1.0)), lines), **more)


LINK = Line("DC", "A", "C", None, 10.0)
