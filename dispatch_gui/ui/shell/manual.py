"""The manual, shown from the files that ship with the product."""

from typing import Any, NamedTuple

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QTextEdit, QWidget

from dispatch_gui import about
from dispatch_gui.ui.widgets import Tone, boxed, column, label, named, row

_TASK_PAGES = ("importing", "plants", "results", "operating", "studies", "research")
_REFERENCE_PAGES = (
    "window",
    "import-rules",
    "other-programs",
    "formats",
    "model",
    "quantities",
    "methods",
    "interfaces",
)
PAGES = ("first-case", "walkthrough", *_TASK_PAGES, *_REFERENCE_PAGES, "benchmarks", "building", "code")
_PICTURE_WIDTH = 740


class Topic(NamedTuple):
    page: str
    heading: str = ""


def _score(page: str, text: str, words: list[str]) -> tuple[int, ...]:
    """Of pages that match equally well, one on how to do something comes before one for reference."""
    headings = [line for line in text.splitlines() if line.startswith("#")]
    is_headed = any(all(word in heading for word in words) for heading in headings)
    phrases = " ".join(text.split()).count(" ".join(words))
    return is_headed, phrases > 0, page in _TASK_PAGES, phrases, sum(map(text.count, words))


class _Browser(QTextBrowser):
    def go_to(self, place: QTextCursor) -> None:
        """Puts it near the top, so that what follows can be read."""
        self.setTextCursor(place)
        bar = self.verticalScrollBar()
        bar.setValue(bar.value() + self.cursorRect().top() - 3 * self.fontMetrics().lineSpacing())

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
        self.search = named(QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True), "Search")
        self.found = label(muted=True, wrap=True)
        self._texts = [(about.DOCS / f"{name}.md").read_text(encoding="utf-8") for name in PAGES]
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.setSpacing(2)
        self.page.document().setDocumentMargin(14)
        self.contents.addItems([text.partition("\n")[0].lstrip("# ") for text in self._texts])
        self.contents.currentRowChanged.connect(self._open)
        self.page.sourceChanged.connect(self._follow)
        self.contents.setCurrentRow(0)
        self.search.textChanged.connect(self._search)
        self.search.returnPressed.connect(self._show_next_match)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        side = boxed(column(self.search, self.contents, self.found))
        side.setFixedWidth(230)
        self.setLayout(row(side, self.page))
        self.resize(self.screen().availableSize().boundedTo(QSize(1060, 700)) - QSize(0, 40))

    def show_topic(self, topic: Topic) -> None:
        self.search.clear()
        self.contents.setCurrentRow(PAGES.index(topic.page))
        self.show()
        self.raise_()
        self.activateWindow()
        self.search.setFocus()
        headings = (each for each in self._matches(topic.heading) if each.blockFormat().headingLevel())
        place = next(headings, QTextCursor(self.page.document()))
        place.movePosition(QTextCursor.MoveOperation.StartOfBlock)
        self.page.go_to(place)

    def _search(self) -> None:
        """Lists the pages that hold every word, and opens the one that matches best."""
        words = self.search.text().lower().split()
        scores = {
            index: _score(PAGES[index], text, words)
            for index, text in enumerate(map(str.lower, self._texts))
            if all(word in text for word in words)
        }
        for index in range(len(PAGES)):
            self.contents.setRowHidden(index, index not in scores)
        outcome = "Enter goes to the next match." if scores else "No page has these words."
        self.found.setText(outcome if words else "")
        if words and scores:
            self.contents.setCurrentRow(max(scores, key=scores.__getitem__))
        self._mark_matches()

    def _matches(self, text: str) -> list[QTextCursor]:
        found, document = [], self.page.document()
        cursor = document.find(text)
        while not cursor.isNull():
            found.append(cursor)
            cursor = document.find(text, cursor)
        return found

    def _mark_matches(self) -> None:
        words = self.search.text().split()
        matches = self._matches(" ".join(words)) or sorted(each for word in words for each in self._matches(word))
        marks = [QTextEdit.ExtraSelection() for _ in matches]
        for mark, match in zip(marks, matches, strict=True):
            mark.cursor = match
            mark.format.setBackground(Tone.WARNING.colour)
        self.page.setExtraSelections(marks)
        if matches:
            self.page.go_to(next((each for each in matches if each.blockFormat().headingLevel()), matches[0]))

    def _show_next_match(self) -> None:
        """After a page's last match comes the next page's first."""
        position, current = self.page.textCursor().position(), self.contents.currentRow()
        marks = self.page.extraSelections()
        listed = [index for index in range(len(PAGES)) if not self.contents.isRowHidden(index)]
        if later := [mark.cursor for mark in marks if mark.cursor.position() > position]:
            self.page.go_to(later[0])
        elif listed and self.search.text().strip():
            self.contents.setCurrentRow(next((index for index in listed if index > current), listed[0]))
            self._mark_matches()
            if marks := self.page.extraSelections():
                self.page.go_to(marks[0].cursor)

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
        self._mark_matches()


def offer_help(dialog: QDialog, topic: Topic) -> None:
    """F1 for a modal dialog, which shuts out the window's own manual."""
    QShortcut(QKeySequence("F1"), dialog).activated.connect(
        lambda: (dialog.findChild(Manual) or Manual(dialog)).show_topic(topic)
    )
