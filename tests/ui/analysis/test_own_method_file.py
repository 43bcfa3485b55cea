from dispatch_gui import load_case
from dispatch_gui.ui.widgets import dialogs


def test_a_chosen_file_runs_in_a_study_and_is_read_again_for_the_next(user, tmp_path, monkeypatch):
    page, file = user.window.analysis.study, tmp_path / "mine.py"
    text = "def search(problem, rng):\n    problem.evaluate(problem.lower)\n"
    file.write_text(text + "    1 / 0\n", encoding="utf-8")
    user.load(load_case("u3_valve"))
    user.window.show_page(page)
    monkeypatch.setattr(dialogs, "ask_open_path", lambda *_: file)
    user.click(page.add_method)
    page.runs.setValue(2)
    page.budget.setText("200")
    user.click(page.controls.run_button)
    user.wait()
    assert [row[0] for row in page.tables["Statistics"].table.rows] == ["HSFLAGA", "MBA", "PSO-GWO", "mine"]
    assert "mine.py, line 3: ZeroDivisionError" in page.refusal.text.text()
    file.write_text(text, encoding="utf-8")
    user.click(page.controls.run_button)
    user.wait()
    assert page.refusal.isHidden()
    page.tables["Runs"].activated.emit(page.tables["Runs"].model().index(7, 0))
    user.wait()
    assert user.window.results.exportable.method == "mine.py"
