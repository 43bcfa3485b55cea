"""A schedule, and what the evaluator finds out about it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Schedule:
    dispatch: Floats  # MW, periods x units
    wind_used: Floats  # MW per period


@dataclass(frozen=True, slots=True)
class Violation:
    rule: str
    period: int  # Counted from 0.
    unit: str | None
    mw: float
    cause: str  # Completes "12 MW ...".

    def __str__(self) -> str:
        subject = self.unit or self.rule.lower()
        return f"Hour {self.period + 1}: {subject} is {format_mw(self.mw)} MW {self.cause}"


class Breach(NamedTuple):
    """How far one rule is from holding."""

    times: int  # Beyond the tolerance.
    largest: float  # MW; zero where the rule holds exactly.


@dataclass(frozen=True, eq=False)
class Evaluation:
    schedule: Schedule
    unit_costs: Floats  # periods x units
    fuels: Ints  # Index of the fuel burnt, periods x units.
    unit_emissions: Floats | None  # None unless every unit in service has emission data.
    losses: Floats
    reserve: Floats
    breaches: dict[str, Breach]  # By rule.
    violations: tuple[Violation, ...]

    @property
    def largest_excess(self) -> dict[str, float]:
        return {rule: breach.largest for rule, breach in self.breaches.items()}

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def cost(self) -> float:
        return float(self.unit_costs.sum())

    @property
    def emission(self) -> float | None:
        return None if self.unit_emissions is None else float(self.unit_emissions.sum())


def format_mw(value: float) -> str:
    """Two decimals at most, but never so few that a small amount reads as zero."""
    if 0 < abs(value) < 0.1:
        return f"{value:.2g}"
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def format_amount(value: float, of: float = 0.0) -> str:
    """A cost or an emission, with more decimals when it is small, unless it is a part `of` something large."""
    is_plain = value == 0 or (max(abs(value), abs(of)) >= 10 and abs(value) >= 0.01)
    return f"{value:,.2f}" if is_plain else f"{value:.{2 if of else 6}g}"
