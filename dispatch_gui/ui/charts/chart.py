"""A plot with a title, a legend, a readout under the mouse, and commands to copy or save it."""

import html
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence, QPalette, QPen, QShowEvent
from PySide6.QtWidgets import QApplication, QFrame, QLabel, QMenu, QSizePolicy, QToolButton, QWidget

from dispatch_gui.files.reports import colours
from dispatch_gui.model import Case, Objective, is_merchant
from dispatch_gui.printing.figures import COLUMN_WIDTHS, Figure, Key, as_image, save_figure
from dispatch_gui.ui.charts.axis import Axis
from dispatch_gui.ui.charts.figure_dialog import FigureDialog, last_width
from dispatch_gui.ui.charts.paper import MARKER_PIXELS, Paper, marked_points
from dispatch_gui.ui.widgets import STRETCH, column, is_dark, label, row

Readout = Callable[[float, float], str]
Ticks = Callable[[float, float, float], list[tuple[float, str]] | None]  # From the range in view and its pixels.
DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)
_LINE_KEYS = ("━━", "╍╍", "┅┅", "━·━")
_MOST_LEGEND_ENTRIES = 24
_LAYOUT_PASSES = 2  # An axis learns the width of its figures only by painting them.
_MOST_SMOOTH_POINTS = 1000
_LEAST_MARGIN = 1e-9  # An axis needs some length even when every value is zero.


class Nearest(NamedTuple):
    row: int
    pixels: float


def padded_range(low: float, high: float, share: float, least: float) -> tuple[float, float]:
    """With a margin on each side: a share of the range, but no less than `least`."""
    margin = max(share * (high - low), least, _LEAST_MARGIN)
    return low - margin, high + margin


def series_colour(index: int) -> QColor:
    return QColor(f"#{colours.colour(index)}")


def unit_colour(case: Case, index: int) -> QColor:
    return QColor(f"#{colours.unit_colours(case)[index]}")


def tinted(colour: QColor) -> QColor:
    """A wash of the colour, through which what lies beneath still shows."""
    return QColor(colour.red(), colour.green(), colour.blue(), 50)


def objective_axis(objective: Objective, case: Case) -> str:
    if is_merchant(case) and not objective.emission_weight:
        return f"Cost less revenue [{objective.unit(case)}]"
    return f"{'Objective' if objective.emission_price else objective.label.capitalize()} [{objective.unit(case)}]"


def index_at(x: float, count: int, first: int = 1) -> int:
    """Which of so many evenly spaced positions, the first of them at `first`, is nearest."""
    return int(np.clip(round(x) - first, 0, count - 1))


def _key_html(key: Key) -> str:
    text = html.escape(key.name[:50]).replace(" ", "&nbsp;")
    return f'<span style="color: {key.colour.name()}">{key.symbol}</span>&nbsp;{text}'


