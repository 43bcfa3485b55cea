"""How a chart differs on paper: black on white, with lines that can be told apart without colour."""

from collections.abc import Mapping
from itertools import count
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPalette, QPen, QTransform

from dispatch_gui.model import Floats
from dispatch_gui.printing.figures import Figure, Key, Recording, paint_legend, plot_size

MARKER_PIXELS = 6
_PATTERNS = ((), (4, 2), (1, 1.5), (5, 1.5, 1, 1.5), (9, 2.5), (4, 1.2, 1, 1.2, 1, 1.2))  # The first four as on screen.
_MARKERS = ("s", "t1", "d", "t", "x", "star", "o")
_MARKERS_A_LINE = 7
_WIDEST_LINE = 1.6  # Pixels, which are two thirds of a point.
_OVERHANG = 500  # Pixels around the plot in which its labels are looked for.


class Stroke(NamedTuple):
    pen: QPen
    marker: str

    def key(self, name: str) -> Key:
        shape: QPainterPath | None = pg.graphicsItems.ScatterPlotItem.Symbols.get(self.marker)
        marker = None if shape is None else QTransform.fromScale(MARKER_PIXELS, MARKER_PIXELS).map(shape)
        return Key(name, self.pen.color(), "", self.pen, marker)


def marked_points(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A few of a line's points, evenly spread."""
    known = np.isfinite(x) & np.isfinite(y)
    x, y = x[known], y[known]
    if len(x) > _MARKERS_A_LINE:
        places = np.abs(x[:, None] - np.linspace(x.min(), x.max(), _MARKERS_A_LINE)).argmin(axis=0)
        x, y = x[places], y[places]
    return x, y


class Paper:
    """Serves one drawing of one chart."""

    def __init__(self, width_mm: float, font: QFont, names: Mapping[str, str]) -> None:
        self._width_mm, self._font, self._names = width_mm, font, names
        self._named: dict[str, None] = {}
        self.size: QSizeF = plot_size(width_mm, font)
        self.palette = QPalette(QColor("white"), QColor("white"))
        for role, colour in (("Text", "black"), ("PlaceholderText", "#404040"), ("Base", "white"), ("Mid", "gray")):
            self.palette.setColor(QPalette.ColorRole[role], QColor(colour))
        self._taken: set[int] = set()

    def name(self, name: str) -> str:
        """What the author calls it."""
        self._named[name] = None
        return self._names.get(name, name)

    def stroke(self, colour: QColor, width: float, dash: int) -> Stroke:
        """The dashes asked for, unless another line has them. When the patterns run out, markers join them."""
        dash %= len(_PATTERNS)
        style = dash if dash not in self._taken else next(each for each in count() if each not in self._taken)
        self._taken.add(style)
        pen = pg.mkPen(colour, width=min(width, _WIDEST_LINE))
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        if pattern := _PATTERNS[style % len(_PATTERNS)]:
            pen.setDashPattern(pattern)
        return Stroke(pen, "" if style < len(_PATTERNS) else _MARKERS[style % len(_MARKERS)])

    def record(self, plot: pg.PlotItem, title: str, keys: list[Key]) -> Figure:
        """A caption takes the title's place, unless only the title says what the vertical axis shows."""
        scene, recording, area = plot.scene(), Recording(), QRectF(QPointF(), self.size)
        items = [item for item in scene.items() if isinstance(item, pg.GraphicsItem)]
        around, left = area.adjusted(-_OVERHANG, -_OVERHANG, _OVERHANG, _OVERHANG), plot.getAxis("left")
        with QPainter(recording) as painter:
            painter.setFont(self._font)
            for item in items:
                item.setExportMode(True, {"antialias": True})  # Or dots would be painted as pixels.
            try:
                scene.render(painter, around, around)
            finally:
                for item in items:
                    item.setExportMode(False)
            indent = min(plot.vb.x(), area.width() / 8)
            if left.isVisible() and not left.labelText:
                painter.setPen(Qt.GlobalColor.black)
                painter.drawText(QPointF(indent, -painter.fontMetrics().descent()), title)
            keys = [key._replace(name=self.name(key.name)) for key in keys]
            area.setBottom(paint_legend(painter, keys, QPointF(indent, area.bottom() + 2), area.width() - indent))
        return Figure(title, recording.marks, area, self._width_mm, [*self._named])
