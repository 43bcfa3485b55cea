from dataclasses import replace

import pytest

from dispatch_gui import solve
from dispatch_gui.files.cells import Table
from dispatch_gui.files.reports import (
    Figures,
    binding_constraints_table,
    printed_schedule,
    schedule_table,
    segments_table,
)
from dispatch_gui.model import Case
from tests.support.cases import unit


def test_figures_of_one_measure_have_the_same_decimals_and_no_noise():
    row = [1, 120.0, 0.7, -2e-15, 0.25, 2e-15, 0.001]
    headers = ["Hour", "Coal", "Storage net [MW]", "Solar", "Emission [t]", "Cost [$]", "Unserved [MW]"]
    figures = Figures(Table("", headers, [row, row], has_total=True, never_as_zero=headers[-1:]))
    assert [figures.text(0, i) for i in range(2, 7)] == ["0.70", "0.00", "0.25", "0.00", "0.00100"]


def test_the_units_of_a_small_plant_have_the_same_decimals():
    def shown(*outputs):
        figures = Figures(Table("", ["Hour", "DG1", "DG2"], [[1, *outputs]], is_aligned=True))
        return [figures.text(0, 1), figures.text(0, 2)]

    assert shown(3.0, 0.6) == ["3.00", "0.60"]
    assert shown(3.0, 0.6125) == ["3.000", "0.613"]
    assert shown(0.3, 0.06125) == ["0.30000", "0.06125"]


def test_a_fleet_is_shown_without_what_it_lacks():
    solar = replace(unit("Solar", 0, 50, 0), available=(0.0, 20.0))
    result = solve(Case((unit("Coal", 10, 100, 5), solar), (60, 60), start="2026-06-01 14:00"))
    headers = [header.strip() for header in printed_schedule(result).headers]
    assert headers[1:6] == ["Starts at", "Coal", "Solar", "Total generation [MW]", "Demand [MW]"]
    assert "Losses [MW]" not in schedule_table(result).headers
    assert binding_constraints_table(result).rows[0][2] == "not available"
    assert segments_table(result).rows[1][1:3] == ["Segment 1", "none"]


def test_units_with_zones_are_said_to_offer_no_reserve():
    zoned = replace(unit("Coal", 10, 100, 5), zones=((20.0, 30.0),))
    result = solve(Case((zoned, unit("Gas", 0, 50, 9)), (60,), reserve=(15,)))
    table, sentence = schedule_table(result), "Units with prohibited zones offer no reserve: Coal."
    at = table.headers.index("Spare capacity [MW]")
    assert table.rows[0][at - 1 : at + 1] == pytest.approx([15, 50])
    assert sentence in result.remarks and sentence in table.notes[at]
