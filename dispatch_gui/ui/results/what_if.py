"""The dialog that forces a unit on, off or to an output, and shows what that costs and what else moves."""

from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QUndoCommand, QValidator
from PySide6.QtWidgets import QComboBox, QDialog, QRadioButton, QSpinBox, QWidget

from dispatch_gui.files.cells import Table
from dispatch_gui.files.reports import moves_table
from dispatch_gui.model import Case, InputError, format_mw, period_start, period_word
from dispatch_gui.studies import Answer, Force, Forcing, Result, ask_what_if
from dispatch_gui.ui.grids import ReportView
from dispatch_gui.ui.results.status import OmissionsStrip
from dispatch_gui.ui.state import Job, RunEntry, Workspace
from dispatch_gui.ui.widgets import STRETCH, Banner, NumberEdit, Tone, button, column, label, labelled, row, shortened

_ASK, _STOP = "Ask", "Stop"
_NOTHING = Table("What moves", [], [])
_OUT_OF_DATE = "To keep this, restore the run's inputs first: the open case differs from them."


class _Reply(NamedTuple):
    answer: Answer
    lines: list[str]
    moves: Table


def _reply(job: Job, base: Result, forcing: Forcing, earlier: Answer | None) -> _Reply:
    answer = ask_what_if(base, forcing, job.stop, earlier)
    return _Reply(answer, answer.explanation, moves_table(answer) if answer.result.evaluation else _NOTHING)


class _PeriodBox(QSpinBox):
    """Its value is a period's number from 1. Where the case has dates, it shows and takes the period's start."""

    def __init__(self, case: Case) -> None:
        starts = (period_start(case, period) for period in range(case.periods))
        self._texts = [f"{time:%Y-%m-%d %H:%M}" if time else str(number) for number, time in enumerate(starts, 1)]
        super().__init__()
        self.setRange(1, case.periods)

    def textFromValue(self, value: int) -> str:
        return self._texts[min(max(value, 1), len(self._texts)) - 1]

    def valueFromText(self, text: str) -> int:
        is_new = text in self._texts and text != self.textFromValue(self.value())
        return self._texts.index(text) + 1 if is_new else self.value()

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return QValidator.State.Acceptable if text in self._texts else QValidator.State.Intermediate, text, position


class _KeptRun(QUndoCommand):
    """The run comes and goes with the edit that it belongs to."""

    def __init__(self, workspace: Workspace, name: str, result: Result) -> None:
        super().__init__()
        self._workspace, self._name, self._result = workspace, name, result
        self._base = workspace.runs.current
        self._entry: RunEntry | None = None

    def redo(self) -> None:
        number = self._entry.number if self._entry else None
        self._workspace.runs.adopt(self._name, self._result, self._workspace.document.origin, number)
        self._entry = self._workspace.runs.current

    def undo(self) -> None:
        runs = self._workspace.runs
        if self._base in runs.entries and runs.current is self._entry:
            runs.select(self._base)
        if self._entry and self._entry in runs.entries:
            runs.remove(self._entry)


