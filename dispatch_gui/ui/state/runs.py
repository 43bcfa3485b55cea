"""The runs of this window and of earlier ones, each with its case and the inputs it was solved on."""

from dataclasses import dataclass, field, replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from dispatch_gui.files.native import Kept, Label, Origin, new_file_name
from dispatch_gui.model import Case, period_phrase, require_valid
from dispatch_gui.solvers import Progress, Settings, check_settings
from dispatch_gui.studies import Advance, Follower, Horizon, Result, run_differences, run_name, solve_case
from dispatch_gui.ui.state.document import Document, renamed
from dispatch_gui.ui.state.jobs import Job, Jobs
from dispatch_gui.ui.state.run_persistence import RunPersistence
from dispatch_gui.ui.state.run_summary import Details, Preview, RunSummary

_MOST_OUTPUTS_SUMMARISED_AT_ONCE = 5000  # Units x periods. A larger kept run is left to a worker.


def _follower(job: Job) -> Follower:
    def hear(advance: Advance) -> None:
        if advance.so_far:
            job.report(Preview.of(advance.so_far))
        job.report(advance._replace(so_far=None))

    return Follower(hear, wants_schedules=True)


def _default_name(case: Case, settings: Settings) -> str:
    """A re-plan goes by its time, and names its method only if that is not the usual one."""
    method = run_name(settings)
    if case.past is None:
        return method
    name = f"Re-plan from {period_phrase(case.past.day, case.past.periods)}"
    return name if method == run_name(Settings()) else f"{name}, {method}"


def _summarised(job: Job, result: Result) -> Result:
    if result.evaluation:
        job.report(RunSummary.of(result))
    return result


@dataclass(eq=False)
class RunEntry:
    name: str
    number: int
    case: Case
    settings: Settings
    job: Job
    origin: Origin
    file_name: str = field(default_factory=new_file_name)
    points: list[Progress] = field(default_factory=list)
    result: Result | None = None  # None while it runs.
    is_named: bool = False  # By the user.
    differences: tuple[str, ...] = ()
    summary: RunSummary | None = None  # Comes with a schedule; for a kept run, after it is selected.
    details: Details | None = None  # Until then, the window must not ask the result for what they hold.
    details_asked: bool = False
    advance: Advance | None = None  # Like the next, only while a rolling run goes on.
    preview: Preview | None = None

    @property
    def rolls(self) -> bool:
        """Whether it is solved in more than one window."""
        if self.result:
            return self.result.coverage is not None
        return self.settings.window is not None and Horizon.of(self.case, self.settings).window < self.case.periods

    def held_by(self, period: int, unit: int) -> str:
        """The constraint that binds a unit; nothing until the details are here."""
        return self.result.binding_constraints[period][unit] if self.result and self.details else ""

    @property
    def fraction(self) -> float:
        return self.advance.fraction if self.advance else self.points[-1].fraction if self.points else 0.0


