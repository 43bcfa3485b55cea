"""The immutable description of a dispatch problem."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

TOLERANCE_MW = 1e-6  # A rule broken by no more than this holds: far above rounding, far below any meter.
_TOUCH_MW = 1e-9  # Intervals this close are apart only by rounding.

Interval = tuple[float, float]


class Unreadable(float):
    """Stands in a number's place and keeps the text found there, so that a draft loses nothing."""

    text: str

    def __new__(cls, text: str) -> Unreadable:
        self = super().__new__(cls, math.nan)
        self.text = text
        return self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unreadable) and other.text == self.text

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.text)


BLANK = Unreadable("")


class Rule(StrEnum):
    """A part of the model that can be switched off while its data stays in the case."""

    VALVE_POINTS = "valve_points"
    ZONES = "zones"
    RAMPS = "ramps"
    RESERVE = "reserve"
    LOSSES = "losses"
    WIND = "wind"

    @property
    def label(self) -> str:
        return {"zones": "Prohibited zones", "ramps": "Ramp limits"}.get(self, self.replace("_", " ").capitalize())


@dataclass(frozen=True, slots=True)
class Fuel:
    """One segment of a unit's cost curve."""

    p_from: float
    p_to: float
    constant: float = 0.0
    linear: float = 0.0
    quadratic: float = 0.0
    valve_amplitude: float = 0.0
    valve_frequency: float = 0.0
    valve_origin: float | None = None
    label: str = ""

    @property
    def origin(self) -> float:
        return self.p_from if self.valve_origin is None else self.valve_origin

    @property
    def has_ripple(self) -> bool:
        return self.valve_amplitude != 0 and self.valve_frequency != 0


@dataclass(frozen=True, slots=True)
class Emission:
    constant: float = 0.0
    linear: float = 0.0
    quadratic: float = 0.0
    exp_amplitude: float = 0.0
    exp_rate: float = 0.0


@dataclass(frozen=True, slots=True)
class Unit:
    name: str
    p_min: float
    p_max: float
    fuels: tuple[Fuel, ...]
    zones: tuple[Interval, ...] = ()
    ramp_up: float | None = None
    ramp_down: float | None = None
    p_initial: float | None = None
    reserve_max: float | None = None
    emission: Emission | None = None
    in_service: bool = True

    def fuel_name(self, index: int) -> str:
        return self.fuels[index].label or f"Fuel {index + 1}"

    def stretches(self, fuel: Fuel) -> list[Interval]:
        """Where the unit may run on this fuel: inside its limits and outside its zones."""
        start, end = max(fuel.p_from, self.p_min), min(fuel.p_to, self.p_max)
        if end < start <= end + TOLERANCE_MW:
            start = end = min(start, self.p_max)
        found = []
        for low, high in sorted(self.zones):
            if high <= max(start, low) or low >= end:
                continue
            if low >= start:
                found.append((start, low))
            start = high
        return [*found, (start, end)] if start <= end else found

    def operating_ranges(self) -> list[Interval]:
        """The outputs the unit may run at, as separate intervals in rising order."""
        return merge_intervals([stretch for fuel in self.fuels for stretch in self.stretches(fuel)])


def merge_intervals(intervals: Sequence[Interval]) -> list[Interval]:
    merged: list[Interval] = []
    for low, high in sorted(intervals):
        if merged and low <= merged[-1][1] + _TOUCH_MW:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return merged


@dataclass(frozen=True, slots=True)
class Losses:
    """Kron's loss coefficients: in MW terms, or per unit when there is a base."""

    b: tuple[tuple[float, ...], ...]
    b0: tuple[float, ...]
    b00: float = 0.0
    base_mva: float | None = None

    @classmethod
    def zero(cls, units: int) -> Losses:
        return cls(((0.0,) * units,) * units, (0.0,) * units)

    def in_mw(self) -> Losses:
        base = self.base_mva
        if base is None:
            return self
        return Losses(tuple(tuple(entry / base for entry in row) for row in self.b), self.b0, self.b00 * base)

    def rearranged(self, sources: Sequence[int | None]) -> Losses:
        """The coefficients for a new list of units, given each one's old position (None for a new unit)."""
        b = tuple(tuple(0.0 if i is None or j is None else self.b[i][j] for j in sources) for i in sources)
        return replace(self, b=b, b0=tuple(0.0 if i is None else self.b0[i] for i in sources))


