from PySide6.QtCore import Qt

from dispatch_gui.files.cells import read_source
from dispatch_gui.files.importing import Mapping, propose
from dispatch_gui.ui.importing import ImportDialog


def test_giving_an_unread_column_its_meaning_takes_its_unit_and_settles_the_question(user, tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text("Unit,Pmax,Cost,Haulage (ct/kWh),Start cost\nA,100,20,0.5,90\nB,90,30,0.2,40\n")
    source = read_source(path)
    dialog = ImportDialog(user.window, source, propose(source, Mapping()))
    assert "looks like a cost" in dialog.message.text.text()
    user.qtbot.keyClick(dialog.columns.meanings[3], Qt.Key.Key_O)
    case = dialog.outcome.case
    assert (case.units[0].fuels[0].linear, dialog.columns.units[3].currentText()) == (25, "per kW ×0.01")
    assert "looks like a cost" not in dialog.message.text.text()
    assert (case.units[0].commitment.start_cost(1), case.rules_off) == (90, frozenset())
