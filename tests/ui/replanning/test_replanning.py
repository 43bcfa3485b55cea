from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from dispatch_gui import solve
from dispatch_gui.files import open_case
from dispatch_gui.files.reports import export_result
from dispatch_gui.files.reports.replanning import replan_tables
from dispatch_gui.model import Case, Commitment, InputError, Segment, Store, Unit
from dispatch_gui.studies.replanning import Actuals, Trip, replanned, whole_day
from dispatch_gui.ui.grids import clipboard_cells
from dispatch_gui.ui.importing import remembered_answers
from dispatch_gui.ui.replanning.command import default_period
from dispatch_gui.ui.replanning.corrections import Corrections
from dispatch_gui.ui.replanning.forecast import read_forecast, require_same_span
from dispatch_gui.ui.replanning.pasting import read_metered
from dispatch_gui.ui.replanning.tables import CorrectedView, StateGrid
from tests.support.planned_day import evening


def _unit(name, price, hours):
    return Unit(name, 10.0, 100.0, (Segment(10.0, 100.0, 5.0, price, 0.0),), commitment=Commitment(initial_hours=hours))


CASE = Case(
    (_unit("Base", 10.0, 5.0), _unit("Peak", 30.0, -5.0)),
    (50.0, 60.0, 70.0, 80.0, 150.0, 90.0),
    start="2021-03-01 08:00",
)


@pytest.fixture(scope="module")
def plan():
    return solve(CASE)


@pytest.mark.parametrize(
    ("selected", "now", "period"),
    [
        (None, "2021-03-01 10:20", 3),
        (None, "2021-03-01 10:00", 2),
        (None, "2021-03-02 10:00", 1),
        (4, "2021-03-01 10:20", 4),
    ],
)
def test_the_time_is_the_selected_period_or_the_next_to_begin(selected, now, period):
    assert default_period(CASE, selected, 1, datetime.fromisoformat(now)) == period


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("55\t12", {(2, 0): 55, (2, 1): 12}),
        ("peak\t12,5\nBase\t55", {(2, 1): 12.5, (2, 0): 55}),
        ("Base [kW]\tDemand\n51000\t52\n61000\t62", {(1, 0): 51, (1, 2): 52, (2, 0): 61, (2, 2): 62}),
        ("Time\tPeak\n8:00\t11\n09:00\t12", {(0, 1): 11, (1, 1): 12}),
        ("09:00\t61\t0", {(1, 0): 61, (1, 1): 0}),
        ("Time\tBase\n2021-03-01 11:00\t66", {(2, 0): 66}),
    ],
)
def test_metered_values_go_by_names_and_times(text, values):
    assert read_metered(clipboard_cells(text), CASE, 3, is_whole=True) == (values, [])


@pytest.mark.parametrize(
    "text", ["Base\n1\n2\n3\n4", "Time\tBase\n08:00\t1\n08:15\t2", "Time\tBase\n12:00\t1", "Other\n1"]
)
def test_a_block_that_does_not_fit_the_past_is_refused(text):
    with pytest.raises(InputError, match="Nothing was pasted"):
        read_metered(clipboard_cells(text), CASE, 3, is_whole=True)


def test_one_refused_value_leaves_all_as_it_was(plan):
    own = Corrections(plan, 3)
    with pytest.raises(InputError, match="'09:00' is not the start of a period after 11:00"), own.editing():
        own.set_metered(2, 0, 1.0)
        own.set_return(0, "09:00")
    assert own.actuals() == Actuals()


def test_the_changes_name_what_moved(plan):
    result = solve(replanned(CASE, plan, 3, Actuals(trips=(Trip("Base", 4),))))
    tables = {table.title: table.rows for table in replan_tables(result)}
    assert tables["Starts and stops moved"] == [
        ["Base", "Goes out", None, "11:00", "New"],
        ["Peak", "Start", "12:00", "11:00", "1 h earlier"],
        ["Base", "Start", None, "12:00", "New"],
    ]
    assert [row[3] for row in tables["Energy against the plan"]] == pytest.approx([-80, 80, 0])
    assert [row[3] for row in tables["Cost against the plan"]] == pytest.approx([0, 1600, 1600])
    assert [row[-2] for row in tables["Whole day"]] == [*["Past"] * 3, *["Re-planned"] * 3, None]


