import re
import shutil
import zipfile
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from openpyxl.chart import BarChart
from python_calamine import CalamineWorkbook

from dispatch_gui import load_case, solve
from dispatch_gui.files.cells import Guard, Table, WouldLose, fingerprint
from dispatch_gui.files.formats import read_submission
from dispatch_gui.files.native import save_workbook
from dispatch_gui.files.reports import Figures, colours, export_result, export_study, study_table, summary_table
from dispatch_gui.model import Case, Evaluator, Schedule
from dispatch_gui.solvers import Settings, Status
from dispatch_gui.studies import HullPrices, Result, Study, StudyDesign
from dispatch_gui.studies.analysis.prices import MarginalPrice
from tests.support.cases import everything, unit
from tests.support.fleet_result import result_of, small_fleet, small_result
from tests.support.networks_by_hand import triangle
from tests.support.sheets import edited

SAVED = Path(__file__).parents[1] / "saved"
RENAMED = {
    "Fuel burnt": "Segments",
    "Verdict": "Status",
    "Constraints switched off": "Constraints ignored",
    "Rule": "Constraint",
    "Largest excess [MW]": "Maximum violation [MW]",
    "Uncovered loss [€]": "Make-whole payment [€]",
}


def stored(path):
    book = CalamineWorkbook.from_path(path)
    return {
        name: book.get_sheet_by_name(name, load_merged_cells=False).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }


def columns(rows):
    return {header: values for header, *values in zip(*rows, strict=True)}


def formulas(path):
    cells = ((sheet.title, cell) for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row)
    return {(title, cell.coordinate): cell.value for title, cell in cells if cell.data_type == "f"}


def chart(path, number=1):
    return zipfile.ZipFile(path).read(f"xl/charts/chart{number}.xml").decode()


def export_again(path):
    return export_result(small_result(), path, Guard(asks=True, read_as=fingerprint(path.read_bytes())))


@pytest.fixture
def path(tmp_path):
    export_result(small_result(), tmp_path / "out.xlsx")
    return tmp_path / "out.xlsx"


def released_result():
    """The one that release 1.0.0 exported to the two saved workbooks."""
    old = SAVED / "export_version1.xlsx"
    case, summary = load_case(old), dict(stored(old)["Summary"])
    given, bound = read_submission(old, case), summary["Lower bound [€]"]
    evaluation = Evaluator(case).evaluate(Schedule(given.dispatch, given.wind_used))
    return Result(case, Settings(), Status.OPTIMAL, evaluation, bound, evaluations=2, seconds=0.5)


@pytest.mark.parametrize("name", ["export_version1.xlsx", "study_version1.xlsx"])
@pytest.mark.slow
def test_a_released_export_is_replaced_and_keeps_its_labels(tmp_path, name):
    result, path = released_result(), tmp_path / name
    shutil.copyfile(SAVED / name, path)
    if name.startswith("study"):
        written = export_study(Study(result.case, StudyDesign(("auto",), 1), (result,)), path)
    else:
        written = export_result(result, path)
    old, new = stored(SAVED / name), stored(path)
    assert written.notices == ()
    for title, rows in old.items():
        headers = {RENAMED.get(header, header) for header in rows[0]} if rows else set()
        assert not headers or headers <= set(new[RENAMED.get(title, title)][0])
    if "Summary" in old:
        assert {RENAMED.get(item, item) for item in dict(old["Summary"])} <= dict(new["Summary"]).keys()
        for header, values in columns(old["Schedule"]).items():
            assert columns(new["Schedule"])[header] == pytest.approx(values)


def test_each_total_is_a_formula_that_gives_its_stored_value(path):
    found, values = formulas(path), openpyxl.load_workbook(path, data_only=True)
    assert (found["Schedule", "C6"], found["Cost split", "C6"]) == ("=SUM(C2:C5)*0.5", "=SUM(C2:C5)")
    assert (found["Summary", "B3"], found["By unit", "B7"]) == ("=Schedule!N6", "=SUM(B2:B6)")
    for (title, address), formula in found.items():
        if total := re.fullmatch(r"=SUM\((.+)\)\*?(.*)", formula):
            expected = sum(cell.value or 0 for (cell,) in values[title][total[1]]) * float(total[2] or 1)
        else:
            sheet, cell = formula[1:].replace("'", "").split("!")
            expected = values[sheet][cell].value
        assert values[title][address].value == pytest.approx(expected)
    assert columns(stored(path)["Schedule"])["Cost [$]"][-1] == dict(stored(path)["Summary"])["Total cost [$]"] == 9620


