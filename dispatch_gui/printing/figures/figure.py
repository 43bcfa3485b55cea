"""A figure's marks, and its size on paper."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontInfo, QPainter

from dispatch_gui.model import InputError
from dispatch_gui.printing.figures.recording import Mark, Text

MM_PER_INCH = 25.4
COLUMN_WIDTHS = {"One column": 85, "Two columns": 180}  # Millimetres.
NARROWEST_MM, WIDEST_MM = 60, 400
_TYPE_MM = 8 * MM_PER_INCH / 72  # Eight points.
_LEAST_HEIGHT_MM, _HEIGHT_SHARE = 30, 0.33  # A wide plot is flatter than a narrow one.
_MARGIN = 2  # Pixels.


def plot_size(width_mm: float, font: QFont) -> QSizeF:
    """The pixels of a plot whose type, in that font, comes out at eight points."""
    if not NARROWEST_MM <= width_mm <= WIDEST_MM:
        raise InputError(f"A figure must be {NARROWEST_MM} to {WIDEST_MM} mm wide, not {width_mm:g}.")
    pixels = QFontInfo(font).pixelSize() / _TYPE_MM
    return QSizeF(round(pixels * width_mm) - 2 * _MARGIN, round(pixels * (_LEAST_HEIGHT_MM + _HEIGHT_SHARE * width_mm)))


class Figure:
    def __init__(self, title: str, marks: Sequence[Mark], area: QRectF, width_mm: float, names: Sequence[str]) -> None:
        """The area grows to hold any text that juts out of it. The names are those that an author may change."""
        self.title, self.marks, self.names = title, marks, names
        self.texts = [mark for mark in marks if isinstance(mark, Text)]
        for text in self.texts:
            area = area.united(text.bounds)
        self.area = area.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
        self.millimetres = QSizeF(width_mm, width_mm * self.area.height() / self.area.width())

    def dots(self, per_inch: float) -> QSizeF:
        return self.millimetres * (per_inch / MM_PER_INCH)

    def paint(self, painter: QPainter, per_inch: float) -> None:
        scale = self.dots(per_inch).width() / self.area.width()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.scale(scale, scale)
        painter.translate(-self.area.topLeft())
        painter.fillRect(self.area, Qt.GlobalColor.white)
        for mark in self.marks:
            painter.save()
            mark.paint(painter)
            painter.restore()