def test_a_trip_is_replanned_twice_and_taken_back(user, tmp_path):
    user.load(CASE)
    page, runs = user.window.results, user.window.workspace.runs
    plan = user.solve()
    (forecast := tmp_path / "new.csv").write_text("Time,Demand\n2021-03-01 12:00,140\n2021-03-01 13:00,95\n")

    def trip(dialog):
        user.type("11:10")
        assert not dialog.ok.isEnabled()
        dialog.time.selectAll()
        user.type("11:00\n")
        user.select(dialog.state, 0, 1)
        user.type("105\n")
        assert dialog.isVisible() and dialog.state.grid.is_tinted(0, 1)
        user.select(dialog.state, 0, 4)
        user.type("12:00\n")
        assert dialog.state.grid.index(0, 3).data(Qt.ItemDataRole.CheckStateRole) == Qt.CheckState.Checked
        user.click(dialog.ok)

    user.modal.expect(trip)
    user.click(page.replan_button)
    user.wait()
    first = runs.current
    assert first.name == "2. Re-plan from 11:00"
    assert page.whole_day.isVisible()
    assert [row[1] for row in page.whole_day.table.table.rows[:5]] == pytest.approx([50, 60, 105, "out", 100])
    assert any("10:00: Base" in row[0] for row in page.changes.history.view.table.rows)

    def new_forecast(dialog):
        assert dialog.corrections.period == 4
        user.answers.append(forecast)
        user.click(dialog.forecast.choose_button)
        user.click(dialog.ok)
        user.qtbot.waitUntil(lambda: not dialog.isVisible())

    user.select(page.whole_day.table, 4, 1)
    user.modal.expect(new_forecast)
    user.click(page.replan_button)
    user.wait()
    day = whole_day(runs.current.result)
    assert day.case.demand == (50, 60, 70, 80, 140, 95)
    assert day.evaluation.schedule.dispatch[2, 0] == 105
    user.window.workspace.document.undo_stack.undo()
    assert user.case == first.case
    user.window.show_page(page)
    for earlier in (first.result, plan):
        user.click(page.back_button)
        assert runs.current.result is earlier and user.case == earlier.case
    assert not page.whole_day.isVisible() and page.tables["Schedule"].isVisible()


def test_a_case_without_dates_is_replanned_by_its_hours(user):
    user.load(replace(CASE, start=""))
    user.solve()

    def from_hour_5(dialog):
        user.type("5")
        user.click(dialog.ok)

    user.modal.expect(from_hour_5)
    user.press("Ctrl+Shift+R")
    user.wait()
    assert user.case.periods == 2
    assert "Re-planned from hour 5." in user.window.results.replan_strip.text.text()


def test_saving_a_replan_leaves_the_whole_days_file(user, tmp_path):
    user.load(CASE)
    user.answers.append(day := tmp_path / "day.json")
    user.press("Ctrl+S")
    user.wait()
    saved = day.read_bytes()
    user.solve()
    user.modal.expect(lambda dialog: user.click(dialog.ok))
    user.click(user.window.results.replan_button)
    user.wait()
    user.answers.append(rest := tmp_path / "rest.json")
    user.window.files.save()
    user.wait()
    assert day.read_bytes() == saved
    assert open_case(rest).case.past is not None


def test_a_replan_without_a_schedule_leads_back_to_the_plan(user):
    user.load(CASE)
    plan = user.solve()

    def lose_the_base(dialog):
        user.select(dialog.state, 0, 3)
        user.type(" ")
        user.click(dialog.ok)

    user.modal.expect(lose_the_base)
    user.click(user.window.results.replan_button)
    user.wait()
    assert user.window.results.exportable is None
    user.click(user.window.results.back_button)
    assert user.window.results.exportable is plan and user.case == CASE


