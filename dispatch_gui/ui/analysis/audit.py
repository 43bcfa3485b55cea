"""Audits of a pasted or opened schedule or paper's table, and of the results published for the case."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QPlainTextEdit, QTableView, QTabWidget, QWidget

from dispatch_gui.files.formats import PRINTED_TOLERANCE_MW, PaperTable, parse_audited, read_audited
from dispatch_gui.files.reports import methods_table, published_table, violations_table
from dispatch_gui.model import Case, InputError, require_valid
from dispatch_gui.studies import Audit, References, Submission, audit_submission, solve_references
from dispatch_gui.ui.grids import ReportView
from dispatch_gui.ui.state import Job, Workspace
from dispatch_gui.ui.widgets import (
    Banner,
    NumberEdit,
    OmissionsBanner,
    Placeholder,
    Tone,
    boxed,
    button,
    column,
    dialogs,
    label,
    row,
    shortened,
    splitter,
)

_ADVICE = "Paste or open a schedule or a paper's table and press Audit, or select a published result."
_WHAT_TO_PASTE = (
    "Paste outputs in MW, with a row per period and a column per unit, or a paper's table with a column per method."
)


class _Subject(NamedTuple):
    source: str
    submission: Submission
    remarks: Sequence[str] = ()
    method: str = ""  # Of a table with several.


class _Paper(NamedTuple):
    source: str
    table: PaperTable


class _Basis(NamedTuple):
    """What submissions are set against."""

    case: Case
    references: References


class AuditPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._subject: _Subject | None = None
        self._paper: _Paper | None = None
        self._basis: _Basis | None = None
        self.job: Job | None = None
        self.text = QPlainTextEdit(tabChangesFocus=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setAccessibleName("Schedule")
        self.text.setPlaceholderText(_WHAT_TO_PASTE)
        self.claimed = NumberEdit("Claimed cost", blank="none")
        self.tolerance = NumberEdit(
            "Tolerance", PRINTED_TOLERANCE_MW, tip="Widen it for tables printed to few decimals."
        )
        form = QFormLayout()
        form.addRow("Claimed cost:", self.claimed)
        form.addRow("Tolerance [MW]:", self.tolerance)
        self.audit_button = button("Audit", self._audit_text, primary=True)
        entry = boxed(column(self.text, form, row(self.audit_button, button("Open a schedule…", self._audit_file))))
        self.verdict = Banner(scale=1.15)
        self.violations, self.published = ReportView("Violations"), ReportView("Published")
        self._violations = Placeholder("No violations to list.", self.violations)
        self.omissions = OmissionsBanner()
        findings = column(self.verdict, self.omissions, self._violations, grows=self._violations)
        self._findings = Placeholder(_ADVICE, boxed(findings))
        self.published.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.published.horizontalHeader().setStretchLastSection(True)
        self._published = boxed(
            column(label("Published results, checked against the case as it stands", scale=1.0), self.published)
        )
        self.methods = ReportView("Methods of the table")
        self.methods.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.methods.horizontalHeader().setStretchLastSection(True)
        self._methods = boxed(
            column(label("Each method of the table. Select one for its findings.", scale=1.0), self.methods)
        )
        self._lists = QTabWidget(tabBarAutoHide=True, documentMode=True)
        self._lists.addTab(self._published, "Published results")
        self._lists.addTab(self._methods, "Your table")
        top = splitter("audit entry", {entry: 1, self._findings: 2})
        self.setLayout(column(splitter("audit", {top: 3, self._lists: 2}, vertical=True)))
        self.setFocusProxy(self.text)
        self.tolerance.editingFinished.connect(self._apply_tolerance)
        self.published.row_chosen.connect(self._audit_claim)
        self.methods.row_chosen.connect(self._audit_method)
        workspace.document.changed.connect(self._forget)
        workspace.document.replacing.connect(self._clear_entries)

    def _clear_entries(self) -> None:
        self._subject = self._paper = None
        self._findings.set_filled(False)
        self.text.clear()
        self.claimed.clear()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh_quietly()

    def _offer_lists(self) -> None:
        for page, title, is_wanted in (
            (self._published, "Published results", bool(self._workspace.document.case.published)),
            (self._methods, "Your table", self._paper is not None),
        ):
            if not is_wanted:
                self._lists.removeTab(self._lists.indexOf(page))
            elif self._lists.indexOf(page) < 0:
                self._lists.addTab(page, title)
        self._lists.setVisible(self._lists.count() > 0)

    def _refresh_quietly(self) -> None:
        self._offer_lists()
        with suppress(InputError):  # A strip shows the case's problems; Audit reports them when pressed.
            self._refresh()

    def _forget(self) -> None:
        if self._basis and self._basis.case is not self._workspace.document.case:
            if self.job:
                self.job.stop.set()
            self._subject = self._paper = self._basis = self.job = None
            self._findings.set_filled(False)
            self.published.show_table(published_table([]))
        if self.isVisible():
            self._refresh_quietly()

    def _apply_tolerance(self) -> None:
        if self.tolerance.isModified():
            self.tolerance.setModified(False)
            with dialogs.reporting(self):
                self._refresh()

    def _audit_text(self) -> None:
        with dialogs.reporting(self):
            text, claimed = self.text.toPlainText(), self.claimed.value()
            if not text.strip() and claimed is None:
                raise InputError("Paste a schedule or enter a claimed cost first.")
            self._examine(
                "pasted text", parse_audited(text, self._workspace.document.case) if text.strip() else Submission()
            )

    def _audit_file(self) -> None:
        with dialogs.reporting(self):
            if path := dialogs.ask_open_path(self, "Open a schedule", dialogs.TABLES):
                self._examine(path.name, read_audited(path, self._workspace.document.case))

    def _examine(self, name: str, read: Submission | PaperTable) -> None:
        claimed = self.claimed.value()
        if isinstance(read, Submission):
            self._paper, self._subject = None, _Subject(name, read if claimed is None else replace(read, cost=claimed))
        elif claimed is None:
            self._paper = _Paper(name, read)
            self._subject = self._method(0)
        else:
            raise InputError(
                "This table has several methods. Clear Claimed cost, and give theirs in a row 'Total cost'."
            )
        self._offer_lists()
        self._refresh()
        if self._paper:
            self._lists.setCurrentWidget(self._methods)
            doubts = [self._audit(each).is_doubtful for _, each in self._paper.table.methods]
            self.methods.go_to(doubts.index(True) if any(doubts) else 0, 0)  # Green would seem to pass them all.

    def _method(self, index: int) -> _Subject:
        assert self._paper is not None
        source, table = self._paper
        name, submission = table.methods[index]
        return _Subject(f"{name}, in {source}", submission, table.remarks, name)

    def _audit_method(self, index: int) -> None:
        if index >= 0 and self._paper and self._basis:
            self._subject = self._method(index)
            with dialogs.reporting(self):
                self._show_subject()

    def _audit_claim(self, index: int) -> None:
        if index >= 0 and self._basis:
            claim = self._basis.case.published[index]
            self._subject = _Subject(f"{claim.by}. {claim.note}".strip(), Submission.of(claim, self._basis.case))
            with dialogs.reporting(self):
                self._show_subject()

    def _audit(self, submission: Submission) -> Audit:
        assert self._basis is not None
        return audit_submission(self._basis.case, submission, self._basis.references, self.tolerance.value() or 0.0)

    def _refresh(self) -> None:
        case = self._workspace.document.case
        if not case.published and self._subject is None:
            return
        require_valid(case)
        if self._basis is None:
            self._basis = _Basis(case, References())
            with_emission = any(claim.emission is not None for claim in case.published)
            self.job = job = self._workspace.jobs.start_solving(
                lambda job: solve_references(case, with_emission, stop=job.stop)
            )
            job.succeeded.connect(lambda references: self._take_references(job, references))
        audits = [(claim.by, self._audit(Submission.of(claim, case))) for claim in case.published]
        self.published.show_table(published_table(audits), lambda row, _: case.published[row].note)
        self.published.setColumnHidden(2, all(claim.emission is None for claim in case.published))
        self.published.setColumnWidth(0, min(self.published.columnWidth(0), 260))
        if self._paper:
            chosen = self.methods.current_cell()
            audits = [(name, self._audit(each)) for name, each in self._paper.table.methods]
            self.methods.show_table(methods_table(audits))
            if chosen and self.methods.isVisible():
                self.methods.go_to(*chosen)
        self._show_subject()

    def _take_references(self, job: Job, references: References) -> None:
        if job is self.job and self._basis:
            self.job, self._basis = None, _Basis(self._basis.case, references)
            self._refresh_quietly()

    def _show_subject(self) -> None:
        if self._subject is None:
            return
        name, checked = self._subject.source, self._audit(self._subject.submission)
        violated = bool(checked.evaluation and checked.evaluation.violations)
        tone = Tone.WARNING if checked.is_doubtful else Tone.GOOD if checked.evaluation else Tone.NEUTRAL
        waiting = ["Solving the case, to set this against the optimum…"] if self.job else []
        lines = [*checked.statements(), *self._subject.remarks, *waiting, f"Source: {name}"]
        headline = ": ".join(filter(None, (self._subject.method, checked.headline)))
        self.verdict.say(headline, shortened(lines, 14), tone)
        self.omissions.show_omissions(checked.case.omissions)
        self.violations.show_table(violations_table(checked))
        self._violations.set_filled(violated)
        self._findings.set_filled(True)
