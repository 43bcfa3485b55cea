"""The main window. It only puts the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStyle, QTabWidget, QWidget

from dispatch_gui import about
from dispatch_gui.files import load_example
from dispatch_gui.model import Case, Place, counted
from dispatch_gui.studies import find_changes
from dispatch_gui.ui.analysis import AnalysisPage
from dispatch_gui.ui.grids import FindBar, GridView, SelectionSum, TableInUse
from dispatch_gui.ui.inputs import CaseDetails, ConstraintsPage, GeneratorsPage
from dispatch_gui.ui.replanning import ask_to_replan
from dispatch_gui.ui.results import ResultsPage, RunsPanel, SolverPanel
from dispatch_gui.ui.shell import crash
from dispatch_gui.ui.shell.files import FileCommands, LastCase
from dispatch_gui.ui.shell.manual import Topic, offer_help
from dispatch_gui.ui.shell.menus import Menus
from dispatch_gui.ui.shell.notices import Notices
from dispatch_gui.ui.shell.side_panel import SidePanel
from dispatch_gui.ui.shell.toolbar import Toolbar
from dispatch_gui.ui.state import RunEntry, Workspace
from dispatch_gui.ui.widgets import (
    Banner,
    Placeholder,
    Tone,
    boxed,
    button,
    column,
    dialogs,
    horizon_in_words,
    label,
    plain_tooltip,
    scrolling,
    shortened,
    theme,
)

FIRST_EXAMPLE = "day_u10_losses"
_SMALL_SCREEN_WIDTH = 1400
_SIDE_PANEL_WIDTH = 260


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        theme.apply_theme(str(dialogs.preferences().value("theme", theme.THEMES[0])))
        self.workspace = workspace = Workspace(load_example(FIRST_EXAMPLE), self)
        self.files = FileCommands(self, workspace, self.finish_editing)
        self._last_case = LastCase(workspace, self.files)
        self.kept_notice: Banner = Banner(button("Close", lambda: self.kept_notice.hide()))
        self.kept_notice.hide()
        self.solver, self.runs_panel = SolverPanel(workspace, self.solve), RunsPanel(workspace)
        self.generators = GeneratorsPage(workspace.document)
        self.constraints = ConstraintsPage(workspace.document, self.files.add_from_files)
        self.results, self.analysis = ResultsPage(workspace), AnalysisPage(workspace, self.solver)
        self.pages = QTabWidget(documentMode=True)
        self.notices = Notices(workspace.document, self.files, self.reveal_problem)
        for name, page in (
            ("Generators", self.generators),
            ("Constraints", self.constraints),
            ("Results", self.results),
            ("Analysis", self.analysis),
        ):
            self.pages.addTab(page, name)
        above = (self.notices.welcome, self.notices.on_disk, self.notices.opened, self.kept_notice)
        self.table_in_use = TableInUse(self)
        self.find_bar, self.selection_sum = FindBar(self.table_in_use), SelectionSum(self.table_in_use)
        below = (self.find_bar, self.notices.problems)
        self._content = Placeholder("", scrolling(boxed(column(*above, self.pages, *below, grows=self.pages), 4)))
        self._content.set_filled(True)
        self._is_covered = False
        self.setCentralWidget(self._content)
        self.side_panel = SidePanel(self.solver, self.runs_panel)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.side_panel)
        self._size = label(muted=True)
        self._compiling = label(muted=True)
        self.omissions = button("", lambda: CaseDetails(workspace.document, self).exec())
        self.omissions.setIcon(self.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning))
        self.omissions.setFlat(True)
        for note in (self.selection_sum, self._compiling, self.omissions, self._size):
            self.statusBar().addPermanentWidget(note)
        workspace.jobs.compiled.connect(lambda progress: self._compiling.setText(f"{progress}.  " if progress else ""))
        self.menus = Menus(self, self)
        self.toolbar = Toolbar(self.pages, self.menus.tools)
        self.addToolBar(self.toolbar)
        self._revealed = -1
        self.setAcceptDrops(True)
        workspace.announced.connect(lambda text: self.statusBar().showMessage(text, 15_000 if text else 0))
        workspace.jobs.failed.connect(self.statusBar().clearMessage)
        workspace.jobs.failed.connect(partial(crash.report, self))
        workspace.runs.opened.connect(partial(self.pages.setCurrentWidget, self.results))
        workspace.runs.opened.connect(self.notices.opened.hide)
        workspace.runs.opened.connect(self.notices.welcome.hide)
        self._last_case.none_found.connect(self.notices.greet)
        self.files.reading.connect(self._name_awaited)
        for settled in (workspace.document.changed, self._last_case.none_found, self.files.read_ended):
            settled.connect(self._uncover)
        workspace.document.changed.connect(self._show_title)
        workspace.document.undo_stack.cleanChanged.connect(self._show_title)
        workspace.document.replaced.connect(partial(self.show_page, self.generators))
        self.files.additions.changed_from.connect(self._reveal_addition)
        workspace.document.stepped.connect(self._reveal_step)
        workspace.document.reveal_wanted.connect(self.reveal)
        workspace.runs.persistence.remarked.connect(
            lambda lines: self.kept_notice.say("", shortened(lines), Tone.WARNING)
        )
        self.runs_panel.other_case_wanted.connect(self._open_run_inputs)
        self.runs_panel.chosen.connect(partial(self.pages.setCurrentWidget, self.results))
        self.results.replan_wanted.connect(self.replan)
        self.analysis.wanted.connect(self.show_page)
        self._show_title()
        self.setStyleSheet(theme.style_sheet())
        self.resizeDocks([self.side_panel], [_SIDE_PANEL_WIDTH], Qt.Orientation.Horizontal)
        self._restore_layout()
        self.generators.setFocus()

    def cover(self) -> None:
        """Hides the example until the first case is here: in the place of the user's own, it looks like lost work."""
        self._set_covered(True)
        self._content.set_filled(False, "Opening…")
        self.setWindowTitle(f"{about.NAME}[*]")

    def _name_awaited(self, name: str) -> None:
        if self._is_covered:
            self._content.set_filled(False, f"Opening {name}…")

    def _uncover(self) -> None:
        if self._is_covered:
            self._set_covered(False)
            self._content.set_filled(True)
            self._show_title()
            self.generators.setFocus()

    def _set_covered(self, covered: bool) -> None:
        self._is_covered = covered
        self._size.setVisible(not covered)
        for part in (self.side_panel, self.toolbar, self.menuBar()):
            part.setEnabled(not covered)

    def start(self, case: str | None) -> None:
        """What follows once the window is on screen."""
        self.workspace.jobs.prepare_solvers()
        recovered = self.files.offer_recovery()
        if recovered:
            self._last_case.pass_over()
        if case:
            self.files.open(case)
        elif not recovered:
            self._last_case.reopen()
        self.workspace.runs.persistence.load()

    def _open_run_inputs(self, entry: RunEntry) -> None:
        """Another case's run takes the open case's place, without its file: Save must ask where it goes."""
        if self.files.may_discard(retry=partial(self._open_run_inputs, entry)):
            self.workspace.document.load(entry.case, origin=entry.origin)
            self.files.imported = None
            words = f"These are the inputs of '{entry.name}', a run of {entry.origin.title}. Save asks for a file."
            self.files.noticed.emit("Restored another case", [words])

    def finish_editing(self) -> None:
        for view in self.findChildren(GridView):
            view.finish_editing()
        self.constraints.finish_editing()

    def solve(self) -> None:
        if self._is_covered:
            return
        self.finish_editing()
        if self.workspace.document.has_errors():
            self._revealed = -1
            self.reveal_problem()
        elif not self.solver.rolling.offer(self):
            return
        with dialogs.reporting(self):
            self.workspace.runs.solve(self.workspace.document.case, self.solver.settings())

    def replan(self) -> None:
        def solve() -> None:
            self.results.tabs.forget_choice()
            self.solve()

        self.finish_editing()
        with_help = partial(offer_help, topic=Topic("operating", "Re-plan from a time"))
        ask_to_replan(self, self.workspace, solve, self.results.selected_period, with_help)

    def show_page(self, page: QWidget | None) -> None:
        assert page is not None
        if is_study := self.analysis.indexOf(page) >= 0:
            self.analysis.show_study(page)
        self.pages.setCurrentWidget(self.analysis if is_study else page)
        page.setFocus()

    def help_topic(self) -> Topic:
        """The part of the manual for what is in sight."""
        if self.solver.is_being_set:
            return Topic("methods")
        topics: dict[QWidget, Topic] = {  # A part comes before the page that holds it.
            self.generators: Topic("plants"),
            self.constraints.panel_of(Place("periods")): Topic("importing", "Add demand, forecasts and prices"),
            self.constraints.panel_of(Place("lines")): Topic("plants", "The network"),
            self.constraints.panel_of(Place("fuel_types")): Topic("plants", "Fuel and carbon prices"),
            self.constraints.panel_of(Place("reserves")): Topic("plants", "Reserves and limits"),
            self.constraints.panel_of(Place("limits")): Topic("plants", "Reserves and limits"),
            self.constraints.panel_of(Place("outages")): Topic("plants", "Outages"),
            self.constraints: Topic("plants"),
            self.results.reasons: Topic("results", "When there is no schedule"),
            self.results.whole_day: Topic("operating", "Read a re-plan"),
            self.results.changes: Topic("operating", "Read a re-plan"),
            self.results.diagram: Topic("results", "Find the congestion"),
            self.results.units: Topic("quantities", "Each unit's account"),
            self.results: Topic("results"),
            self.analysis.compare: Topic("studies", "Compare scenarios"),
            self.analysis.sweep: Topic("studies", "Sweep an input"),
            self.analysis.study: Topic("research", "Compare methods"),
            self.analysis.tradeoff: Topic("studies", "Trade cost against emission"),
            self.analysis.audit: Topic("research", "Audit a schedule"),
            self.analysis.papers: Topic("research", "Reproduce a paper"),
        }
        return next((topic for part, topic in topics.items() if part.isVisible()), Topic("walkthrough"))

    def reveal_problem(self) -> None:
        if found := self.workspace.document.problems:
            self._revealed = (self._revealed + 1) % len(found)
            self.reveal(found[self._revealed].place)

    def _reveal_step(self, before: Case) -> None:
        """Shows what undo or redo has changed."""
        if change := next(find_changes(before, self.workspace.document.case), None):
            self.reveal(change.place)
        else:
            self.statusBar().showMessage("That changed the case's details: see Edit > Case details.", 15_000)

    def _reveal_addition(self, before: Case) -> None:
        case = self.workspace.document.case
        if (case.demand, case.wind, case.reserve) != (before.demand, before.wind, before.reserve):
            self.reveal(Place("periods", 0, "demand"))
        elif change := next(find_changes(before, case), None):
            self.reveal(change.place)

    def reveal(self, place: Place) -> None:
        """Shows the cell, with its page, tab and column."""
        page = self.constraints if self.constraints.shows(place) else self.generators
        self.pages.setCurrentWidget(page)
        page.reveal(place)

    def _show_title(self) -> None:
        document = self.workspace.document
        self.setWindowTitle(f"{document.title.replace('[*]', '[*][*]')}[*] - {about.NAME}")
        self.setWindowModified(document.modified)
        case = document.case
        self._size.setText(f"{counted(len(case.units), 'unit')}, {horizon_in_words(case)} ")
        self.omissions.setText(counted(len(case.omissions), "omission"))
        self.omissions.setToolTip(plain_tooltip(shortened(case.omissions)))
        self.omissions.setVisible(bool(case.omissions))

    def _named_splitters(self) -> dict[str, QSplitter]:
        return {f"layout/{each.objectName()}": each for each in self.findChildren(QSplitter) if each.objectName()}

    def _restore_layout(self) -> None:
        preferences = dialogs.preferences()
        self.resize(self.screen().availableSize().boundedTo(QSize(1440, 900)) - QSize(8, 40))
        if self.width() < _SMALL_SCREEN_WIDTH:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        restorers = {"layout/geometry": self.restoreGeometry, "layout/panel": self.restoreState}
        for key, restore in (
            restorers | {key: each.restoreState for key, each in self._named_splitters().items()}
        ).items():
            if isinstance(state := preferences.value(key), QByteArray):
                restore(state)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard(retry=self.close):
            event.ignore()
            return
        preferences = dialogs.preferences()
        preferences.setValue("layout/geometry", self.saveGeometry())
        preferences.setValue("layout/panel", self.saveState())
        for key, each in self._named_splitters().items():
            if all(each.sizes()):  # One that was never shown has no sizes worth keeping.
                preferences.setValue(key, each.saveState())
        self.files.recovery.discard()
        self.statusBar().clearMessage()
        self.hide()
        self.workspace.jobs.shut_down()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        under = self.childAt(event.position().toPoint())
        periods = self.constraints.panel_of(Place("periods")).views[0]
        self.files.take_dropped(*paths, on_hours=under is not None and periods.isAncestorOf(under))