class WhatIfDialog(QDialog):
    def __init__(self, workspace: Workspace, entry: RunEntry, unit: int, periods: range, parent: QWidget) -> None:
        super().__init__(parent)
        assert entry.result is not None and entry.result.evaluation is not None
        self.setWindowTitle("What if")
        self._workspace, self._base, self._schedule = workspace, entry.result, entry.result.evaluation
        self._may_keep = entry.case == workspace.document.case and workspace.runs.is_of_open_case(entry)
        self._job: Job | None = None
        self.answer: Answer | None = None
        case = entry.case
        self.unit = QComboBox(maxVisibleItems=20, minimumContentsLength=16)
        self.unit.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.unit.addItems([each.name for each in case.units])
        self.unit.setCurrentIndex(unit)
        self.first, self.last = (_PeriodBox(case) for _ in range(2))
        self.first.setValue(periods.start + 1)
        self.last.setValue(periods.stop)
        self.choices = {force: QRadioButton(text) for force, text in zip(Force, ("O&n", "O&ff", "&At"), strict=True)}
        self.output = NumberEdit("The output")
        self.output.setMaximumWidth(80)
        self.ask_button = button(_ASK, self._ask_or_stop, primary=True)
        self.ask_button.setDefault(True)
        self.longer_button = button("Search &longer", lambda: self._ask(self.answer))
        self.keep_button = button("&Keep", self._keep, tip="Enter this in the case, and add its schedule as a run.")
        self.undo_button = button("Undo", self.reject, tip="Close, and leave the case and the runs as they were.")
        self.now, self.verdict, self.moves = label(muted=True, wrap=True), Banner(scale=1.2), ReportView("What moves")
        self.note = Banner()  # Where the question is not just what was selected.
        self.omissions = OmissionsStrip()
        self._lay_out()
        self.omissions.show_omissions(case.omissions)
        self.note.hide()
        self._suggest()
        for changed in (self.unit.currentIndexChanged, self.first.valueChanged, self.last.valueChanged):
            changed.connect(self._forget)
            changed.connect(self.note.hide)
        for choice in self.choices.values():
            choice.toggled.connect(self._forget)
        self.output.textEdited.connect(lambda: self.choices[Force.OUTPUT].setChecked(True))
        self.output.textEdited.connect(self._forget)
        self.finished.connect(self._abandon)
        self._forget()

    def _lay_out(self) -> None:
        word = "" if period_start(self._base.case, 0) else f" {period_word(self._base.case).lower()}"
        when = (*labelled(f"F&rom{word}", self.first), *labelled("&through", self.last))
        for part in when:
            part.setHidden(self._base.case.periods == 1)
        what = (*self.choices.values(), self.output, label("MW"))
        question = row(*labelled("&Unit", self.unit), *when, STRETCH, *what, STRETCH, self.ask_button)
        buttons = row(self.longer_button, STRETCH, self.keep_button, self.undo_button)
        above = (question, self.note, self.now, self.verdict, self.omissions)
        self.setLayout(column(*above, self.moves, buttons, grows=self.moves))
        self.resize(860, 560)

    @property
    def _periods(self) -> range:
        return range(self.first.value() - 1, self.last.value())

    def _suggest(self) -> None:
        """The opposite of what the unit does; or, if it may not stop, another output."""
        index = self.unit.currentIndex()
        force = Force.OFF if self._schedule.on[self._periods, index].any() else Force.ON
        may_stop = self._base.case.effective.units[index].commitment is not None
        self.choices[force if may_stop else Force.OUTPUT].setChecked(True)
        (self.ask_button if may_stop else self.output).setFocus()

    def _present_state(self) -> str:
        case, index, periods = self._base.case, self.unit.currentIndex(), self._periods
        if not periods:
            return ""
        unit, on = case.units[index], self._schedule.on[periods, index]
        outputs = self._schedule.schedule.dispatch[periods, index][on].round(2)
        span = " to ".join(dict.fromkeys(format_mw(pick(outputs)) for pick in (min, max))) if on.any() else ""
        state = f"on, at {span} MW" if span else "off"
        word = period_word(case).lower()
        if span and not on.all():
            state = f"on in {on.sum():,} of these {len(on):,} {word}s, at {span} MW"
        limits = f"Its limits are {format_mw(unit.p_min)} and {format_mw(unit.p_max)} MW."
        return f"In this run it is {state}. {limits}"

    def _abandon(self) -> None:
        if self._job:
            self._job.stop.set()
        self._job = None

    def _forget(self) -> None:
        """An answer must never stand under another question."""
        self._abandon()
        self.answer = None
        self.now.setText(self._present_state())
        change = "extra cost" if self._base.profit is None else "change in profit"
        self.verdict.say("", f"Ask to see the {change}, and what else moves. Nothing changes unless you keep it.")
        self.moves.show_table(_NOTHING)
        self._enable()

    def _enable(self) -> None:
        answer = None if self._job else self.answer
        self.ask_button.setText(_STOP if self._job else _ASK)
        self.keep_button.setEnabled(bool(answer and answer.may_be_kept) and self._may_keep)
        self.longer_button.setEnabled(bool(answer and answer.may_improve))

    def _forcing(self) -> Forcing:
        force = next(force for force, choice in self.choices.items() if choice.isChecked())
        mw = self.output.value() if force is Force.OUTPUT else 0.0
        if mw is None:
            raise InputError("Enter the output in MW, or choose On or Off.")
        return Forcing(self.unit.currentIndex(), self._periods, force, mw).checked(self._base.case)

    def _ask_or_stop(self) -> None:
        if self._job:
            self._job.stop.set()
        else:
            self._ask(None)

    def _ask(self, earlier: Answer | None) -> None:
        try:
            forcing = self._forcing()
        except InputError as error:
            self.verdict.say("", str(error), Tone.BAD)
            return
        self._job = job = self._workspace.jobs.start_solving(
            partial(_reply, base=self._base, forcing=forcing, earlier=earlier)
        )
        job.succeeded.connect(lambda reply: self._show(reply) if job is self._job else None)
        job.ended.connect(lambda: self._end() if job is self._job else None)
        self.verdict.say(f"{forcing.words(self._base.case)}: searching…", "Stop shows the best answer so far.")
        self._enable()

    def _end(self) -> None:
        self._job = None
        self._enable()

    def _show(self, reply: _Reply) -> None:
        self.answer = answer = reply.answer
        tone = Tone.GOOD if answer.is_proven and not answer.result.needs_caution else Tone.WARNING
        tone = Tone.NEUTRAL if answer.held_already else tone if answer.evaluation else Tone.BAD
        advice = [_OUT_OF_DATE] if answer.may_be_kept and not self._may_keep else []
        self.verdict.say(answer.headline, shortened([*reply.lines, *advice]), tone)
        self.moves.show_table(reply.moves)

    def _keep(self) -> None:
        assert self.answer is not None
        document, result = self._workspace.document, self.answer.result
        name = self.answer.forcing.words(result.case)
        document.undo_stack.beginMacro(f"Keep {name}")
        document.edit(name, result.case)
        document.undo_stack.push(_KeptRun(self._workspace, name, result))
        document.undo_stack.endMacro()
        self.accept()
