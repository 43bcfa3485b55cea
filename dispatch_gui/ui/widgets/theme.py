"""Light and dark colours, and icons that follow them."""

from enum import Enum

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from dispatch_gui import about
from dispatch_gui.ui.widgets.wheel import guard_against_wheel

THEMES = ("System", "Light", "Dark")
_Role = QPalette.ColorRole
_COLOURS = {  # Light, dark.
    _Role.Window: ("#f3f4f6", "#393d44"),
    _Role.Base: ("#ffffff", "#1a1c20"),
    _Role.AlternateBase: ("#f6f8fa", "#25282d"),
    _Role.WindowText: ("#1c1f23", "#e4e6ea"),
    _Role.Text: ("#1c1f23", "#e4e6ea"),
    _Role.ButtonText: ("#1c1f23", "#e4e6ea"),
    _Role.PlaceholderText: ("#676e78", "#aab1bb"),
    _Role.Highlight: ("#1769aa", "#2f7fc4"),
    _Role.HighlightedText: ("#ffffff", "#ffffff"),
    _Role.Link: ("#1769aa", "#7cb9f0"),
}
PRIMARY_BUTTON = """
QAbstractButton { background: #1769aa; color: white; font-weight: bold; border: 2px solid #1769aa;
                  border-radius: 4px; padding: 4px 14px; }
QAbstractButton:hover { background: #1f7cc6; }
QAbstractButton:focus { border-color: #8cc4f2; }
QAbstractButton:disabled { background: #8a929c; border-color: #8a929c; }
"""


class Tone(Enum):
    """Backgrounds that ordinary text is legible on: light, dark."""

    NEUTRAL = ("#e4edf7", "#24405c")
    GOOD = ("#dcf2e3", "#1f4230")
    WARNING = ("#fff1c7", "#544416")
    BAD = ("#fcdcd9", "#5e2a28")

    @property
    def colour(self) -> QColor:
        return QColor(self.value[is_dark()])


def is_dark() -> bool:
    return QApplication.palette().color(_Role.Window).lightness() < 128


def apply_theme(name: str) -> None:
    guard_against_wheel()
    hints = QApplication.styleHints()
    hints.setColorScheme({"Light": Qt.ColorScheme.Light, "Dark": Qt.ColorScheme.Dark}.get(name, Qt.ColorScheme.Unknown))
    dark = name == "Dark" or (name != "Light" and hints.colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor("#4b5059" if dark else "#f3f4f6"), QColor(_COLOURS[_Role.Window][dark]))
    for role, colours in _COLOURS.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#8b929c" if dark else "#969ca5"))
    QApplication.setPalette(palette)


def icon(name: str) -> QIcon:
    drawing = (about.RESOURCES / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    result = QIcon()
    for mode, group in (
        (QIcon.Mode.Normal, QPalette.ColorGroup.Active),
        (QIcon.Mode.Disabled, QPalette.ColorGroup.Disabled),
    ):
        ink = QApplication.palette().color(group, _Role.Text).name()
        picture = QPixmap(72, 72)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            QSvgRenderer(QByteArray(drawing.replace("currentColor", ink).encode())).render(painter)
        result.addPixmap(picture, mode)
    return result
