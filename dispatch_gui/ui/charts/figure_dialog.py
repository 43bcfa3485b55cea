"""Asks for a figure's width and its labels, and shows it as it will be saved."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLabel, QLineEdit, QSpinBox, QWidget

from dispatch_gui.printing.figures import COLUMN_WIDTHS, FORMATS, NARROWEST_MM, WIDEST_MM, Figure, as_image, save_figure
from dispatch_gui.ui.widgets import STRETCH, boxed, column, dialogs, label, labelled, named, row, scrolling

_PREFERENCE = "figures/width"
_PREVIEW, _MOST_PREVIEW_DPI = QSize(640, 400), 140
_NAMES_WIDTH = 210
_SETTLE_MS = 150


def last_width() -> int:
    width = int(str(dialogs.preferences().value(_PREFERENCE, COLUMN_WIDTHS["One column"], int)))
    return min(max(width, NARROWEST_MM), WIDEST_MM)


class FigureDialog(QDialog):
    def __init__(self, parent: QWidget, figure_at: Callable[[float], Figure], names: dict[str, str]) -> None:
        """`figure_at` draws with `names`, which the dialog edits."""
        super().__init__(parent)
        self.setWindowTitle("Save figure")
        self._figure_at, self._names = figure_at, names
        self.preset = QComboBox(placeholderText="Other")
        for name, width in COLUMN_WIDTHS.items():
            self.preset.addItem(name, width)
        self.millimetres = QSpinBox(minimum=NARROWEST_MM, maximum=WIDEST_MM, value=last_width(), suffix=" mm")
        named(self.millimetres, "Width in millimetres")
        self.preview = named(QLabel(alignment=Qt.AlignmentFlag.AlignCenter), "Preview")
        self.preview.setFixedSize(_PREVIEW)
        self._size = label(muted=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Save | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.save)
        buttons.rejected.connect(self.reject)
        widths = row(*labelled("&Width:", self.preset), self.millimetres, STRETCH, self._size)
        self.legend = {name: self._name_field(name) for name in figure_at(last_width()).names}
        fields = scrolling(boxed(column(label("Axes and legend"), *self.legend.values(), STRETCH)))
        fields.setFixedWidth(_NAMES_WIDTH)
        self.setLayout(column(widths, row(self.preview, fields), buttons))
        if not self.legend:
            fields.hide()
        self._settling = QTimer(self, interval=_SETTLE_MS, singleShot=True)
        self._settling.timeout.connect(self._show)
        self.preset.activated.connect(lambda: self.millimetres.setValue(self.preset.currentData()))
        self.millimetres.valueChanged.connect(lambda: self._settling.start())
        self._show()

    def _name_field(self, name: str) -> QLineEdit:
        field = named(QLineEdit(self._names.get(name, name), placeholderText=name, cursorPosition=0), f"Name of {name}")
        field.textChanged.connect(lambda text: self._rename(name, text))
        return field

    def _rename(self, name: str, text: str) -> None:
        self._names[name] = text.strip() or name
        self._settling.start()

    def _show(self) -> None:
        self.preset.setCurrentIndex(self.preset.findData(self.millimetres.value()))
        figure, ratio = self._figure_at(self.millimetres.value()), self.devicePixelRatioF()
        inches = figure.dots(1)
        per_inch = min(_PREVIEW.width() / inches.width(), _PREVIEW.height() / inches.height(), _MOST_PREVIEW_DPI)
        picture = QPixmap.fromImage(as_image(figure, per_inch * ratio))
        picture.setDevicePixelRatio(ratio)
        self.preview.setPixmap(picture)
        self._size.setText(f"{figure.millimetres.height():.0f} mm high. Saves as PDF, SVG or PNG.")

    def save(self) -> None:
        """The dialog stays open if the file is not written."""
        figure = self._figure_at(self.millimetres.value())
        if path := dialogs.ask_save_path(self, "Save the figure", FORMATS, figure.title):
            with dialogs.reporting(self):
                save_figure(figure, path)
                dialogs.preferences().setValue(_PREFERENCE, self.millimetres.value())
                self.accept()