@dataclass(frozen=True, slots=True)
class Claim:
    """A result that somebody published for a case."""

    by: str
    cost: float | None = None
    emission: float | None = None
    dispatch: tuple[tuple[float, ...], ...] | None = None
    note: str = ""


@dataclass(frozen=True)
class Case:
    """A case as the user entered it. An empty `wind` or `reserve` means none."""

    units: tuple[Unit, ...]
    demand: tuple[float, ...]
    wind: tuple[float, ...] = ()
    reserve: tuple[float, ...] = ()
    losses: Losses | None = None
    wind_in_percent: bool = False
    reserve_in_percent: bool = False
    rules_off: frozenset[Rule] = frozenset()
    name: str = ""
    description: str = ""
    source: str = ""
    currency: str = "$"
    emission_unit: str = "kg"
    published: tuple[Claim, ...] = ()

    @property
    def periods(self) -> int:
        return len(self.demand)

    def applies(self, rule: Rule) -> bool:
        return rule not in self.rules_off

    def has_data_for(self, rule: Rule) -> bool:
        units = [unit for unit in self.units if unit.in_service]
        match rule:
            case Rule.VALVE_POINTS:
                return any(fuel.has_ripple for unit in units for fuel in unit.fuels)
            case Rule.ZONES:
                return any(unit.zones for unit in units)
            case Rule.RAMPS:
                return any((unit.ramp_up, unit.ramp_down) != (None, None) for unit in units)
            case Rule.LOSSES:
                return self.losses is not None
        return any(getattr(self, rule))

    def units_without_emission(self) -> list[str]:
        return [unit.name for unit in self.units if unit.in_service and unit.emission is None]

    def with_demand(self, demand: Sequence[float]) -> Case:
        """The case with other demands. Wind and reserve are cut to the new length, or repeat their last value."""

        def fitted(series: tuple[float, ...]) -> tuple[float, ...]:
            return (series + series[-1:] * len(demand))[: len(demand)]

        return replace(self, demand=tuple(demand), wind=fitted(self.wind), reserve=fitted(self.reserve))

    def in_mw(self, series: tuple[float, ...], in_percent: bool) -> tuple[float, ...]:
        if not series:
            return (0.0,) * self.periods
        if in_percent:
            return tuple(share * demand / 100 for share, demand in zip(series, self.demand, strict=True))
        return series

    @cached_property
    def effective(self) -> Case:
        """What is solved: everything in MW, switched-off data gone, and units out of service held at zero."""
        losses = self.losses if self.applies(Rule.LOSSES) else None
        if losses and not all(unit.in_service for unit in self.units):
            losses = losses.rearranged([i if unit.in_service else None for i, unit in enumerate(self.units)])
        return replace(
            self,
            units=tuple(self.effective_unit(unit) for unit in self.units),
            wind=self.in_mw(self.wind if self.applies(Rule.WIND) else (), self.wind_in_percent),
            reserve=self.in_mw(self.reserve if self.applies(Rule.RESERVE) else (), self.reserve_in_percent),
            losses=losses.in_mw() if losses else None,
            wind_in_percent=False,
            reserve_in_percent=False,
            rules_off=frozenset(),
        )

    def effective_unit(self, unit: Unit) -> Unit:
        if not unit.in_service:
            idle = Fuel(0.0, 0.0, label="Out of service")
            return Unit(unit.name, 0.0, 0.0, (idle,), emission=Emission(), in_service=False)
        if not self.applies(Rule.VALVE_POINTS):
            smooth = (replace(fuel, valve_amplitude=0.0, valve_frequency=0.0, valve_origin=None) for fuel in unit.fuels)
            unit = replace(unit, fuels=tuple(smooth))
        if not self.applies(Rule.ZONES):
            unit = replace(unit, zones=())
        if not self.applies(Rule.RAMPS):
            unit = replace(unit, ramp_up=None, ramp_down=None, p_initial=None)
        return unit
