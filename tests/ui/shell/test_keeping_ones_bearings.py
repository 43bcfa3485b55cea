from dataclasses import replace
from unittest.mock import patch

import pytest
from PySide6.QtCore import Qt

from dispatch_gui import load_case
from dispatch_gui.ui.shell.manual import Manual, Topic
from dispatch_gui.ui.widgets import dialogs
from tests.support.cases import three_units

pytestmark = pytest.mark.slow


def save_as(user, path):
    with patch.object(dialogs, "ask_save_path", return_value=path):
        user.window.files.save_as()
    user.wait()


@pytest.mark.parametrize("case", [None, "microgrid"])
def test_the_example_is_hidden_until_the_first_case_is_here(user, case):
    window = user.window
    window.cover()
    window.start(case)
    assert not window.pages.isVisible() and not window.solver.isEnabled()
    user.wait()
    assert window.pages.isVisible() and window.solver.isEnabled()


def test_a_name_from_a_file_follows_save_as_and_runs_left_behind_are_told_of(user, tmp_path):
    source = tmp_path / "plant.csv"
    source.write_text("Unit,Fuel,Pmin,Pmax,Marginal cost ($/MWh)\nA,Coal,0,900,22\nB,Gas,0,900,38\n")
    window, said = user.window, []
    document, runs = window.workspace.document, window.workspace.runs
    window.files.open(source)
    user.wait()
    assert [unit.group for unit in user.case.units] == ["Coal", "Gas"]
    document.edit("Demand", replace(user.case, demand=(500.0,) * user.case.periods))
    user.solve()
    save_as(user, tmp_path / "sunday.xlsx")
    document.edit("Demand", replace(user.case, demand=(123.0,) * user.case.periods))
    listed = window.runs_panel.list
    assert "Out of date" in listed.model().index(0, 0).data(Qt.ItemDataRole.AccessibleDescriptionRole)
    user.solve()
    window.files.noticed.connect(lambda heading, lines: said.extend(lines))
    save_as(user, tmp_path / "monday.xlsx")
    assert said[0].startswith("1 earlier run stays with sunday.xlsx.") and window.notices.opened.isVisible()
    assert user.case.name == "monday" and not document.modified
    assert runs.current.case == runs.current.result.case == user.case == load_case(tmp_path / "monday.xlsx")
    document.undo_stack.undo()
    assert user.case.name == "monday"


def test_a_name_of_its_own_stays(user, tmp_path):
    user.load(replace(three_units(), name="North"))
    save_as(user, tmp_path / "monday.xlsx")
    assert user.case.name == load_case(tmp_path / "monday.xlsx").name == "North"


def test_search_opens_the_heading_of_a_task(user):
    manual = Manual(user.window)
    manual.show_topic(Topic("walkthrough"))
    for word, heading in (("derating", "Outages and deratings"), ("sweep", "Sweep an input"), ("battery", "A battery")):
        manual.search.setText(word)
        assert manual.page.textCursor().block().text() == heading
    manual.close()
