"""How a long case is cut into windows, and which cases call for it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from dispatch_gui.model import Case, InputError, Rule
from dispatch_gui.solvers import Settings

_WHOLE = 1e-6  # Of a period: a length such as 1/3 h is stored rounded.
_USUAL_WINDOW_HOURS = 48.0
_MOST_PERIODS_OF_A_SHORT_CASE = 96  # A day of quarter-hours.
_WEEK_HOURS = 168.0
_MOST_COMMITTED_OUTPUTS, _MOST_OUTPUTS = 20_000, 200_000  # Units x periods that the default time limit serves well.


class Span(NamedTuple):
    """The periods from `first` up to `end` are solved, and those up to `kept` are final."""

    first: int
    kept: int
    end: int


class Horizon(NamedTuple):
    """In periods."""

    window: int
    step: int

    @classmethod
    def of(cls, case: Case, settings: Settings) -> Horizon:
        assert settings.window is not None
        window = _in_periods(case, "window", settings.window)
        return cls(window, max(window // 2, 1) if settings.step is None else _in_periods(case, "step", settings.step))

    def spans(self, periods: int) -> list[Span]:
        """The window that reaches the case's end is kept whole."""
        firsts = range(0, max(periods - self.window, 0) + self.step, self.step)
        inner = [Span(first, first + self.step, first + self.window) for first in firsts[:-1]]
        return [*inner, Span(firsts[-1], periods, periods)]


@dataclass(frozen=True)
class Coverage:
    """How far a rolled run came."""

    windows: int
    case_periods: int  # Of the case that was asked for. A partial result's own case is shorter.


def _in_periods(case: Case, name: str, hours: float) -> int:
    count = round(hours / case.period_hours)
    if count < 1 or abs(hours / case.period_hours - count) > _WHOLE * count:
        raise InputError(f"The {name} must be one or more whole periods of {case.period_hours:g} h, not {hours:g} h.")
    return count


def may_roll(case: Case) -> bool:
    """Whether the choice is worth showing."""
    is_long = case.periods * case.period_hours > _USUAL_WINDOW_HOURS or case.periods > _MOST_PERIODS_OF_A_SHORT_CASE
    return is_long and case.periods > 2 and case.period_hours > 0


def is_too_long(case: Case) -> bool:
    """To be solved well in one piece. Solve then offers to roll it, and the command line prints a hint."""
    commits = case.applies(Rule.COMMITMENT) and case.has_data_for(Rule.COMMITMENT)
    most = _MOST_COMMITTED_OUTPUTS if commits else _MOST_OUTPUTS
    return may_roll(case) and case.periods * case.period_hours > _WEEK_HOURS and case.periods * len(case.units) > most


def suggested_horizon(case: Case) -> tuple[float, float]:
    """The window and the step in hours, for a case that `may_roll`."""
    step = round(_USUAL_WINDOW_HOURS / 2 / case.period_hours)
    step = max(step if 2 * step < case.periods else case.periods // 4, 1)
    return round(2 * step * case.period_hours, 9), round(step * case.period_hours, 9)