def test_users_text_is_never_a_formula(tmp_path):
    case = everything()
    units = (replace(case.units[0], group="=A1"), replace(case.units[1], name="Cost [€]"), *case.units[2:])
    result, path = solve(replace(case, name="=2+2 <b>&", units=units)), tmp_path / "out.xlsx"
    export_result(result, path)
    assert all(re.fullmatch(r"=SUM\(\w+:\w+\)|=Schedule![MN]5", each) for each in formulas(path).values())
    book = stored(path)
    assert (dict(book["Summary"])["Case"], book["By unit"][1][:2]) == ("=2+2 <b>&", ["=1+1", "=A1"])
    assert load_case(path) == result.case


def test_it_is_ready_to_send_and_to_print(path):
    book = openpyxl.load_workbook(path, data_only=True)
    summary = dict(book["Summary"].values)
    assert (summary["Method"], summary["Method's title"]) == ("auto", "Automatic")
    assert (summary["First period starts at"], summary["Last period ends at"]) == (
        datetime(2020, 7, 6, 12),
        datetime(2020, 7, 6, 14),
    )
    assert abs(datetime.now() - summary["Exported at"]).days == 0
    for sheet in (book[title] for title in ("Schedule", "Generation", "On and off", "Storage schedule")):
        assert (sheet.freeze_panes, sheet.print_title_rows, sheet.print_title_cols) == ("C2", "$1:$1", "$A:$B")


def test_the_window_shows_methods_by_their_titles():
    result = replace(small_result(), settings=Settings("pso", polish=True))
    assert dict(summary_table(result).rows)["Method"] == "PSO + polish"
    assert study_table(Study(result.case, StudyDesign(("auto",), 1), (small_result(),))).rows[0][0] == "Automatic"


def test_the_chart_stacks_groups_in_their_colours(tmp_path):
    groups = ("Coal", "Coal", "Solar", "Export")
    units = tuple(replace(each, group=group) for each, group in zip(small_fleet().units, groups, strict=True))
    export_result(small_result(units=units), path := tmp_path / "out.xlsx")
    shown = columns(stored(path)["Generation"])
    assert (shown["Coal"], shown["Storage, charging"]) == ([90, 130, 150, 100, 235], [-20, 0, 0, -10, -15])
    bands = list(shown)[2 : list(shown).index("Demand [MW]")]
    assert np.sum([shown[name] for name in bands], axis=0).tolist() == shown["Demand [MW]"]
    series = re.findall(r"<c:ser>.*?Generation!\$(\w)\$1<.*?srgbClr val=\"(\w+)", chart(path))
    drawn = {list(shown)["ABCDEFGHIJ".index(letter)]: colour for letter, colour in series}
    assert list(drawn) == [*bands, "Demand [MW]"]
    assert colours.group_colours(["Coal", "Solar"]).items() <= drawn.items()
    assert "State of charge" in chart(path, 3)


def test_a_long_result_is_charted_by_the_day(tmp_path):
    demand = np.arange(800.0)
    case = Case((unit("Base", 0.0, 900.0, 10.0),), tuple(demand.tolist()), start="2020-01-01 00:00")
    result = result_of(case, Schedule(demand[:, None], np.zeros(800)))
    vars(result)["prices"] = [MarginalPrice(None if t < 25 else 10.0, "") for t in range(800)]
    export_result(result, path := tmp_path / "out.xlsx")
    days = stored(path)["Generation by day"]
    assert (days[1], days[2][4]) == ([1, date(2020, 1, 1), 11.5, 11.5, ""], 10)
    assert days[-1] == [34, date(2020, 2, 3), 795.5, 795.5, 10]
    assert "'Generation by day'!$C$2:$C$35" in chart(path)


def test_a_long_network_result_has_a_column_for_each_line_and_bus(tmp_path, monkeypatch):
    monkeypatch.setattr("dispatch_gui.files.reports.schedule_book.MOST_ROWS", 3)
    result, path = solve(triangle()), tmp_path / "out.xlsx"
    assert "the shorter Flows by line" in export_result(result, path).notices[0]
    book = stored(path)
    assert book["Flows by line"][1][1:] == pytest.approx(result.flows[0].tolist())
    assert book["Prices by bus"][1][1:] == pytest.approx(result.nodal_prices[0].tolist())


@pytest.mark.slow
def test_its_own_formulas_charts_and_footers_raise_no_question(path):
    assert export_again(path).notices == ()
    with zipfile.ZipFile(path, "a") as archive:  # Any change starts the search for the user's work.
        archive.writestr("docProps/thumbnail.jpeg", "")
    assert export_again(path).notices == ()
    assert export_again(edited(path, set_cell("Schedule", "C6", 7))).notices == ()


