"""Pages on paper and in PDF."""

import sys
from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QMarginsF, QRectF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from dispatch_gui import about
from dispatch_gui.model import InputError
from dispatch_gui.printing.marks import Page, paint_page


def start_without_window() -> None:
    """Fonts need an application, but no display. On Windows the offscreen platform has no fonts."""
    if QApplication.instance() is None:
        QApplication([about.NAME] if sys.platform == "win32" else [about.NAME, "-platform", "offscreen"])


def print_pages(pages: Sequence[Page], device: QPagedPaintDevice) -> None:
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("The printer did not take the pages. Check it, or save them as PDF.")
    try:
        for number, page in enumerate(pages):
            if number:
                device.newPage()
            paint_page(painter, page, QRectF(0, 0, device.width(), device.height()))
    finally:
        painter.end()


def as_pdf(pages: Sequence[Page], title: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(about.NAME)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    print_pages(pages, writer)
    return bytes(buffer.data().data())
