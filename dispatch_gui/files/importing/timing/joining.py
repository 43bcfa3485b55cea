"""Fits a series to a case's periods: by time where both have dates, and always with its energy conserved."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from dispatch_gui.files.importing.mapping import DROP, FILL
from dispatch_gui.files.importing.timing.clock_changes import ClockChange
from dispatch_gui.files.importing.timing.regular import Floats, HasGaps, minutes_of, moment
from dispatch_gui.files.importing.vocabulary import HOUR
from dispatch_gui.model import Case, ClockShift, InputError, counted, parse_time, period_start, stretch_of, time_text

_DIGITS = 9  # Decimals of a MW, or of a period: drops the rounding error of running sums.


@dataclass(frozen=True)
class Series:
    name: str  # Demand, wind or reserve.
    values: Floats
    hours: float | None  # Of a period; None if the file does not say.
    start: datetime | None
    changes: tuple[ClockChange, ...] = ()

    def hours_until(self, time: datetime) -> float:
        assert self.start
        if self.start.tzinfo and time.tzinfo:
            return (time - self.start) / timedelta(hours=1)
        shift = sum(change.shift for change in self.changes if change.time <= minutes_of(time))
        return (minutes_of(time) + shift - minutes_of(self.start)) / HOUR


def continued(parts: list[Series]) -> Series | None:
    """As one series, if each begins where another ends, as the files of two months do."""
    if len(parts) < 2 or not all(part.start and part.hours and part.hours == parts[0].hours for part in parts):
        return None
    whole, *later = sorted(parts, key=lambda part: parts[0].hours_until(part.start or datetime.min))
    for part in later:
        assert part.start and whole.hours
        if round(whole.hours_until(part.start) / whole.hours, _DIGITS) != len(whole.values):
            return None
        whole = replace(whole, values=np.concatenate([whole.values, part.values]), changes=whole.changes + part.changes)
    return whole


def resampled(values: Floats, hours: float, new_hours: float, lead: float, count: int) -> Floats:
    """Mean power over `count` new periods that begin `lead` hours into the series. Beyond its ends, they hold."""
    edges = np.round((lead + new_hours * np.arange(count + 1)) / hours, _DIGITS)
    first, last = np.floor(edges[:-1]).astype(int), np.ceil(edges[1:]).astype(int) - 1
    if (first == last).all():
        return np.asarray(values[np.clip(first, 0, len(values) - 1)])
    energy = np.interp(edges, np.arange(len(values) + 1), np.concatenate([[0], np.cumsum(values)]))
    energy += np.minimum(edges, 0) * values[0] + np.maximum(edges - len(values), 0) * values[-1]
    return np.asarray(np.round(np.diff(energy) / np.diff(edges), _DIGITS))


def _covered(case: Case, series: Series, lead: float) -> range:
    """The case's periods that lie wholly within the series."""
    length = len(series.values) * (series.hours or case.period_hours)
    first, end = (round(hours / case.period_hours, _DIGITS) for hours in (-lead, length - lead))
    return range(max(int(np.ceil(first)), 0), min(int(np.floor(end)), case.periods))


def _cut(case: Case, periods: range, notices: list[str]) -> Case:
    stretch = stretch_of(case, periods.start, len(periods))
    notices += [
        f"The case is cut to the {counted(len(periods), 'period')} that all its series cover.",
        *stretch.notices,
    ]
    return stretch.case


def _note_resampling(case: Case, series: Series, notices: list[str]) -> None:
    if series.hours and round(series.hours - case.period_hours, _DIGITS):
        notices.append(
            f"The {series.name} was brought from periods of {series.hours:g} h to the case's {case.period_hours:g} h, "
            "with the same energy."
        )


def _check_clocks(series: Series, origin: datetime, gaps: str, notices: list[str]) -> None:
    if series.start and (series.start.tzinfo is None) != (origin.tzinfo is None):
        doubt = (
            f"The {series.name} begins at {time_text(series.start)} and the case at {time_text(origin)}: "
            "the offset from UTC is known for only one of them."
        )
        if not gaps:
            raise HasGaps(
                f"{doubt} Write it in the other's header, as in Time (UTC+1). "
                f"If they are on one clock, either choice joins them as written (--gaps {FILL} or --gaps {DROP})."
            )
        notices.append(f"{doubt} They are taken to be on one clock.")