@pytest.mark.slow
def test_the_users_sheet_is_kept_and_calculated_again(path):
    edited(path, lambda book: book.create_sheet("Mine").append(["=Schedule!B6"]))
    assert export_again(path).notices == ()
    assert formulas(path)["Mine", "A1"] == "=Schedule!B6"
    assert b'fullCalcOnLoad="1"' in zipfile.ZipFile(path).read("xl/workbook.xml")


def set_cell(title, address, value):
    return lambda book: book[title].__setitem__(address, value)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (set_cell("Schedule", "C6", "=SUM(C2:C4)*0.5"), "Schedule, formulas (C6)"),
        (set_cell("Schedule", "C6", "=SUM(D2:D5)*0.5"), "Schedule, formulas (C6)"),
        (set_cell("Summary", "B4", "=Schedule!N6*1.2"), "Summary, formulas (B4)"),
        (lambda book: setattr(book["Summary"].oddFooter.left, "text", "Draft"), "the page header and footer"),
        (lambda book: setattr(book["Schedule"].oddHeader.left, "text", "Draft"), "the page header and footer"),
        (lambda book: [book["Chart"].add_chart(BarChart(), "Z1")], "your charts"),
    ],
)
@pytest.mark.slow
def test_the_users_own_are_still_named(path, change, named):
    with pytest.raises(WouldLose) as risk:
        export_again(edited(path, change))
    assert named in " ".join(risk.value.losses)


@pytest.mark.slow
def test_a_changed_workbook_that_is_too_large_to_search_is_asked_about(path):
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/large.xml", bytes(101 * 2**20))
    with pytest.raises(WouldLose) as risk:
        export_again(path)
    assert "too large" in risk.value.losses[0]


def test_the_schedule_has_the_spill_that_the_summary_states(tmp_path):
    base, peak, sun, export = small_fleet().units
    sun = replace(sun, group="Solar", available=(0.0, 35.0, 10.0, 0.0))
    export_result(small_result(units=(base, peak, sun, export)), path := tmp_path / "out.xlsx")
    book = stored(path)
    assert columns(book["Schedule"])["Renewable spilled [MW]"] == [0, 15, 0, 0, 7.5]
    assert dict(book["Summary"])["Renewable energy spilled [MWh]"] == 7.5


def test_convex_hull_prices_are_exported_by_bus_and_with_their_doubts(tmp_path):
    result, hull = solve(triangle()), HullPrices(np.array([7.0]), np.array([[5.0, 6.0, 7.0]]), ("It was stopped.",))
    export_result(result, path := tmp_path / "out.xlsx", hull=hull)
    book = stored(path)
    assert (book["Prices"][1][3], book["Hull prices by bus"][1][1:]) == (7, [5, 6, 7])
    assert dict(book["Summary"])["Convex-hull prices"] == "Approximate. It was stopped."
    assert load_case(path) == result.case
    assert "convex-hull" in export_result(result, tmp_path / "out.csv", hull=hull).notices[0]


@pytest.mark.parametrize(
    ("start", "second"),
    [
        ("2020-07-06 12:00", datetime(2020, 7, 6, 12, 30)),
        ("2020-07-06 12:00+02:00", datetime(2020, 7, 6, 12, 30)),
        ("1850-07-06 12:00", "1850-07-06 12:30"),
    ],
)
def test_times_are_real_dates_and_label_the_charts(tmp_path, start, second):
    result, path = small_result(start=start), tmp_path / "out.xlsx"
    export_result(result, path)
    assert columns(stored(path)["Schedule"])["Starts at"][1] == second
    assert load_case(path) == result.case
    assert 'formatCode="hh:mm"' in chart(path)
    export_result(result, tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text("utf-8").splitlines()[1].endswith(start)


def test_a_column_has_one_number_of_decimals_in_the_window_and_the_workbook(tmp_path):
    table = Table("Mixed", ["Unit", "On [h]", "Gas [t]"], [["A", 0.5, 0.125], ["B", 2.5, 2.5]], is_aligned=True)
    assert [Figures(table).text(row, i) for i in (1, 2) for row in (0, 1)] == ["0.50", "2.50", "0.125", "2.500"]
    save_workbook(path := tmp_path / "out.xlsx", small_fleet(), [table])
    sheet = openpyxl.load_workbook(path)["Mixed"]
    assert [{cell.number_format for cell in sheet[letter][1:]} for letter in "BC"] == [{"#,##0.00"}, {"#,##0.000"}]


def test_summary_is_in_parts_with_the_costs_first(path):
    names = columns(stored(path)["Summary"])["Item"]
    assert names[1:3] == ["Total cost [$]", "Cost of fuel [$]"]
    assert names.index("Last period ends at") - 1 == names.index("First period starts at") < names.index("Seed")
    assert [name for name in names if name.isupper()][:3] == ["QUALITY OF THE RESULT", "TOTALS", "THE CASE"]
