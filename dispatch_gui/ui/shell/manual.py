"""The manual, shown from the files that ship with the product."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from dispatch_gui import about
from dispatch_gui.ui.widgets import named, row

PAGES = (
    "walkthrough",
    "editing",
    "formats",
    "importing",
    "series",
    "other-programs",
    "model",
    "results",
    "what-if",
    "studies",
    "network",
    "infeasible",
    "methods",
    "papers",
    "rolling",
    "interfaces",
    "benchmarks",
    "building",
    "code",
)
_PICTURE_WIDTH = 740


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture, ratio = QImage(str(about.DOCS / "images" / QUrl(name).fileName())), self.devicePixelRatioF()
        picture = picture.scaledToWidth(
            min(picture.width(), int(_PICTURE_WIDTH * ratio)), Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(max(picture.width() / _PICTURE_WIDTH, 1.0))
        return picture


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{about.NAME} manual")
        self.contents, self.page = named(QListWidget(), "Contents"), _Browser(openExternalLinks=True)
        self.contents.setFixedWidth(210)
        self.contents.setSpacing(2)
        self.page.document().setDocumentMargin(14)
        for name in PAGES:
            self.contents.addItem((about.DOCS / f"{name}.md").read_text(encoding="utf-8").split("\n")[0].lstrip("# "))
        self.contents.currentRowChanged.connect(self._open)
        self.page.sourceChanged.connect(self._follow)
        self.contents.setCurrentRow(0)
        self.setLayout(row(self.contents, self.page))
        self.resize(1040, 660)

    def _open(self, index: int) -> None:
        if self.page.source().fileName() != f"{PAGES[index]}.md":
            self.page.setSource(QUrl.fromLocalFile(about.DOCS / f"{PAGES[index]}.md"))

    def _follow(self, source: QUrl) -> None:
        if (name := source.fileName().removesuffix(".md")) in PAGES:
            self.contents.setCurrentRow(PAGES.index(name))
        for frame in self.page.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(4)
                style.setBottomMargin(10)
                frame.setFormat(style)
