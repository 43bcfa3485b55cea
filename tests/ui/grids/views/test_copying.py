import pytest
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QApplication

from dispatch_gui.files.cells import Table
from dispatch_gui.files.reports import ShownCell, ShownTable, as_latex
from dispatch_gui.ui.grids import ReportView

ROWS = [["=A1", 1234.5678], ["[1] <b>R&D_5%</b>", -2.0], ["Total", 1232.5678]]
SHOWN = "Unit\tCost [$]\n'=A1\t1,234.57\n[1] <b>R&D_5%</b>\t-2.00\nTotal\t1,232.57\n"


@pytest.fixture
def view(user):
    view = ReportView("Costs")
    view.show_table(Table("Costs", ["Unit", "Cost [$]"], ROWS, has_total=True))
    yield view
    QApplication.clipboard().clear()


def copied(view, command):
    next(action for action in view.actions() if action.text().replace("&", "") == command).trigger()
    return QApplication.clipboard().mimeData()


def test_as_shown_follows_the_order_and_the_selection(view):
    assert copied(view, "Copy as shown").text() == SHOWN
    view.arranged.sort_by(1, False)
    view.selectColumn(1)
    assert copied(view, "Copy as shown").text() == "Cost [$]\n-2.00\n1,234.57\n1,232.57\n"


def test_for_word_names_stay_text(view):
    data, document = copied(view, "Copy for Word"), QTextDocument()
    document.setHtml(data.html())
    (table,) = document.rootFrame().childFrames()
    assert table.cellAt(2, 0).firstCursorPosition().block().text() == ROWS[1][0]
    assert (table.rows(), table.columns(), data.text()) == (4, 2, SHOWN)


def test_as_latex(view):
    assert copied(view, "Copy as LaTeX").text().splitlines()[2:] == [
        r"\begin{tabular}{lr}",
        r"\toprule",
        r"Unit & Cost [\$] \\",
        r"\midrule",
        r"=A1 & 1,234.57 \\",
        r"{}[1] \textless{}b\textgreater{}R\&D\_5\%\textless{}/b\textgreater{} & $-$2.00 \\",
        r"\midrule",
        r"Total & 1,232.57 \\",
        r"\bottomrule",
        r"\end{tabular}}",
    ]


def test_a_long_header_is_broken_in_latex():
    text = as_latex(ShownTable(["Std. dev. [$]"], [[ShownCell("1.00", is_figure=True)]]))
    assert r"\begin{tabular}[b]{@{}r@{}}Std. dev.\\{}[\$]\end{tabular} \\" in text