def joined(case: Case, series: Series, gaps: str, notices: list[str]) -> tuple[Case, Floats]:
    """The series on the case's periods. The case is cut if the user chose to drop what the series lacks."""
    hours, origin, lead = series.hours or case.period_hours, parse_time(case.start), 0.0
    if len(series.values) == 1 and case.periods:
        return case, np.repeat(series.values, case.periods)
    if not case.period_hours > 0:
        raise InputError("The case's length of period must be positive.")
    is_as_long = not round(len(series.values) * hours - case.periods * case.period_hours, _DIGITS - 3)
    if origin and series.start and case.periods:
        lead = series.hours_until(origin)
        covered = _covered(case, series, lead)
        end = series.start + timedelta(hours=len(series.values) * hours)
        spans = (
            f"The {series.name} runs from {time_text(series.start)} to {time_text(end)}, and the demand from "
            f"{case.start} to {time_text(period_start(case, case.periods) or origin)}."
        )
        if not covered and not is_as_long:
            raise InputError(f"{spans} They have no period in common.")
        _check_clocks(series, origin, gaps, notices)
        if len(covered) < case.periods and not gaps:
            offer = (
                "Fill the rest with its nearest value, or drop those periods"
                if covered
                else "Either choice joins them row by row"
            )
            raise HasGaps(f"{spans} {offer} (--gaps {FILL} or --gaps {DROP}).")
        if not covered:
            lead = 0.0
            notices.append(f"{spans} They are joined row by row.")
        elif len(covered) < case.periods and gaps == DROP:
            lead, case = lead + covered.start * case.period_hours, _cut(case, covered, notices)
        elif len(covered) < case.periods:
            notices.append(f"{spans} The rest is filled with its nearest value.")
        elif not is_as_long:
            notices.append(f"{spans} Only that part is taken.")
    elif not is_as_long:
        raise InputError(
            f"The {series.name} has {len(series.values) * hours:g} hours, "
            f"but the demand has {case.periods * case.period_hours:g}."
        )
    _note_resampling(case, series, notices)
    return case, resampled(series.values, hours, case.period_hours, lead, case.periods)


def timed_by(case: Case, demand: Series, gaps: str, notices: list[str]) -> tuple[Case, Floats]:
    """A new demand gives the case its periods, unless other series are bound to the old ones."""
    start = time_text(demand.start) if demand.start else case.start
    shifts = tuple(ClockShift(moment(change.time), change.shift) for change in demand.changes)
    dated = replace(case, start=start, clock_shifts=shifts if demand.start else case.clock_shifts)
    bare = replace(case, demand=())
    has_other_series = case.periods > 1 and bare.with_series(lambda series: ()) != bare
    if not has_other_series or not case.period_hours > 0:
        return replace(dated, period_hours=demand.hours or case.period_hours), demand.values
    hours, origin = demand.hours or case.period_hours, parse_time(case.start)
    _note_resampling(case, demand, notices)
    if origin and demand.start and _covered(case, demand, demand.hours_until(origin)):
        _check_clocks(demand, origin, gaps, notices)
    if origin and demand.start and (lead := demand.hours_until(origin)):
        if covered := _covered(case, demand, lead):
            lead, case = lead + covered.start * case.period_hours, _cut(case, covered, notices)
            return case, resampled(demand.values, hours, case.period_hours, lead, case.periods)
        notices.append(f"The case's other series began at {case.start}; they now begin with the demand, at {start}.")
    exact = round(len(demand.values) * hours / case.period_hours, _DIGITS - 3)
    if exact % 1:
        raise InputError(
            f"The demand lasts {len(demand.values) * hours:g} h, which is not a whole number of the "
            f"periods of {case.period_hours:g} h that the case's other series have."
        )
    return dated, resampled(demand.values, hours, case.period_hours, 0.0, int(exact))
