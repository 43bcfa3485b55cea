"""The snapshots as periods: their length, their dates, and the stretch to be read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from dispatch_gui.files.formats.pypsa.tables import CsvTable
from dispatch_gui.model import Case, InputError, counted, first_period, parse_time, select_periods, time_text

_SAME_LENGTH = 1e-4  # Relative: a weighting such as 1/12 may be stored rounded.


class Weights(NamedTuple):
    """The hours that a snapshot counts for: in costs, in stores' levels, and in generators' energy limits."""

    objective: float
    stores: float
    generators: float


@dataclass(frozen=True)
class Stretch:
    chosen: range
    start: str
    hours: float  # Of one period.
    weights: Weights
    share: float  # Of all snapshots.
    uneven: list[str]  # The weightings that vary, of which `weights` has the means.


class Snapshots:
    def __init__(self, folder: Path) -> None:
        self._table = table = CsvTable(folder / "snapshots.csv")
        self.count = len(table.rows) or 1
        self.investment_period = table.text(table.rows[0], "period") if table.rows else ""
        if later := next((row for row in table.rows if table.text(row, "period") != self.investment_period), None):
            raise InputError(
                f"{table.place(later)}: a second investment period begins here. A case is one run of periods with "
                "fixed capacities, so export each investment period as a network of its own."
            )
        column = next((header for header in ("snapshot", "timestep", "name") if header in table.columns), None)
        self._labels = [table.label(row) for row in table.rows]
        self._names = [table.text(row, column) for row in table.rows] if column else self._labels
        self._weights = [self._weighting(header) for header in Weights._fields]
        self.calendar, self.has_lost_dates = self._calendar()

    def _weighting(self, header: str) -> list[float]:
        table = self._table
        header = header if header in table.columns else "weightings"  # Early versions had one for all three.
        weights = [table.number(row, header, 1.0) for row in table.rows]
        for row, weight in zip(table.rows, weights, strict=True):
            if not 0 < weight < math.inf:
                raise InputError(f"{table.place(row)}: the weighting '{header}' must be above zero, not {weight:g}.")
        return weights or [1.0]

    def _means(self, chosen: range) -> Weights:
        parts = [weights[chosen.start : chosen.stop] for weights in self._weights]
        return Weights(*(part[0] if len(set(part)) == 1 else math.fsum(part) / len(part) for part in parts))

    def _calendar(self) -> tuple[Case, bool]:
        """The dates are kept only if they are as far apart as a weighting says, for PyPSA goes by those alone."""
        means, blank = self._means(range(self.count)), (0.0,) * self.count
        times = [time for name in self._names if not name.isdecimal() and (time := parse_time(name))]
        if len(times) == self.count and len({time.tzinfo is None for time in times}) == 1:
            steps = {(after - before).total_seconds() / 3600 for before, after in pairwise(times)} or {means.stores}
            if len(steps) == 1 and any(math.isclose(min(steps), mean, rel_tol=_SAME_LENGTH) for mean in means):
                return Case((), blank, start=time_text(times[0]), period_hours=min(steps)), False
        return Case((), blank, period_hours=means.stores), bool(times)

    def stretch(self, start: str, hours: float | None) -> Stretch:
        part = select_periods(self.calendar, start, hours).case
        first = first_period(self.calendar, start) if start else 0
        chosen = range(first, first + part.periods)
        uneven = [
            name
            for name, weights in zip(Weights._fields, self._weights, strict=True)
            if len(set(weights[first : chosen.stop])) > 1
        ]
        return Stretch(chosen, part.start, part.period_hours, self._means(chosen), part.periods / self.count, uneven)

    def rows_in(self, series: CsvTable, chosen: range) -> Sequence[int]:
        """A series labels its rows by the snapshots' positions or, in early versions, by their names."""
        if len(series.rows) != self.count:
            raise InputError(
                f"{series.path.name} has {counted(len(series.rows), 'row')}, "
                f"but snapshots.csv has {len(self._labels):,}."
            )
        rows = {series.label(row): row for row in series.rows}
        for labels in (self._labels, self._names, [str(position) for position in range(self.count)]):
            if len(rows) == self.count and rows.keys() == set(labels):
                return [rows[labels[position]] for position in chosen]
        if self.count == 1:
            return series.rows
        raise InputError(f"{series.path.name}: its first column does not list the snapshots of snapshots.csv.")