class Chart(QFrame):
    """`draw` takes a function that fills the chart. It runs when the chart is visible, and again for a new theme."""

    clicked = Signal(float, float)

    def __init__(self, title: str, *controls: QWidget) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setMinimumSize(220, 130)
        self.title, self._legend = label(title, scale=1.0), QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._view = pg.PlotWidget(axisItems={side: Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self._view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._view.scene().sigMouseMoved.connect(self._show_readout)
        self._view.scene().sigMouseClicked.connect(self._on_click)
        self.plot = self._view.getPlotItem()
        self.plot.hideButtons()
        self.plot.layout.setContentsMargins(2, 8, 12, 2)
        self.plot.vb.sigRangeChangedManually.connect(self._keep_zoom)
        self.readout = label()
        self.readout.setParent(self)
        self.readout.setStyleSheet("background: rgba(30, 32, 36, 225); color: white; padding: 4px; border-radius: 3px")
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.hide()
        self._header, self._middle = row(self.title, STRETCH, *controls, self._add_commands()), row(self._view)
        self._header.setSpacing(6)
        layout = column(self._header, self._middle, self._legend)
        layout.setStretch(1, 1)
        layout.setContentsMargins(8, 4, 4, 4)
        layout.setSpacing(0)
        self.setLayout(layout)
        self._fill: Callable[[Chart], Readout | None] = lambda chart: None
        self._describe: Readout | None = None
        self._keys: list[Key] = []
        self.paper: Paper | None = None  # While it is drawn as a figure.
        self.figure_names: dict[str, str] = {}  # What the user calls the axes and the legend's entries in a figure.
        self.x_range: tuple[float, float] | None = None  # A filling function may set these; None fits the contents.
        self.y_range: tuple[float, float] | None = None
        self.x_ticks: Ticks | None = None  # And this, for labels that follow the range in view.
        self.plot.vb.sigXRangeChanged.connect(self._label_x)
        self.plot.vb.sigResized.connect(self._label_x)
        self._stale, self._zoomed = True, False

    def beside_plot(self, widget: QWidget) -> None:
        self._middle.addWidget(widget)

    def legend_beside_title(self) -> None:
        """For a low chart."""
        self._legend.setWordWrap(False)
        self._legend.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._legend.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._header.insertWidget(2, self._legend, stretch=1)
        self.plot.layout.setContentsMargins(2, 5, 12, 3)

    def _add_commands(self) -> QToolButton:
        menu = QMenu(self)
        for text, run in (
            ("&Copy picture", self.copy),
            ("&Save figure…", self.save),
            ("&Reset zoom", self.reset_zoom),
        ):
            action = QAction(text, self)
            action.triggered.connect(run)
            self.addAction(action)
            menu.addAction(action)
        self.actions()[0].setShortcut(QKeySequence.StandardKey.Copy)
        self.actions()[0].setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        opener = QToolButton(autoRaise=True)
        opener.setText("⋯")
        opener.setAccessibleName("Picture")
        opener.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        opener.setToolTip("Copy or save this chart, or reset its zoom")
        opener.setMenu(menu)
        opener.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return opener

    def draw(self, fill: "Callable[[Chart], Readout | None]", keep_zoom: bool = False) -> None:
        self._fill, self._stale, self._zoomed = fill, True, self._zoomed and keep_zoom
        if self.isVisible():
            self._redraw()

    def _redraw(self) -> None:
        seen = self.plot.vb.viewRange()
        self._stale, self._keys = False, []
        self.x_range = self.y_range = self.x_ticks = None
        self.plot.disableAutoRange()  # Or it is worked out again for every item that comes and goes.
        self.plot.clear()
        self._view.setBackground(self.ground)
        self.plot.showGrid(y=True, alpha=0.2 if self.is_dark else 0.15)
        self.plot.getAxis("bottom").setTicks(None)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).is_on_paper = bool(self.paper)
        self._describe = self._fill(self)
        ranges = seen if self._zoomed else (self.x_range, self.y_range)
        self.plot.enableAutoRange(x=ranges[0] is None, y=ranges[1] is None)
        if any(ranges):
            self.plot.setRange(xRange=ranges[0], yRange=ranges[1], padding=0, disableAutoRange=False)
        if not self.paper:
            self._legend.setText(" &nbsp; ".join(map(_key_html, self._keys[:_MOST_LEGEND_ENTRIES])))
            self._legend.setVisible(bool(self._keys))
        self._label_x()

    def _label_x(self) -> None:
        if self.x_ticks:
            low, high = self.plot.vb.viewRange()[0]
            ticks = self.x_ticks(low, high, self.plot.vb.width())
            self.plot.getAxis("bottom").setTicks([ticks] if ticks else None)

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._redraw()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_fill"):
            self.draw(self._fill, keep_zoom=True)
        elif event.type() == QEvent.Type.Leave:
            self.readout.hide()
        return super().event(event)

    @property
    def theme(self) -> QPalette:
        """What is drawn takes its colours from here, since paper is white in any theme."""
        return self.paper.palette if self.paper else QApplication.palette()

    @property
    def ink(self) -> QColor:
        return self.theme.color(QPalette.ColorRole.Text)

    @property
    def ground(self) -> QColor:
        return self.theme.color(QPalette.ColorRole.Base)

    @property
    def is_dark(self) -> bool:
        return not self.paper and is_dark()

    @property
    def room(self) -> QSize:
        return self.paper.size.toSize() if self.paper else self.size()

    @property
    def pen_scale(self) -> float:
        """Pens are measured in the screen's own dots."""
        return 1.0 if self.paper else self.devicePixelRatioF()

    def axes(self, x: str, y: str, whole_x: bool = False) -> None:
        self.plot.getAxis("bottom").whole_numbers = whole_x
        for side, text in (("bottom", x), ("left", y)):
            axis = self.plot.getAxis(side)
            axis.setPen(self.theme.color(QPalette.ColorRole.PlaceholderText))
            axis.setTextPen(self.ink)
            axis.setLabel(html.escape(self.paper.name(text) if self.paper and text else text), color=self.ink.name())
            axis.showLabel(bool(text))

    def name_positions(self, names: Sequence[str], first: int = 0) -> None:
        self.plot.getAxis("bottom").setTicks([[], [(first + i, name[:14]) for i, name in enumerate(names)]])

    def key(self, name: str, colour: QColor, symbol: str = "■") -> None:
        self._keys.append(Key(name, colour, symbol.replace("<br>", "") if self.paper else symbol))

    def hint(self, text: str) -> None:
        """Advice on using the chart, which a figure leaves out."""
        if not self.paper:
            self.key(text, self.ink, "")

    def _keyed_pen(self, colour: QColor, name: str, dash: int, width: float) -> tuple[QPen, str]:
        """With the line's marker, if it needs one."""
        if name and self.paper:
            stroke = self.paper.stroke(colour, width, dash)
            self._keys.append(stroke.key(name))
            return stroke
        if name:
            self.key(name, colour, _LINE_KEYS[dash % len(DASHES)])
        return pg.mkPen(colour, width=width * self.pen_scale, style=DASHES[dash % len(DASHES)]), ""

    def line(self, x: Any, y: Any, colour: QColor, name: str = "", dash: int = 0, width: float = 2) -> None:
        pen, marker = self._keyed_pen(colour, name, dash, width)
        x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        curve = pg.PlotCurveItem(x, y, pen=pen, antialias=len(x) < _MOST_SMOOTH_POINTS, connect="finite")
        if self.paper:
            curve.setSegmentedLineMode("off")  # One path, not a mark for each piece.
        self.plot.addItem(curve)
        if marker:
            self.dots(*marked_points(x, y), colour, marker, MARKER_PIXELS)

    def hourly(self, values: Any, colour: QColor, name: str = "", dash: int = 0) -> None:
        """A level for each hour, centred on its number."""
        edges = np.arange(len(values) + 1) + 0.5
        self.line(np.repeat(edges, 2)[1:-1], np.repeat(np.asarray(values, dtype=float), 2), colour, name, dash)

    def dots(self, x: Any, y: Any, colour: QColor, symbol: str = "o", size: int = 8) -> None:
        self.plot.addItem(pg.ScatterPlotItem(x, y, symbol=symbol, size=size, brush=colour, pen=None, antialias=True))

    def bars(self, x: Any, low: Any, high: Any, fill: QColor, width: float = 0.85) -> None:
        self.plot.addItem(pg.BarGraphItem(x=x, y0=low, y1=high, width=width, pen=pg.mkPen(None), brush=fill))

    def level(self, value: float, name: str) -> None:
        if self.paper:  # A hairline, as no curve is.
            pen = pg.mkPen(self.ink, width=0.6)
            self._keys.append(Key(name, self.ink, "", pen))
        else:
            pen, _ = self._keyed_pen(self.ink, name, dash=1, width=1.5)
        self.plot.addItem(pg.InfiniteLine(value, angle=0, pen=pen))

    def nearest(self, points: Any, x: float, y: float) -> Nearest:
        """The row of points that is closest on screen, and its distance in pixels."""
        distances = np.hypot(*((np.asarray(points) - (x, y)) / self.plot.vb.viewPixelSize()).T)
        return Nearest(int(distances.argmin()), float(distances.min()))

    def _show_readout(self, position: QPointF) -> None:
        point = self.plot.vb.mapSceneToView(position)
        inside = self.plot.vb.sceneBoundingRect().contains(position)
        text = self._describe(point.x(), point.y()) if self._describe and inside else ""
        self.readout.setVisible(bool(text))
        self.readout.setText(text)
        self.readout.adjustSize()
        at, size = self._view.mapTo(self, self._view.mapFromScene(position)), self.readout.size()
        left = at.x() + 14 if at.x() + 14 + size.width() < self.width() else at.x() - 14 - size.width()
        self.readout.move(max(left, 0), max(min(at.y() + 14, self.height() - size.height()), 0))
        self.readout.raise_()

    def _on_click(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            point = self.plot.vb.mapSceneToView(event.scenePos())
            self.clicked.emit(point.x(), point.y())

    def _keep_zoom(self) -> None:
        self._zoomed = True

    def reset_zoom(self) -> None:
        self.draw(self._fill)

    def figure(self, width_mm: float) -> Figure:
        """The range in view, drawn anew for paper."""
        geometry, seen = self.plot.geometry(), self.plot.vb.viewRange()
        self.paper = paper = Paper(width_mm, self.font(), self.figure_names)
        try:
            self.plot.setGeometry(QRectF(QPointF(), paper.size))
            self._redraw()
            for _ in range(_LAYOUT_PASSES):
                self.plot.layout.activate()
                self.plot.scene().prepareForPaint()
                figure = paper.record(self.plot, self.title.text(), self._keys)
            return figure
        finally:
            self.paper = None
            self.plot.setGeometry(geometry)
            self.plot.layout.activate()
            if self._zoomed:
                self.plot.setRange(xRange=seen[0], yRange=seen[1], padding=0)
            self._redraw()

    def save_figure(self, path: Path, width_mm: float = COLUMN_WIDTHS["One column"]) -> None:
        """As PDF, SVG or PNG, by the name's ending."""
        save_figure(self.figure(width_mm), path)

    def copy(self) -> None:
        QApplication.clipboard().setImage(as_image(self.figure(last_width())))

    def save(self) -> None:
        dialog = FigureDialog(self, self.figure, self.figure_names)
        dialog.exec()
        dialog.deleteLater()
