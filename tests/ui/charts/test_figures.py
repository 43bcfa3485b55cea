import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QComboBox

from dispatch_gui.model import InputError
from dispatch_gui.printing.figures import as_image
from dispatch_gui.printing.figures.recording import Shape
from dispatch_gui.ui.charts import Chart, series_colour
from dispatch_gui.ui.charts.figure_dialog import FigureDialog, last_width
from dispatch_gui.ui.widgets import theme
from tests.support.cases import three_units

NAMES = [f"Method <{number}> & co" for number in range(9)]


def fill(chart):
    chart.axes("Evaluations", "Cost [$]")
    for number, name in enumerate(NAMES):
        chart.line([0, 500, 1000], 8234.07 + 0.001 * number * np.arange(3), series_colour(number), name)
    chart.hint("Click here.")
    chart.x_range = 0, 1000


@pytest.fixture
def chart(qtbot):
    choice = QComboBox()
    choice.addItem("A control")
    qtbot.addWidget(chart := Chart("Curves", choice))
    chart.draw(fill)
    return chart


@pytest.mark.parametrize("width", [85, 180])
def test_each_format_has_the_width_asked_for(chart, tmp_path, width):
    for suffix in ("png", "svg", "pdf"):
        chart.save_figure(tmp_path / f"a.{suffix}", width)
    image = QImage(str(tmp_path / "a.png"))
    assert (image.width(), image.dotsPerMeterX()) == (round(width / 25.4 * 300), 11811)
    svg = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert svg.get("width") == f"{width}mm" and not svg.findall(".//{*}image")
    words = [text.text.strip() for text in svg.findall(".//{*}text")]
    assert {*NAMES, "Cost [$]", "0", "1,000"} <= {*words} and not {"A control", "Click here."} & {*words}
    points = re.search(rb"/MediaBox \[0 0 ([\d.]+)", (tmp_path / "a.pdf").read_bytes())[1]
    assert float(points) == pytest.approx(width / 25.4 * 72, abs=0.5)


@pytest.mark.parametrize("width", [60, 85, 400])
def test_type_is_about_eight_points_and_never_overlaps(chart, width):
    figure = chart.figure(width)
    for place, text in enumerate(figure.texts):
        assert text.font.pixelSize() * width / figure.area.width() * 72 / 25.4 == pytest.approx(8, abs=0.5)
        assert not any(text.bounds.adjusted(1, 1, -1, -1).intersects(other.bounds) for other in figure.texts[:place])


def test_lines_differ_without_colour(chart):
    keys = []
    chart.draw(lambda chart: (fill(chart), keys.extend(chart._keys))[0])
    chart.figure(85)
    assert len({(*key.pen.dashPattern(), key.marker is None) for key in keys[: len(NAMES)]}) == len(NAMES)


def test_bars_are_not_cut_at_whole_numbers(chart):
    def bars(chart):
        chart.bars([1, 2], [0.1, 0.1], [0.4, 0.4], QColor("red"))
        chart.x_range, chart.y_range = (0.5, 2.5), (0.05, 0.45)

    chart.draw(bars)
    shapes = [mark for mark in chart.figure(85).marks if isinstance(mark, Shape)]
    assert [shape.clip for shape in shapes if shape.brush.color() == QColor("red")] == [None, None]


def test_the_theme_does_not_reach_the_paper_nor_the_paper_the_screen(chart, qtbot):
    chart.show()
    theme.apply_theme("Dark")
    try:
        qtbot.wait(20)
        chart.plot.setRange(xRange=(100, 300), padding=0)
        chart._keep_zoom()
        before = chart.plot.geometry(), chart.plot.vb.viewRange(), chart._legend.text()
        dark = as_image(chart.figure(85))
        assert (chart.plot.geometry(), chart.plot.vb.viewRange(), chart._legend.text()) == before
        assert chart.grab().toImage().pixelColor(chart.width() - 8, chart.height() // 2).lightness() < 100
    finally:
        theme.apply_theme("Light")
    assert dark == as_image(chart.figure(85)) and dark.pixelColor(0, 0) == Qt.GlobalColor.white


@pytest.mark.parametrize(("name", "width", "cause"), [("a.jpg", 85, "must end in"), ("a.pdf", 5, "60 to 400 mm")])
def test_a_bad_name_or_width_writes_nothing(chart, tmp_path, name, width, cause):
    with pytest.raises(InputError, match=cause):
        chart.save_figure(tmp_path / name, width)
    assert not (tmp_path / name).exists()


def test_the_legend_takes_the_authors_names_and_the_screen_keeps_its_own(chart):
    chart.show()
    dialog = FigureDialog(chart, chart.figure, chart.figure_names)
    assert [*dialog.legend] == ["Evaluations", "Cost [$]", *NAMES]
    dialog.legend["Cost [$]"].setText("Cost [$/h]")
    dialog.legend[NAMES[0]].setText("Proposed")
    dialog.legend[NAMES[1]].clear()
    words = {text.text for text in chart.figure(85).texts}
    assert {"Proposed", "Cost [$/h]", *NAMES[1:]} <= words and NAMES[0] not in words
    assert "Proposed" not in chart._legend.text()


def test_a_run_over_evaluations_is_saved_in_two_columns(user, tmp_path):
    user.load(three_units())
    user.solve()
    results = user.window.results
    results.convergence_axis.setCurrentText("Evaluations")
    dialog = FigureDialog(results, results.convergence.figure, {})
    dialog.preset.setCurrentText("Two columns")
    dialog.preset.activated.emit(1)
    user.answers.append(tmp_path / "a.svg")
    dialog.save()
    assert ">Evaluations<" in (tmp_path / "a.svg").read_text(encoding="utf-8") and last_width() == 180
