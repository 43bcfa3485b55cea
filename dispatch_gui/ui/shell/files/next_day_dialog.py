"""The dialog of Next day: the state that is carried over, and the files that give the new day's series."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QFormLayout, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from dispatch_gui.files.days import (
    Carried,
    Link,
    Links,
    NextDay,
    carried_over,
    like_known,
    links_of,
    next_day,
    with_links,
    with_new_files,
)
from dispatch_gui.files.importing import LacksDates, Mapping, Remembered
from dispatch_gui.model import Case, InputError
from dispatch_gui.ui.importing import Findings, Review, proposal_of_chosen, read, remembered_answers, without_options
from dispatch_gui.ui.shell.files.additions import reviewed
from dispatch_gui.ui.shell.files.next_day_words import day_title, file_cells, state_lines
from dispatch_gui.ui.shell.files.reading import read_whole
from dispatch_gui.ui.shell.manual import Topic, offer_help
from dispatch_gui.ui.state import Job, Jobs, Workspace
from dispatch_gui.ui.widgets import (
    STRETCH,
    Banner,
    Placeholder,
    Tone,
    button,
    column,
    dialogs,
    label,
    named,
    plain_tooltip,
    row,
    shortened,
)

_COLUMNS = ("File", "Gives", "Covers", "Status")
_SIZE, _LEAST_LIST_HEIGHT = QSize(820, 480), 100
_CELL_PADDING = QSize(28, 10)
_MOST_LINES = 5


def _recognised(paths: Sequence[Path], case: Case, links: Links, remembered: Remembered) -> list[Link | Findings]:
    """A file like a remembered one is read in the same way. The others are read together, as if they were added."""
    known = {path: like_known(path, links) for path in paths}
    found: list[Link | Findings] = [link for each in known.values() for link in each]
    if sources := [read_whole(path) for path in paths if not known[path]]:
        review = Review.of(sources[0], proposal_of_chosen(case, sources, Mapping()), case).filled_in(remembered)
        found.append(read(replace(review, keeps_span=True)))
    return found


class NextDayDialog(QDialog):
    """After it is accepted, `day` holds the new case."""

    def __init__(self, parent: QWidget, carried: Carried, links: Links, run: str, jobs: Jobs) -> None:
        super().__init__(parent)
        self.setWindowTitle("Next day")
        self.setAcceptDrops(True)
        self._carried, self._links, self._known, self._jobs = carried, links, links, jobs
        self._job: Job | None = None
        self.day: NextDay | None = None  # None while the files are read.
        self.review_button = button("Re&view…", self._review)
        self.files, self.message, self._state = named(QTreeWidget(), "Files"), Banner(self.review_button), QFormLayout()
        self._list = Placeholder("Drop the new forecasts here.", self.files)
        self.add_button = button("&Add files…", self._ask_for_files)
        self.remove_button = button("&Remove", self._remove, tip="Forgets the file. Its series are then repeated")
        self.solve_button = button("Open and &solve", self.accept, primary=True)
        self._lay_out(run)
        self.files.itemSelectionChanged.connect(lambda: self.remove_button.setEnabled(bool(self.files.selectedItems())))
        QShortcut(QKeySequence.StandardKey.Delete, self.files, self._remove)
        self._choices: list[str] = []  # Where several new files would fit.
        self._wait(jobs.start(lambda job: with_new_files(carried, links))).succeeded.connect(self._offer)

    def _lay_out(self, run: str) -> None:
        self.files.setHeaderLabels(_COLUMNS)
        self.files.setRootIsDecorated(False)
        header = self.files.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(_COLUMNS.index("Gives"), QHeaderView.ResizeMode.Stretch)
        self._list.setMinimumHeight(_LEAST_LIST_HEIGHT)
        self._state.setHorizontalSpacing(16)
        self.solve_button.setDefault(True)
        self.remove_button.setEnabled(False)
        self.message.hide()
        layout = column(
            label(day_title(self._carried.case), scale=1.3),
            label(f"It starts from the run '{run}'.", muted=True, wrap=True),
            self._state,
            row(label("Files", scale=1.0), STRETCH, self.add_button, self.remove_button),
            self._list,
            self.message,
            row(STRETCH, self.solve_button, button("Cancel", self.reject)),
            grows=self._list,
        )
        layout.setSpacing(10)
        self.setLayout(layout)
        self.resize(self.screen().availableSize().boundedTo(_SIZE))

    def _show_state(self, case: Case) -> None:
        while self._state.rowCount():
            self._state.removeRow(0)
        for name, text in state_lines(self._carried, case).items():
            caption = label(name, muted=True)
            caption.setAlignment(Qt.AlignmentFlag.AlignTop)
            self._state.addRow(caption, label(text, wrap=True))

    def _offer(self, found: tuple[Links, list[str]]) -> None:
        self._links, self._choices = found
        self._read()

    def _read(self) -> None:
        carried, links = self._carried, self._links
        self._wait(self._jobs.start(lambda job: next_day(carried, links))).succeeded.connect(self._show_day)

    def _wait(self, job: Job) -> Job:
        self.day, self._job = None, job
        for each in (self.solve_button, self.add_button, self._list):
            each.setEnabled(False)
        return job

    def _show_day(self, day: NextDay) -> None:
        self.day, self._job = day, None
        self._show_state(day.case)
        self.files.clear()
        for arrival in day.arrivals:
            item = QTreeWidgetItem(
                self.files, file_cells(arrival, all(arrival.link.paths != link.paths for link in self._known))
            )
            for place in range(len(_COLUMNS)):
                item.setSizeHint(place, self.fontMetrics().size(0, item.text(place)) + _CELL_PADDING)
            item.setToolTip(0, plain_tooltip("\n".join(map(str, arrival.link.paths))))
            item.setToolTip(1, plain_tooltip("\n".join(arrival.gives)))
            if arrival.error:
                self.files.setCurrentItem(item)
        self._list.set_filled(bool(day.arrivals))
        self._list.setEnabled(True)
        self.add_button.setEnabled(True)
        self.solve_button.setEnabled(not day.errors)
        default = self.add_button if day.errors else self.solve_button
        default.setDefault(True)
        default.setFocus()
        self.review_button.setVisible(any(arrival.can_be_reviewed for arrival in day.arrivals))
        if day.errors:
            self._say("Drop another file here, or remove this one", day.errors, Tone.BAD)
        elif self._choices:
            self._say("Check the files", [*self._choices, *day.doubts], Tone.WARNING)
        elif day.doubts:
            self._say("This will stand beside the result", day.doubts, Tone.WARNING)
        else:
            self.message.hide()

    def _say(self, heading: str, lines: Sequence[str], tone: Tone) -> None:
        lines = [without_options(line) for line in lines]
        self.message.say(heading, shortened(lines, _MOST_LINES), tone)
        self.message.setToolTip(plain_tooltip("\n".join(lines)) if len(lines) > _MOST_LINES else "")

    def _ask_for_files(self) -> None:
        self.add(dialogs.ask_open_paths(self, "Add the new day's files", dialogs.SPREADSHEETS))

    def _review(self) -> None:
        if self.day:
            self.add(next(each.link.paths for each in self.day.arrivals if each.can_be_reviewed), afresh=True)

    def add(self, paths: Sequence[Path], afresh: bool = False) -> None:
        if not paths or self._job:
            return
        case, known, remembered = self._carried.case, (*self._known, *self._links), remembered_answers()

        def work(job: Job) -> list[Link | Findings] | InputError:
            try:
                return _recognised(paths, case, () if afresh else known, remembered)
            except InputError as error:
                return error

        self._wait(self._jobs.start(work)).succeeded.connect(self._take)

    def _take(self, outcome: list[Link | Findings] | InputError) -> None:
        if not self.isVisible():
            return
        if isinstance(outcome, InputError):
            dialogs.show_error(self, without_options(str(outcome)))
        else:
            new = [link for each in outcome for link in ([each] if isinstance(each, Link) else self._links_of(each))]
            self._links = with_links(self._links, new)
            self._choices = []
        self._read()

    def _links_of(self, found: Findings) -> Links:
        """No review mends wrong dates, so such a file is listed with its error."""
        if not (accepted := found if isinstance(found.error, LacksDates) else reviewed(self, found, self._jobs)):
            return ()
        review, case = accepted.review, accepted.outcome.case if accepted.outcome else self._carried.case
        return tuple(link.unread() for link in links_of(review.files, review.mapping, case, is_import=False))

    def _remove(self) -> None:
        if self.day and (items := self.files.selectedItems()):
            gone = self.day.arrivals[self.files.indexOfTopLevelItem(items[0])].link
            self._links = tuple(link for link in self._links if link is not gone)
            self._choices = []
            self._read()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.add([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])


def ask_for_next_day(window: QWidget, workspace: Workspace) -> NextDay | None:
    document, runs = workspace.document, workspace.runs
    with dialogs.reporting(window):
        if not ((run := runs.current) and run.result and runs.is_of_open_case(run)):
            raise InputError(
                "The next day starts from a finished run of this case. Solve it, or select one of its runs."
            )
        carried = carried_over(document.case, run.result, document.home.stem if document.home else "", document.links)
        dialog = NextDayDialog(window, carried, document.links, run.name, workspace.jobs)
        offer_help(dialog, Topic("operating", "Go on to the next day"))
        day = dialog.day if dialog.exec() else None
        dialog.deleteLater()
        return day
    return None
