from dispatch_gui.model import Place, Rule
from dispatch_gui.ui.pages.reasons import ReasonsPanel
from tests.support.cases import three_units


def test_a_link_asks_for_its_cell_and_a_remedy_is_one_undo_step(user, qtbot, monkeypatch):
    case, workspace = three_units((800, 330)), user.window.workspace
    user.load(case)
    panel = ReasonsPanel(workspace)
    qtbot.addWidget(panel)
    panel.show_result(user.solve())
    panel.show()
    with qtbot.waitSignal(workspace.document.reveal_wanted) as wanted:
        user.click(panel.links[0])
    assert wanted.args == [Place("periods", 1, "demand")]

    solved = []
    monkeypatch.setattr(workspace.runs, "solve", lambda case, settings: solved.append(case))
    (remedy,) = panel.remedies
    user.click(remedy)
    assert solved == [user.case]
    assert user.case.has_data_for(Rule.COMMITMENT)
    assert not remedy.isEnabled()
    workspace.document.undo_stack.undo()
    assert user.case == case
    assert remedy.isEnabled()
