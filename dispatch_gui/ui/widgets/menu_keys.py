"""Keys that fields would take from the menus: those of Undo and Redo only while typing is not yet committed."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QWidget,
)

_COMMITTING = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def _line_of(widget: QObject | None) -> QLineEdit | None:
    if isinstance(widget, QAbstractSpinBox):
        return widget.findChild(QLineEdit)
    return widget if isinstance(widget, QLineEdit) else None


def _close_if_cell_editor(field: QObject) -> None:
    """Left open, it would write its old value back."""
    view = viewport.parent() if (viewport := field.parent()) else None
    if isinstance(view, QAbstractItemView) and isinstance(field, QWidget):
        view.closeEditor(field, QAbstractItemDelegate.EndEditHint.NoHint)


class MenuKeys(QObject):
    def __init__(self, window: QWidget, undoing: Sequence[QKeySequence], always: Sequence[QKeySequence]) -> None:
        super().__init__(window)
        self._undoing, self._always = undoing, always
        self._committed = ""  # The focused field's text.
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)

    def _follow_focus(self, _: QWidget | None, focused: QWidget | None) -> None:
        if focused and (line := _line_of(focused)) and focused.window() is self.parent():
            self._committed = line.text()
            focused.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or (line := _line_of(watched)) is None:
            return False
        if event.key() in _COMMITTING or not line.isModified():
            self._committed = line.text()
        keys = QKeySequence(event.keyCombination())
        undoes = keys in self._undoing and line.text() == self._committed
        if not undoes and keys not in self._always:
            return False
        if undoes and event.type() == QEvent.Type.ShortcutOverride:
            _close_if_cell_editor(watched)
        event.ignore()
        return True