class Runs(QObject):
    changed = Signal()  # The list, a name, an outcome or the selection.
    progressed = Signal()
    detailed = Signal()  # A run's details have followed its result.
    opened = Signal()  # A run was added for the user to look at.
    left_behind = Signal(int, str)  # By Save as: how many runs only the old file has, and its title.

    def __init__(self, jobs: Jobs, document: Document) -> None:
        super().__init__(jobs)
        self._jobs, self._document = jobs, document
        self.persistence = RunPersistence(jobs)
        self.persistence.loaded.connect(self._take_kept)
        document.moved.connect(self._move)
        document.replaced.connect(self._follow_case)
        document.copied.connect(self._copy_to_new_file)
        document.name_followed.connect(self._follow_name)
        self._count = 0
        self.entries: list[RunEntry] = []
        self.current: RunEntry | None = None

    @property
    def running(self) -> list[RunEntry]:
        return [entry for entry in self.entries if entry.result is None]

    def is_of_open_case(self, entry: RunEntry) -> bool:
        return entry.origin.key == self._document.origin.key

    @property
    def of_open_case(self) -> list[RunEntry]:
        return [entry for entry in self.entries if self.is_of_open_case(entry)]

    def solve(self, case: Case, settings: Settings, name: str = "", show: bool = True) -> RunEntry:
        require_valid(case)
        check_settings(settings)
        settings.objective.check(case)
        if settings.window is not None:
            Horizon.of(case, settings)
        earlier = self.of_open_case
        differences = run_differences(case, settings, earlier[-1].case if earlier else self._document.saved_case)
        job = self._jobs.start_solving(
            lambda job: _summarised(job, solve_case(case, settings, job.stop, job.report, _follower(job)))
        )
        entry = self._add(name or _default_name(case, settings), case, settings, job, self._document.origin, show)
        entry.differences = differences
        return entry

    def adopt(self, name: str, result: Result, origin: Origin, number: int | None = None) -> None:
        """Add a run from a study or a front. One that comes back has its old `number`."""
        known = next((entry for entry in self.entries if entry.result is result), None)
        if known:
            self.select(known)
            self.opened.emit()
        else:
            self._add(
                name,
                result.case,
                result.settings,
                self._jobs.start_solving(partial(_summarised, result=result)),
                origin,
                show=True,
                number=number,
            )

    def _add(
        self, name: str, case: Case, settings: Settings, job: Job, origin: Origin, show: bool, number: int | None = None
    ) -> RunEntry:
        if number is None:
            number = self._count = self._count + 1
        entry = RunEntry(f"{number}. {name}", number, case, settings, job, origin)
        job.progressed.connect(partial(self._record, entry))
        job.succeeded.connect(partial(self._finish, entry))
        job.cut_short.connect(lambda result: self._keep(entry, result) if result.evaluation else None)
        job.ended.connect(lambda: None if entry.result else self.remove(entry))
        self.entries.append(entry)
        self.select(entry)
        if show:
            self.opened.emit()
        return entry

    def _record(self, entry: RunEntry, reports: list[list[Progress] | Advance | Preview | RunSummary]) -> None:
        for report in reports:
            if isinstance(report, Advance):
                entry.advance = report
            elif isinstance(report, Preview):
                entry.preview = report
            elif isinstance(report, RunSummary):
                entry.summary = report
            else:
                entry.points += report
        self.progressed.emit()

    def _finish(self, entry: RunEntry, result: Result) -> None:
        if result.case.name != entry.case.name:  # It was saved under another name meanwhile.
            result = replace(result, case=replace(result.case, name=entry.case.name))
        entry.result, entry.points = result, list(result.history)
        entry.advance = entry.preview = None
        self.changed.emit()
        self._keep(entry, result)
        if entry in self.entries:
            self._work_out_details(entry)

    def _keep(self, entry: RunEntry, result: Result | None) -> None:
        if result and entry in self.entries:
            label = Label(entry.origin, entry.name, entry.number, entry.is_named, entry.differences)
            self.persistence.keep(entry.file_name, Kept(label, result))

    def _take_kept(self, found: dict[str, Kept]) -> None:
        earlier = [
            RunEntry(
                kept.label.name,
                kept.label.number,
                result.case,
                result.settings,
                Job(),
                kept.label.origin,
                file_name,
                list(result.history),
                result,
                kept.label.is_named,
                kept.label.differences,
            )
            for file_name, kept in found.items()
            if isinstance(result := kept.content, Result)
        ]
        self.entries = [*earlier, *self.entries]
        self._count = max([self._count, *(entry.number for entry in earlier)])
        self._follow_case()

    def _follow_case(self) -> None:
        """The open case's last run is selected, unless another of its runs already is."""
        own = self.of_open_case
        self.select(self.current if self.current in own else own[-1] if own else None)

    def _copy_to_new_file(self, old: Origin, new: Origin) -> None:
        """After Save as, the old file keeps its runs. The new one gets the selected run, and those of its inputs."""
        left = 0
        for entry in [each for each in self.entries if each.origin.key == old.key]:
            if entry is not self.current and entry.case != self._document.saved_case:
                left += 1
                continue
            if entry.result is None:
                entry.origin = new
                continue
            copy = replace(entry, origin=new, file_name=new_file_name(), job=Job(), details_asked=bool(entry.details))
            self.entries.append(copy)
            self._keep(copy, copy.result)
            self.current = copy if self.current is entry else self.current
        self._follow_case()
        if left:
            self.left_behind.emit(left, old.title)

    def _follow_name(self, old: str, new: str) -> None:
        """The open case's runs take its new name, so that they stay up to date and their exports carry it."""
        for entry in (each for each in self.of_open_case if each.case.name == old):
            entry.case = renamed(entry.case, old, new)
            if entry.result:
                result = replace(entry.result, case=renamed(entry.result.case, old, new))
                entry.result = result.with_prices(entry.result.known_prices)
                entry.details, entry.details_asked = None, False
                self._keep(entry, entry.result)
        self.select(self.current)

    def _move(self, old: Origin, new: Origin) -> None:
        for entry in self.entries:
            if entry.origin.key == old.key:
                entry.origin = new
        self.persistence.move(old, new)
        if new == self._document.origin:
            self._follow_case()
        else:
            self.changed.emit()

    def _work_out_details(self, entry: RunEntry) -> None:
        result = entry.result
        if entry.details_asked or result is None or result.evaluation is None:
            return
        entry.details_asked, was_priced = True, result.known_prices.marginal is not None

        def work(job: Job) -> Details | None:
            if entry.summary is None and not job.stop.is_set():
                job.report(RunSummary.of(result))
            return Details.of(result) if not job.stop.is_set() and result.has_prices_before(job.stop) else None

        entry.job = self._jobs.start(work)
        entry.job.progressed.connect(lambda summaries: self._add_summary(entry, summaries[0]))
        entry.job.succeeded.connect(partial(self._add_details, entry))
        if not was_priced:
            entry.job.succeeded.connect(lambda _: self._keep(entry, entry.result))

    def _add_summary(self, entry: RunEntry, summary: RunSummary) -> None:
        entry.summary = summary
        self.changed.emit()

    def _add_details(self, entry: RunEntry, details: Details) -> None:
        entry.details = details
        self.detailed.emit()

    def select(self, entry: RunEntry | None) -> None:
        is_small = entry and entry.case.periods * len(entry.case.units) <= _MOST_OUTPUTS_SUMMARISED_AT_ONCE
        if is_small and entry and entry.result and entry.result.evaluation:
            entry.summary = entry.summary or RunSummary.of(entry.result)
        self.current = entry
        self.changed.emit()
        if entry:
            self._work_out_details(entry)

    def rename(self, entry: RunEntry, name: str) -> None:
        if name.strip() not in ("", entry.name):
            entry.name, entry.is_named = name.strip(), True
        self._keep(entry, entry.result)
        self.changed.emit()

    def remove(self, entry: RunEntry) -> None:
        entry.job.stop.set()
        self.persistence.forget(entry.file_name)
        self.entries = [other for other in self.entries if other is not entry]
        own = self.of_open_case
        self.select(self.current if self.current is not entry else own[-1] if own else None)
