import threading

import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QApplication

from dispatch_gui.ui.shell.window import Window
from dispatch_gui.ui.widgets import dialogs


class User:
    """Works the window with mouse and keys, and answers its dialogs from a script."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.answers, self.messages = qtbot, [], []
        for name in ("ask_open_path", "ask_save_path", "choose"):
            monkeypatch.setattr(dialogs, name, lambda *arguments: self.answers.pop(0))
        for name in ("show_error", "show_details"):
            monkeypatch.setattr(dialogs, name, lambda parent, *texts: self.messages.append("\n".join(texts)))
        self.windows = []
        self.window = self.new_window()

    def new_window(self):
        window = Window()
        self.windows.append(window)
        window.resize(1366, 700)
        with self.qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    def restart(self):
        assert self.window.close()
        return self.start_another()

    def start_another(self):
        self.window = self.new_window()
        self.window.start(None)
        self.wait()
        return self.window

    @property
    def case(self):
        return self.window.workspace.document.case

    def load(self, case):
        self.window.workspace.document.load(case)

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.window.workspace.jobs.busy, timeout=120_000)

    def click(self, widget):
        assert widget.isVisible()
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)

    def press(self, keys):
        self.qtbot.keySequence(QApplication.focusWidget(), keys)
        QApplication.processEvents()

    def select(self, view, row, column):
        index = view.model().index(row, column)
        view.scrollTo(index)
        view.setFocus()
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center())

    def type(self, text):
        for character in text:
            self.qtbot.keyClick(
                QApplication.focusWidget(), {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}.get(character, character)
            )
            QApplication.processEvents()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def solve(self):
        self.click(self.window.solver.solve_button)
        self.wait()
        return self.window.workspace.runs.current.result

    def heard(self):
        return self.messages.pop()


@pytest.fixture
def user(qtbot, monkeypatch):
    """Fails a test that leaves a message unread, or a thread or timer running after the window has closed."""
    user = User(qtbot, monkeypatch)
    yield user
    for window in user.windows:
        window.workspace.document.undo_stack.setClean()
        assert window.close()
        assert not any(timer.isActive() and not timer.isSingleShot() for timer in window.findChildren(QTimer))
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # Windows left alive slow each later test.
    assert user.messages == []
    assert not [
        thread for thread in threading.enumerate() if not thread.daemon and thread is not threading.main_thread()
    ]
