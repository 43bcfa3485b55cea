from dataclasses import replace

import pytest

from dispatch_gui import load_case, solve
from dispatch_gui.files.reports.printed import Grid, Look, one_page_summary, operating_order
from dispatch_gui.model import Case, InputError
from dispatch_gui.solvers import Settings, Status
from dispatch_gui.studies import Result
from dispatch_gui.studies.replanning import Actuals, Trip, replanned
from tests.support.planned_day import DIESEL, block, engine, evening, judged


def test_the_order_says_what_to_do_by_the_clock():
    order = operating_order(evening(omissions=("The column Heat was not read.",)))
    assert order.span == "Mon 1 Mar 2027, 22:00 to 24:00"
    assert order.file_name == "Harbour operating order 2027-03-01"
    assert block(order, "Starts and stops") == {"At": ["22:30", "23:30"], "Action": ["Start B", "Stop B"]}
    assert block(order, "Outages") == ["C: out from 1 Mar 20:00 to 1 Mar 23:30 (Injector)."]
    assert block(order, "Set points [MW]") == {
        "From": ["22:00", "22:30", "23:00", "23:30"],
        "A": ["8.0", "10.0", "10.0", "8.0"],
        "B": ["off", "4.0", "10.0", "off"],
        "C": ["out", "out", "out", "off"],
        "MW": ["0.0", "2.0", "0.0", "-2.0"],
        "MWh": ["3.00", "2.00", "2.00", "3.00"],
        "Demand": ["8.0", "16.0", "21.0", "6.0"],
        "Shed": ["", "", "1.00", ""],
    }
    assert "0.5 MWh unserved" in block(order, "")[0]
    assert block(order, "Warnings and omissions")[-1] == "Omitted: The column Heat was not read."


def test_without_dates_periods_go_by_number():
    order = operating_order(evening(start="", outages=()))
    assert order.span == "Periods 1 to 4, of 30 minutes"
    assert block(order, "Starts and stops")["Period"] == ["2", "4"]


def test_a_single_hour_is_a_list_of_units():
    points = block(operating_order(solve(load_case("u3_smooth"))), "Set points [MW]")
    assert points["Set point"] == ["393.17", "334.60", "122.23", "850.00"]


def test_a_replan_holds_from_its_time_and_marks_what_changed():
    plan = evening()
    result = solve(replanned(plan.case, plan, 3, Actuals(trips=(Trip("A"),))))
    order = operating_order(result)
    assert order.span == "Mon 1 Mar 2027, 23:30 to 24:00"
    assert order.file_name.endswith("from 2330")
    assert "holds from 23:30" in block(order, "")[0]
    assert block(order, "Starts and stops")["Action"] == ["Cancelled: Stop B", "New: Stop A (outage)"]
    (grid,) = (each for each in order.blocks if isinstance(each, Grid) and each.title.startswith("Set points"))
    cells = {column.header: (column.entries[0].text, column.entries[0].look) for column in grid.columns}
    assert [cells[name] for name in "ABC"] == [("out", Look.OUT), ("8.0", Look.CHANGED), ("off", Look.OFF)]
    summary = one_page_summary(result)
    assert summary.span == "Mon 1 Mar 2027, 22:00 to 24:00"
    assert block(summary, "Cost")["Amount [$]"][-1] == "7,400.00"  # 4 MWh move from 250 to 300 l/MWh.


def test_a_unit_that_is_now_off_is_marked_as_changed():
    plan = evening()
    case = replanned(plan.case, plan, 2, Actuals())
    order = operating_order(solve(replace(case, demand=(6.0, 6.0))))
    (grid,) = (each for each in order.blocks if isinstance(each, Grid) and each.title.startswith("Set points"))
    (column,) = (each for each in grid.columns if each.header == "B")
    assert [(entry.text, entry.look) for entry in column.entries] == [("off", Look.CHANGED), ("off", Look.OFF)]


def test_a_run_without_a_schedule_has_no_report():
    with pytest.raises(InputError, match="no feasible schedule"):
        operating_order(Result(evening().case, Settings(), Status.NOT_FOUND))


def test_demand_has_the_decimals_of_the_set_points():
    case = Case((engine("A"), engine("B")), (4.37, 10.52), fuel_types=DIESEL)
    points = block(operating_order(judged(case, [[4.37, 0], [5, 5.52]])), "Set points [MW]")
    assert (points["A"], points["Demand"]) == (["4.37", "5.00"], ["4.37", "10.52"])
