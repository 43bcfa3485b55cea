"""Small widgets that several pages use."""

import html
import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from dispatch_gui.files.numbers import exact_text, to_number
from dispatch_gui.model.case import Unreadable
from dispatch_gui.model.errors import InputError
from dispatch_gui.ui.theme import PRIMARY_BUTTON, Tone

STRETCH = None
_Widget = TypeVar("_Widget", bound=QWidget)


def decimal_mark() -> str:
    return "," if QLocale.system().decimalPoint() == "," else "."


def typed_number(text: str, decimal: str = "") -> float | None:
    """None for a blank. Either decimal mark will do; 1,250 is unreadable unless commas are known to be decimal."""
    if not text.strip():
        return None
    value = to_number(text, decimal or ("." if "," not in text else "," if decimal_mark() == "," else ""))
    return value if value is not None and math.isfinite(value) else Unreadable(text.strip())


def plain_tooltip(text: str) -> str:
    """Tooltips guess at markup, so the user's text must be escaped."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def _fill(layout: QBoxLayout, items: Sequence[QWidget | QLayout | None]) -> None:
    for item in items:
        if item is STRETCH:
            layout.addStretch()
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)


def row(*items: QWidget | QLayout | None) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, items)
    return layout


def column(*items: QWidget | QLayout | None, grows: QWidget | None = None) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items)
    if grows:
        layout.setStretchFactor(grows, 1)
    return layout


def boxed(layout: QLayout, margin: int = 0) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    return widget


def splitter(name: str, parts: dict[QWidget, int], vertical: bool = False) -> QSplitter:
    """Parts with their shares. The name is what the layout is remembered under."""
    split = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    split.setObjectName(name)
    split.setChildrenCollapsible(False)
    for part in parts:
        split.addWidget(part)
    split.setSizes([1000 * share for share in parts.values()])
    return split


def scrolling(content: QWidget) -> QScrollArea:
    """Scrolls only on a screen that is too small for the content's least size."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(splitter("", {content: 1}))  # Under a plain layout, wrapped labels would claim their full height.
    return area


def button(text: str, on_click: Callable[[], object], primary: bool = False, tip: str = "") -> QPushButton:
    pressed = QPushButton(text)
    pressed.setAutoDefault(False)
    pressed.setMinimumWidth(pressed.fontMetrics().horizontalAdvance(text) + (44 if primary else 18))
    pressed.setToolTip(tip)
    pressed.clicked.connect(lambda: on_click())
    if primary:
        pressed.setStyleSheet(PRIMARY_BUTTON)
    return pressed


def label(text: str = "", wrap: bool = False, muted: bool = False, scale: float = 0.0) -> QLabel:
    """Plain text. With a scale it is a heading."""
    shown = QLabel(text)
    shown.setTextFormat(Qt.TextFormat.PlainText)
    shown.setWordWrap(wrap)
    if muted:
        shown.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if scale:
        font = shown.font()
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() * scale)
        shown.setFont(font)
    return shown


def named(widget: _Widget, name: str) -> _Widget:
    """For screen readers, where no label stands beside the widget."""
    widget.setAccessibleName(name)
    return widget


def tick_box(text: str, tip: str) -> QCheckBox:
    box = QCheckBox(text)
    box.setToolTip(plain_tooltip(tip))
    return box


def labelled(text: str, field: QWidget) -> tuple[QLabel, QWidget]:
    name = label(text)
    name.setBuddy(field)
    return name, field


def progress_bar() -> QProgressBar:
    bar = QProgressBar()
    bar.setTextVisible(False)
    bar.setFixedHeight(8)
    bar.setMinimumWidth(30)
    bar.setValue(0)
    return bar


class NumberEdit(QLineEdit):
    def __init__(self, name: str, default: float | None = None, blank: str = "", tip: str = "") -> None:
        super().__init__("" if default is None else exact_text(default))
        self.setAccessibleName(name)
        self.setPlaceholderText(blank)
        self.setToolTip(plain_tooltip(tip))

    def value(self) -> float | None:
        value = typed_number(self.text())
        if isinstance(value, Unreadable):
            raise InputError(
                f"{self.accessibleName()}: '{value.text}' is not a number. Leave out thousands separators."
            )
        return value

    def whole(self) -> int | None:
        value = self.value()
        if value is not None and value % 1:
            raise InputError(f"{self.accessibleName()} must be a whole number, not {value:g}.")
        return None if value is None else int(value)


class Banner(QWidget):
    """A tinted strip with a heading, a text, and room for buttons."""

    def __init__(self, *extras: QWidget, scale: float = 1.0) -> None:
        super().__init__()
        self.heading, self.text = label(wrap=True, scale=scale), label(wrap=True)
        for part in (self.heading, self.text):
            part.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._tone = Tone.NEUTRAL
        words = column(self.heading, self.text)
        words.setSpacing(2)
        layout = row(words, *extras)
        layout.setStretch(0, 1)
        layout.setContentsMargins(10, 6, 10, 6)
        self.setLayout(layout)

    def say(self, heading: str, text: str = "", tone: Tone = Tone.NEUTRAL) -> None:
        for part, words in ((self.heading, heading), (self.text, text)):
            part.setText(words)
            part.setVisible(bool(words))
        self._tone = tone
        self.show()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self._tone.colour)
            painter.drawRoundedRect(self.rect(), 4, 4)


def shortened(lines: Sequence[str], most: int = 6) -> str:
    rest = [f"… and {len(lines) - most:,} more."] if len(lines) > most else []
    return "\n".join([*(line if len(line) < 400 else f"{line[:400]}…" for line in lines[:most]), *rest])


class Placeholder(QStackedWidget):
    """Shows advice on what to do next until there is content."""

    def __init__(self, advice: str, content: QWidget) -> None:
        super().__init__()
        self._advice = label(advice, wrap=True, muted=True)
        self._advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._advice.setMargin(24)
        self.addWidget(self._advice)
        self.addWidget(content)

    def set_filled(self, filled: bool, advice: str = "") -> None:
        self.setCurrentIndex(int(filled))
        if advice:
            self._advice.setText(advice)