@pytest.mark.parametrize(
    ("text", "demand"),
    [
        ("Demand\n81\n141\n91\n", (81, 141, 91)),
        ("Demand\n51\n61\n71\n81\n141\n91\n", (81, 141, 91)),
        ("Time,Demand\n" + "".join(f"2021-03-01 {hour}:00,{hour + 60}\n" for hour in range(10, 16)), (71, 72, 73)),
        ("Time,Demand\n2021-03-01 12:00,140\n2021-03-01 13:00,95\n", None),
    ],
)
def test_a_forecast_is_for_the_rest_or_for_the_whole_day(plan, tmp_path, text, demand):
    (path := tmp_path / "new.csv").write_text(text)
    rest_of = Corrections(plan, 3).replanner()
    found = read_forecast([path], CASE, rest_of, remembered_answers())
    start, added = found.review.start, found.outcome.case
    if demand is None:
        with pytest.raises(InputError, match="covers 12:00 to 14:00, but it must cover 11:00 to 14:00"):
            require_same_span(start, added)
    else:
        day = whole_day(solve(rest_of(added) if start is CASE else added))
        assert day.case.demand == (50, 60, 70, *demand)


def test_a_pasted_row_is_the_last_period_and_delete_takes_it_back(user):
    user.load(CASE)
    user.solve()

    def paste(dialog):
        user.type("11:00\n")
        user.paste("55\t15\n")
        assert dialog.corrections.actuals().outputs == {(2, "Base"): 55, (2, "Peak"): 15}
        assert dialog.state.grid.index(1, 2).data() == "On for 1 h"
        user.paste("Base\tPeak\n1\tn/k\n")
        assert "Peak, 10:00: 'n/k' is not a number" in user.heard()
        user.press("Del")
        assert dialog.corrections.actuals().outputs == {(2, "Peak"): 15}

    user.modal.expect(paste)
    user.click(user.window.results.replan_button)
    assert user.case is CASE


def test_the_export_holds_the_whole_day(plan, tmp_path):
    export_result(solve(replanned(CASE, plan, 3, Actuals(outputs={(0, "Base"): 49.0}))), path := tmp_path / "day.xlsx")
    rows = list(openpyxl.load_workbook(path)["Whole day"].values)
    assert [row[2] for row in rows[1:7]] == pytest.approx([49, 60, 70, 80, 100, 90])


@pytest.mark.parametrize("text", ["80%", " 80,0 % ", "=80%", "=4*80%", "3.2"])
def test_a_state_of_charge_may_be_in_per_cent(qtbot, text):
    state = StateGrid(own := Corrections(evening(), 2))
    state.set_texts("", {(3, 3): text})
    assert own.level(3) == pytest.approx(3.2)


@pytest.mark.parametrize(("column", "text"), [(3, "150%"), (3, "-5%"), (3, "%"), (1, "80%")])
def test_a_per_cent_that_makes_no_sense_is_refused(qtbot, column, text):
    state = StateGrid(own := Corrections(evening(), 2))
    with pytest.raises(InputError, match="Battery"):
        state.set_texts("", {(3, column): text})
    assert own.actuals() == Actuals()


@pytest.mark.parametrize(("text", "levels"), [("80%", {2: 3.2}), ("80%\n25%\n", {2: 3.2, 3: 2.0})])
def test_per_cents_are_pasted(qtbot, text, levels):
    case = replace(CASE, storage=(Store("East", 2.0, 2.0, 4.0, 3.0), Store("West", 2.0, 2.0, 8.0, 3.0)))
    view = CorrectedView(StateGrid(own := Corrections(solve(case), 2)), "State")
    qtbot.addWidget(view)
    view.setCurrentIndex(view.grid.index(2, 3))
    QApplication.clipboard().setText(text)
    view.paste()
    assert own.levels == pytest.approx(levels)


def test_any_solve_of_a_replanned_case_is_named_as_a_replan(user, plan):
    user.load(replanned(CASE, plan, 3, Actuals()))
    user.solve()
    assert user.window.workspace.runs.current.name == "1. Re-plan from 11:00"
