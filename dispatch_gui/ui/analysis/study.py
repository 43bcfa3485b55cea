"""Many runs of several methods, compared."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QGridLayout, QSpinBox, QTabWidget, QWidget

from dispatch_gui.files import load_paper, paper_names, published_beside
from dispatch_gui.files.reports import beside_published_table, export_study, rank_table, runs_table, study_table
from dispatch_gui.model import require_valid
from dispatch_gui.solvers import DEFAULT_EVALUATIONS, DEFAULT_METHOD, METHODS, method_from_file, method_title
from dispatch_gui.studies import AXES, MOST_RUNS, Result, Study, StudyDesign, run_study
from dispatch_gui.ui.analysis.batch import BatchControls
from dispatch_gui.ui.charts import Chart, studies
from dispatch_gui.ui.grids import ReportView
from dispatch_gui.ui.results import SolverPanel, ask_and_export
from dispatch_gui.ui.state import Job, Workspace
from dispatch_gui.ui.widgets import (
    Banner,
    NumberEdit,
    Placeholder,
    Tone,
    button,
    column,
    dialogs,
    labelled,
    named,
    plain_tooltip,
    row,
    splitter,
    tick_box,
)

_FIRST_CHOICE = ("hsflaga", "mba", "pso-gwo")
_METHODS_A_ROW = 7
_STEP_MS = 60
_FINAL_VIEWS = {"Spread": studies.boxes, "By trial": studies.by_trial}
_PUBLISHED = "Against the papers"
_ADVICE = (
    "Tick the methods to compare and press Run study.\n"
    "The objective, first seed, time limit and parameters are those of the side panel."
)


class StudyPage(QWidget):
    def __init__(self, workspace: Workspace, solver: SolverPanel) -> None:
        super().__init__()
        self._workspace, self._solver = workspace, solver
        self._listed: list[Result] = []
        self.methods = {
            name: tick_box(method_title(name), f"{method.title}. {method.source}") for name, method in METHODS.items()
        }
        self._files: dict[str, Path] = {}  # Own methods by name. They are not remembered: each session chooses anew.
        self._choices = choices = QGridLayout()
        for place, name in enumerate(sorted(self.methods, key=lambda name: name == DEFAULT_METHOD)):
            self.methods[name].setChecked(name in _FIRST_CHOICE)
            choices.addWidget(self.methods[name], *divmod(place, _METHODS_A_ROW))
        self.runs = QSpinBox(minimum=1, maximum=MOST_RUNS, value=30)
        self.budget = NumberEdit(
            "Evaluations",
            blank="no budget",
            tip="An equal budget. Blank: each method's own iterations. "
            f"A method from a file then gets the time limit, or else {DEFAULT_EVALUATIONS:,} evaluations.",
        )
        self.budget.setFixedWidth(90)
        self.polish = tick_box("Polish", "Apply the default solver's local search to each result.")
        choices.addWidget(self.polish, *divmod(len(self.methods), _METHODS_A_ROW))
        self.add_method = button(
            "Add own method…", self._ask_for_method, tip="A Python file that defines search(problem, rng)."
        )
        self.controls = BatchControls(workspace, Study, "Run study", self._prepare, self._export)
        self.axis = named(QComboBox(), "Horizontal axis")
        for key, name in AXES.items():
            self.axis.addItem(name, key)
        self.axis.setCurrentIndex(1)
        self.final_view = named(QComboBox(), "View of the final values")
        self.final_view.addItems(list(_FINAL_VIEWS))
        self.bands, self.boxes = Chart("Median and quartiles", self.axis), Chart("Final values", self.final_view)
        self.tables = {name: ReportView(name) for name in ("Statistics", "Rank test", "Runs", _PUBLISHED)}
        self.tabs = tabs = QTabWidget()
        for name, view in self.tables.items():
            tabs.addTab(view, "Runs (double-click to open)" if name == "Runs" else name)
        charts = splitter("study charts", {self.bands: 4, self.boxes: 3})
        self._content = Placeholder(_ADVICE, splitter("study", {charts: 3, tabs: 2}, vertical=True))
        form = row(
            *labelled("Runs:", self.runs), *labelled("Evaluations:", self.budget), self.controls, self.add_method
        )
        self.remedy = button(
            "Switch the network off", self._apply_remedy, tip="Changes the case and runs the study again."
        )
        self.refusal = Banner(self.remedy)
        self.refusal.hide()
        workspace.document.changed.connect(self._show_refusal)
        banners = (self.controls.omissions, self.controls.out_of_date, self.refusal)
        self.setLayout(column(choices, form, *banners, self._content, grows=self._content))
        self.setFocusProxy(self.controls.run_button)
        self._steps: list[Callable[[], None]] = []
        self._next_step = QTimer(self, interval=_STEP_MS, singleShot=True)
        self._next_step.timeout.connect(self._take_step)
        self.controls.updated.connect(self._show)
        self.axis.currentIndexChanged.connect(self._show)
        self.final_view.currentIndexChanged.connect(self._show)
        self.tables["Runs"].row_activated.connect(self._open_run)

    def _ask_for_method(self) -> None:
        if path := dialogs.ask_open_path(self, "Choose a method to run", {"Python files": (".py",)}):
            self.add_method_file(path)

    def add_method_file(self, path: Path) -> None:
        """It takes the place of an earlier file of the same name, and runs only with the next study."""
        name = path.name
        if name not in self.methods:
            self.methods[name] = tick_box(name.replace("&", "&&"), "")
            self._choices.addWidget(self.methods[name], *divmod(len(self.methods), _METHODS_A_ROW))
        self._files[name] = path
        self.methods[name].setToolTip(plain_tooltip(f"{path} is read again for each study."))
        self.methods[name].setChecked(True)

    def _prepare(self) -> Callable[[Job], Study]:
        case, pool = self._workspace.document.case, self._workspace.jobs.workers
        common = self._solver.settings(may_roll=False)
        common = replace(common, evaluations=self.budget.whole(), polish=self.polish.isChecked())
        methods = tuple(name for name, box in self.methods.items() if box.isChecked())
        own = tuple(method_from_file(self._files[name]) for name in methods if name not in METHODS)
        parameters = {name: self._solver.parameters(name) for name in methods if name in METHODS}
        plan = StudyDesign(methods, self.runs.value(), replace(common, own_methods=own), parameters)
        plan.check()
        require_valid(case)

        def work(job: Job) -> Study:
            for name in paper_names():  # The tables compare with them, and reading them would stall the window.
                load_paper(name)
            import_module("scipy.stats")  # So would the rank test's first use of it.
            return run_study(case, plan, pool, job.stop, job.report)

        return work

    def _show(self) -> None:
        study: Study | None = self.controls.latest
        advice = "Waiting for the first run…" if self.controls.job else _ADVICE
        self._content.set_filled(bool(study and study.results), advice)
        self._show_refusal()
        if study:
            self._steps = [partial(step, study) for step in (self._show_tables, self._show_bands, self._show_boxes)]
            self._take_step()

    def _show_refusal(self) -> None:
        study: Study | None = self.controls.latest
        if study and study.refusal and study.case == self._workspace.document.case:
            self.refusal.say("", study.refusal, Tone.WARNING)
            self.remedy.setVisible(study.remedy is not None)
            self.remedy.setEnabled(self.controls.job is None)
        else:
            self.refusal.hide()

    def _apply_remedy(self) -> None:
        offer = self.controls.latest.remedy
        self._workspace.document.edit(offer.action, offer.case)
        self.controls.run()

    def _take_step(self) -> None:
        """One part at a time, so that the window answers in between."""
        if self._steps:
            self._steps.pop(0)()
            self._next_step.start()

    def _show_tables(self, study: Study) -> None:
        # While runs arrive, the rows that are there already hold still.
        self._listed = list(study.results) if self.controls.job else study.runs_by_method
        runs = runs_table(study.case, self._listed)
        published = beside_published_table(published_beside(study))
        self.tabs.setTabVisible(self.tabs.indexOf(self.tables[_PUBLISHED]), bool(published.rows))
        for table in (study_table(study), rank_table(study), runs, published):
            self.tables[table.title].show_table(table)
        view = self.tables["Statistics"]
        view.setColumnHidden(view.table.headers.index("Remark"), not any(row[-1] for row in view.table.rows))

    def _show_bands(self, study: Study) -> None:
        self.bands.draw(partial(studies.bands, study=study, axis=self.axis.currentData()))

    def _show_boxes(self, study: Study) -> None:
        self.boxes.draw(partial(_FINAL_VIEWS[self.final_view.currentText()], study=study))

    def _open_run(self, listed: int) -> None:
        result = self._listed[listed]
        name = f"{method_title(result.settings.label)}, seed {result.seed}"
        self._workspace.runs.adopt(name, result, self.controls.origin)

    def _export(self) -> None:
        study = self.controls.latest
        write = partial(export_study, study, published=published_beside(study))
        ask_and_export(self, self._workspace, "study", study.case, write)
