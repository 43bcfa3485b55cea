"""The Re-plan command: it asks, makes one edit of the open case, and solves it."""

from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from PySide6.QtWidgets import QDialog, QWidget

from dispatch_gui.files.days import with_links
from dispatch_gui.model import Case, InputError, period_phrase, period_start
from dispatch_gui.studies.replanning import day_of, whole_case, whole_day
from dispatch_gui.ui.replanning.corrections import Entries
from dispatch_gui.ui.replanning.dialog import ReplanDialog
from dispatch_gui.ui.state import RunEntry, Workspace
from dispatch_gui.ui.widgets import dialogs


class _Attempt(NamedTuple):
    run: RunEntry
    entries: Entries
    forecast: list[Path]


_ATTEMPTS: WeakKeyDictionary[RunEntry, _Attempt] = WeakKeyDictionary()  # The last, by the run that it began from.


def _failed_attempt(entry: RunEntry) -> _Attempt | None:
    attempt = _ATTEMPTS.get(entry)
    return attempt if attempt and not (attempt.run.result and attempt.run.result.evaluation) else None


def default_period(day: Case, selected: int | None, earliest: int, now: datetime) -> int:
    """The selected period; else the first that has not begun, if the case is under way; else the `earliest`."""
    period, start = selected, period_start(day, 0)
    if period is None and start:
        elapsed = (now.astimezone() if start.tzinfo else now) - start
        coming = -(-elapsed // timedelta(hours=day.period_hours))
        period = coming if earliest <= coming <= day.periods else None
    return min(max(period or earliest, 1), day.periods - 1)


def _inputs(workspace: Workspace, entry: RunEntry, day: Case) -> Case:
    """The open case, with any edits since the run, unless it is another re-plan than the run's or has other periods."""
    case = workspace.document.case
    spans = {(each.periods, each.period_hours, period_start(each, 0)) for each in (whole_case(case), day)}
    return case if len(spans) == 1 and case.past == entry.case.past else entry.case


def ask_to_replan(
    parent: QWidget,
    workspace: Workspace,
    solve: Callable[[], None],
    selected: int | None,
    offer_help: Callable[[QDialog], None],
) -> None:
    """From the selected run. `selected` is a period of its whole day."""
    entry = workspace.runs.current
    if entry is None or entry.result is None:
        return
    with dialogs.reporting(parent):
        if not workspace.runs.is_of_open_case(entry):
            raise InputError("This run belongs to another case. Choose Manage runs > Restore inputs first.")
        day, earlier = day_of(entry.result).case, whole_day(entry.result)
        case = _inputs(workspace, entry, day)
        source = f"The state is that of '{entry.name}'."
        if case != workspace.document.case:
            source = f"The state and the inputs are those of '{entry.name}'."
        if attempt := _failed_attempt(entry):
            source += " Your last corrections are kept."
        period = default_period(day, selected, earlier.first if earlier else 1, datetime.now())
        dialog = ReplanDialog(parent, workspace.jobs, case, entry.result, source, period)
        if attempt:
            dialog.resume(attempt.entries, attempt.forecast)
        offer_help(dialog)
        if dialog.exec() and dialog.outcome:
            name = f"Re-plan from {period_phrase(day, dialog.corrections.period)}"
            workspace.document.edit(name, dialog.outcome, links=with_links(workspace.document.links, dialog.links))
            solve()
            if (run := workspace.runs.current) and run is not entry:
                run.is_named = True  # So that no quota drops it.
                _ATTEMPTS[entry] = _Attempt(run, dialog.corrections.entries(), dialog.forecast.paths)
            workspace.noticed.emit("Added the new forecast", dialog.notices)
        dialog.deleteLater()
