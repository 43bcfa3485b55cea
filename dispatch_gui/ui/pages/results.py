"""The selected run: its verdict, its curves and its schedule."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from dispatch_gui.files.cells import Table, amount
from dispatch_gui.files.reports import (
    check_table,
    costs_table,
    export_result,
    price_header,
    schedule_table,
    storage_table,
    summary_table,
)
from dispatch_gui.solvers import COMPILER
from dispatch_gui.studies import Result, count_reasons
from dispatch_gui.ui.charts import Chart, schedules
from dispatch_gui.ui.grids import ReportView
from dispatch_gui.ui.pages.exporting import ask_and_export
from dispatch_gui.ui.pages.network_results import NetworkResults
from dispatch_gui.ui.pages.reasons import ReasonsPanel
from dispatch_gui.ui.state import Preview, RunEntry, Workspace
from dispatch_gui.ui.widgets import Banner, Placeholder, Tone, boxed, button, column, dialogs, shortened, splitter

_MOST_CURVES = 5
_MOST_LINES = 12  # Under the verdict.
_REDRAW_MS = 100
_TABLES = ("Schedule", "Storage", "Cost split", "Held by", "Fuel burnt", "Check", "Summary")
_WAITING = "Working this out…"


class ResultsPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._runs = workspace, workspace.runs
        self._shown: RunEntry | None = None  # Whose schedule the tables hold.
        self._previewed: Preview | None = None
        self._awaits_details = False
        self.export_button = button("Export…", self.export, tip="Ctrl+E")
        self.verdict, self.out_of_date = Banner(self.export_button, scale=1.4), Banner()
        self.convergence, self.generation, self.prices = (
            Chart("Convergence"),
            Chart("Generation"),
            Chart("Marginal price"),
        )
        self.tables = {name: ReportView(name) for name in _TABLES}
        self._tabs = QTabWidget()
        for name, view in self.tables.items():
            self._tabs.addTab(view, name)
        self._tabs.insertTab(1, self.prices, "Marginal prices")
        self.network = NetworkResults()
        self._tabs.insertTab(2, self.network, "Network")
        self._charts = splitter("result charts", {self.generation: 6, self.convergence: 5})
        self._body = splitter("results", {self._charts: 1, self._tabs: 1}, vertical=True)
        self.reasons, self._figures = ReasonsPanel(workspace), QStackedWidget()
        for part in (self._body, self.reasons):
            self._figures.addWidget(part)
        self._content = Placeholder(
            "Press Solve (F5) to find the cheapest schedule.\nIts curves, verdict and hours will appear here.",
            boxed(column(self.verdict, self.out_of_date, self._figures, grows=self._figures)),
        )
        self.setLayout(column(self._content))
        self.setFocusProxy(self.tables["Schedule"])
        self._redraw = QTimer(self, interval=_REDRAW_MS, singleShot=True)
        self._redraw.timeout.connect(partial(self._show_progress, keep_zoom=True))
        self._runs.progressed.connect(lambda: self._redraw.isActive() or self._redraw.start())
        self._tabs.currentChanged.connect(self._make_room)
        self._runs.changed.connect(self._show_run)
        workspace.jobs.compiled.connect(self._show_wait)
        self._runs.detailed.connect(self._show_details)
        workspace.document.changed.connect(self._show_whether_current)
        self._show_run()

    @property
    def exportable(self) -> Result | None:
        result = self._runs.current.result if self._runs.current else None
        return result if result and result.evaluation else None

    def export(self) -> None:
        if result := self.exportable:
            filters = {**dialogs.WORKBOOK, "CSV file": (".csv",)}
            ask_and_export(self, self._workspace, "schedule", result.case, partial(export_result, result), filters)

    def _make_room(self) -> None:
        """A diagram needs the page's whole height."""
        self._charts.setVisible(self._tabs.isHidden() or self._tabs.currentWidget() is not self.network)

    def _show_whether_current(self) -> None:
        entry = self._runs.current
        if entry and entry.case != self._workspace.document.case:
            advice = "Out of date: this run's inputs differ from the open case. Solve again, or restore its inputs."
            self.out_of_date.say("", advice, Tone.WARNING)
        else:
            self.out_of_date.hide()

    def _show_run(self) -> None:
        entry, result = self._runs.current, self.exportable
        self._content.set_filled(entry is not None)
        self._show_whether_current()
        for part in (self.generation, self._tabs, self.export_button):
            part.setVisible(result is not None)
        self._previewed = None
        self.convergence.setVisible(not (entry and (entry.advance or (entry.result and entry.result.coverage))))
        if entry and result and entry is not self._shown:
            self._show_schedule(entry, result)
        failed = entry.result if entry and not result else None
        self.reasons.show_result(failed)
        if entry and entry.result:
            self._show_verdict(entry, entry.result)
        self._figures.setCurrentWidget(self.reasons if failed else self._body)
        self._make_room()
        self._show_progress(keep_zoom=False)

    def _show_verdict(self, entry: RunEntry, result: Result) -> None:
        lines = result.explanation.split("\n")
        if result.evaluation is None:
            count = count_reasons(result.reasons)
            causes = [f"The {count:,} reasons are listed below."] if count > 1 else ["The reason is given below."]
            hints = {offer.hint for offer in self.reasons.offers}  # Here, buttons do what they describe.
            notes = [line for line in lines[len(result.reasons) :] if line not in hints]
            advice = ["Solve again, and let it run for longer."] if entry.job.stop.is_set() else []
            self.verdict.say(result.verdict, shortened([*causes, *notes, *advice], _MOST_LINES), Tone.BAD)
            return
        emission = amount(result.emission, entry.case.emission_unit)
        lines[0] += f" Emission: {emission}." if emission else ""
        lines[0] += f" Method: {entry.settings.label}, {result.seconds:.2f} s."
        heading = f"{result.verdict}: {amount(result.cost, entry.case.currency)}"
        self.verdict.say(heading, shortened(lines, _MOST_LINES), Tone.WARNING if result.needs_caution else Tone.GOOD)

    def _show_progress(self, keep_zoom: bool) -> None:
        entry = self._runs.current
        if entry is None:
            return
        if entry.result is None:
            self._show_running(entry)
        if entry.preview and entry.preview is not self._previewed:
            self._show_preview(entry, entry.preview)
        alike = [
            other
            for other in self._runs.entries
            if other is not entry and other.case is entry.case and other.settings.objective == entry.settings.objective
        ]
        self.convergence.draw(partial(schedules.convergence, entries=[entry, *alike[1 - _MOST_CURVES :]]), keep_zoom)

    def _show_running(self, entry: RunEntry) -> None:
        point, unit = entry.points[-1] if entry.points else None, entry.settings.objective.unit(entry.case)
        waiting = f"{COMPILER.progress or 'Loading the solvers'}. " if COMPILER.holds_up_a_run else ""
        if entry.advance:
            days = entry.preview.result if entry.preview else None
            shown = days and f"Below are {days.covered}, for {amount(days.cost, entry.case.currency)}. "
            self.verdict.say(f"Rolling… {entry.advance}", f"{waiting}{shown or ''}Stop keeps the finished windows.")
        elif point is None or point.best is None:
            self.verdict.say("Solving…", waiting or "Looking for a first schedule.")
        else:
            bound = "" if point.bound is None else f"No schedule can be below {amount(point.bound, unit)}. "
            heading = f"Solving… best so far {amount(point.best, unit)}"
            self.verdict.say(heading, f"{waiting}{bound}Stop keeps the best schedule.")

    def _show_preview(self, entry: RunEntry, preview: Preview) -> None:
        """The chart and the schedule only: the other tables follow when the run ends."""
        self._previewed, self._shown = preview, None
        view = self.tables["Schedule"]
        position = view.verticalScrollBar().value()
        self._show_outputs(entry, preview.result, preview.schedule)
        view.verticalScrollBar().setValue(position)
        for index in range(self._tabs.count()):
            self._tabs.setTabVisible(index, self._tabs.widget(index) is view)
        self.convergence.hide()
        for part in (self.generation, self._tabs):
            part.show()
        self._make_room()

    def _show_outputs(self, entry: RunEntry, result: Result, table: Table) -> None:
        view = self.tables["Schedule"]
        view.show_table(table, partial(_explain_cell, entry))
        wind_used = 1 + len(result.case.units)  # After the hour and the units; the spilled wind follows it.
        view.hide_only([] if any(result.case.effective.wind) else [wind_used, wind_used + 1])
        self.generation.draw(partial(schedules.generation, entry=entry))

    def _show_wait(self) -> None:
        if (entry := self._runs.current) and entry.result is None:
            self._show_running(entry)

    def _show_schedule(self, entry: RunEntry, result: Result) -> None:
        assert result.evaluation is not None
        self._shown, self._awaits_details = entry, True
        table = entry.details.schedule if entry.details else schedule_table(result, with_prices=False)
        self._show_outputs(entry, result, table)
        for index in range(self._tabs.count()):
            self._tabs.setTabVisible(index, True)
        for name, optional in (("Storage", storage_table(result)), ("Cost split", costs_table(result))):
            self.tables[name].show_table(optional or Table(name, [], []))
            self._tabs.setTabVisible(self._tabs.indexOf(self.tables[name]), optional is not None)
        self._tabs.setTabVisible(self._tabs.indexOf(self.network), result.case.network is not None)
        if result.case.network:
            self.network.await_prices(result, _WAITING)
        self.tables["Check"].show_table(check_table(result))
        self.tables["Summary"].show_table(summary_table(result))
        self.tables["Summary"].horizontalHeader().setStretchLastSection(True)
        if entry.details:
            self._show_details()
        else:
            for name in ("Held by", "Fuel burnt"):
                self.tables[name].show_table(Table(name, [_WAITING], []))
            self.prices.draw(lambda chart: chart.key(_WAITING, chart.ink, ""))

    def _show_details(self) -> None:
        entry = self._shown
        if entry and entry.result and entry.details and self._awaits_details:
            self._awaits_details = False
            self.tables["Schedule"].fill_in(entry.details.schedule)
            self.tables["Held by"].show_table(entry.details.holds)
            self.tables["Fuel burnt"].show_table(entry.details.fuels)
            self.prices.draw(partial(schedules.prices, result=entry.result))
            if entry.case.network:
                self.network.show_result(entry.result)


def _explain_cell(entry: RunEntry, row: int, column: int) -> str:
    """In the schedule: what holds a unit at its output, or what sets the price."""
    result, details = entry.result, entry.details
    if result is None or details is None or row >= result.case.periods:
        return ""
    if 0 < column <= len(result.case.units):
        return result.holds[row][column - 1]
    return result.prices[row].note if details.schedule.headers[column] == price_header(result) else ""
