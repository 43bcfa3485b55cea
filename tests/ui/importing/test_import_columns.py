from pathlib import Path

from PySide6.QtCore import Qt


def choose(dialog, index, key):
    box = dialog.columns.meanings[index]
    box.setCurrentIndex(box.findData(key))
    box.activated.emit(box.currentIndex())


def test_a_chosen_consumption_takes_the_load_and_measure_of_its_header(user, tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text(
        "Unit,Fuel,Pmax,Pmin,Thirst 50% (L/h),Thirst full load (L/h)\nA,HFO,5,2,610,1150\n"
        "\nFuel,Price ($/L)\nHFO,0.68\n"
    )
    dialog = user.review(path)
    for index in (4, 5):
        choose(dialog, index, "consumption")
    assert [box.currentData() for box in dialog.columns.units[4:]] == ["l/h", "l/h"]
    assert [box.currentText() for box in dialog.columns.owners[4:]] == ["50 %", "100 %"]
    assert dialog.import_button.isEnabled()
    box = dialog.columns.meanings[4]
    first, *others = (box.itemText(row) for row in range(box.count()))
    assert (first, others) == ("Not used", sorted(others, key=str.casefold))


def test_giving_an_unread_column_its_meaning_takes_its_unit_and_settles_the_question(user, tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text("Unit,Pmax,Cost,Haulage (ct/kWh),Start cost\nA,100,20,0.5,90\nB,90,30,0.2,40\n")
    dialog = user.review(path)
    assert "Haulage" in dialog.message.text.text()
    choose(dialog, 3, "variable_cost")
    case = dialog.outcome.case
    assert (case.units[0].segments[0].linear, case.units[0].variable_cost) == (20, 5)
    assert dialog.columns.units[3].currentText() == "per kWh ×0.01"
    assert "Haulage" not in dialog.message.text.text()
    assert (case.units[0].commitment.start_cost(1), case.rules_off) == (90, frozenset())


def test_a_fuel_price_that_loses_its_heat_rate_stops_the_import(user, tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text("Unit,Pmax,Cost,VOM ($/MWh),Heat rate (Btu/kWh)\nA,100,2.123456,3,10501\n")
    dialog = user.review(path)
    assert "multiplies the heat rate" in dialog.message.text.text()
    assert dialog.columns.units[3].currentText() == "per MWh"
    user.qtbot.keyClick(dialog.columns.meanings[4], Qt.Key.Key_Home)
    assert not dialog.import_button.isEnabled()
    assert "mark it as Linear" in dialog.message.text.text()
    assert "multiplies the heat rate" not in dialog.message.text.text()


def test_typing_the_time_zone_settles_a_change_of_clocks(user):
    dialog = user.review(Path(__file__).parents[2] / "files" / "saved_mappings" / "spring.csv")
    assert "change of clocks" in dialog.message.text.text()
    dialog.tables.setCurrentRow(1)
    user.qtbot.keyClicks(dialog.options.time_zone, "Europe/Oslo")
    assert (dialog.outcome.case.start, dialog.outcome.questions) == ("2024-03-31 01:00+01:00", [])
