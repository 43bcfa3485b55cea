"""What happens on an unexpected error: the work is put aside, the log is written, and the details are shown."""

import faulthandler
import platform
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QWidget

from dispatch_gui import about
from dispatch_gui.model import InputError
from dispatch_gui.ui.widgets import dialogs

_LONGEST_LOG = 2**20


def log_path() -> Path:
    return about.data_folder() / "errors.log"


def write_log(details: str) -> None:
    with suppress(OSError):
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        too_long = path.exists() and path.stat().st_size > _LONGEST_LOG
        with path.open("w" if too_long else "a", encoding="utf-8", errors="replace") as log:
            log.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {details}\n")


def report(parent: QWidget | None, error: BaseException) -> None:
    if isinstance(error, InputError):
        dialogs.show_error(parent, str(error))
        return
    details = f"{about.NAME} {about.VERSION} on {platform.platform()}\n{''.join(traceback.format_exception(error))}"
    write_log(details)
    message = (
        f"An unexpected error occurred: {error!r:.300}\n\nYour case is unharmed. The details are also in {log_path()}."
    )
    dialogs.show_details(parent, message, details)


def install(parent: QWidget, keep_work: Callable[[], None]) -> None:
    showing = False

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        nonlocal showing
        if showing:  # An error while painting would otherwise open dialogs without end.
            return
        showing = True
        try:
            keep_work()
            report(parent, error)
        finally:
            showing = False

    sys.excepthook = hook
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        faulthandler.enable(log_path().open("a"))
