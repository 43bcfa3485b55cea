"""Two runs side by side: what differs in their inputs, and what that did to the schedule."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import (
    FUEL_FIELDS,
    PERIOD_FIELDS,
    UNIT_FIELDS,
    Case,
    Floats,
    Rule,
    Unit,
    Value,
    format_amount,
    period_field,
    unit_value,
)
from dispatch_gui.studies.result import Result


@dataclass(frozen=True)
class Scenario:
    name: str
    result: Result


class Difference(NamedTuple):
    what: str
    before: Value
    after: Value

    @property
    def change(self) -> float | None:
        before, after = self.before, self.after
        numeric = isinstance(before, float | int) and isinstance(after, float | int) and not isinstance(before, bool)
        return float(after) - float(before) if numeric else None  # type: ignore[arg-type]


@dataclass(frozen=True)
class Comparison:
    before: Scenario
    after: Scenario

    @property
    def headline(self) -> str:
        first, second = self.before.result, self.after.result
        if first.cost is None or second.cost is None:
            lacking = self.before if first.cost is None else self.after
            return f"{lacking.name}: {lacking.result.verdict.lower()}"
        if first.case.currency != second.case.currency:
            return "The two runs are in different currencies"
        change = second.cost - first.cost
        share = f" ({100 * abs(change / first.cost):.3g} %)" if first.cost else ""
        side = "more" if change > 0 else "less"
        size = f"{format_amount(abs(change), of=first.cost)} {second.case.currency}{share} {side} than"
        relation = size if abs(change) > 1e-9 * abs(first.cost) else "the same as"
        return f"{self.after.name} costs {relation} {self.before.name}"

    @property
    def reasons(self) -> list[str]:
        """Every reason why a run has no schedule; with the run's name if neither has one."""
        failed = [scenario for scenario in (self.before, self.after) if scenario.result.evaluation is None]
        return [
            f"{scenario.name}: {reason}" if len(failed) > 1 else reason
            for scenario in failed
            for reason in scenario.result.reasons
        ]

    @property
    def caveat(self) -> str:
        """Why a run has no schedule, or that the difference is not exact."""
        results = (self.before.result, self.after.result)
        if reasons := self.reasons:
            return "\n".join(reasons)
        proven = all(result.is_proven_optimal for result in results)
        return (
            "Both are proven optimal."
            if proven
            else "Not both are proven optimal, so a small difference may be chance."
        )

    @cached_property
    def inputs(self) -> list[Difference]:
        first, second = (dict(_inputs(scenario.result)) for scenario in (self.before, self.after))
        units = [{unit.name: unit for unit in scenario.result.case.units} for scenario in (self.before, self.after)]
        for name in self.unit_names:
            old, new = units[0].get(name), units[1].get(name)
            if old is None or new is None:
                first[f"Unit {name}"], second[f"Unit {name}"] = ("present" if unit else "absent" for unit in (old, new))
            elif old != new:
                first.update(_unit_inputs(self.before.result.case, old))
                second.update(_unit_inputs(self.before.result.case, new))
        losses = [scenario.result.case.losses for scenario in (self.before, self.after)]
        if losses[0] != losses[1]:
            first["Loss coefficients"] = "given" if losses[0] else None
            second["Loss coefficients"] = "changed" if all(losses) else "given" if losses[1] else None
        pairs = ((key, first.get(key), second.get(key)) for key in {**first, **second})
        return [Difference(*pair) for pair in pairs if pair[1] != pair[2]]

    @property
    def totals(self) -> list[Difference]:
        first, second = (dict(_totals(scenario.result)) for scenario in (self.before, self.after))
        return [Difference(key, first.get(key), second.get(key)) for key in {**first, **second}]

    @cached_property
    def unit_names(self) -> list[str]:
        return list({unit.name: None for scenario in (self.before, self.after) for unit in scenario.result.case.units})

    def _outputs(self, result: Result) -> Floats | None:
        if result.dispatch is None:
            return None
        outputs, place = (
            np.zeros((result.case.periods, len(self.unit_names))),
            {n: i for i, n in enumerate(self.unit_names)},
        )
        outputs[:, [place[unit.name] for unit in result.case.units]] = result.dispatch
        return outputs

    @property
    def energy(self) -> list[Difference]:
        """Each unit's output over all periods, in MWh."""
        both = (self._outputs(scenario.result) for scenario in (self.before, self.after))
        sums = ([None] * len(self.unit_names) if outputs is None else outputs.sum(axis=0).tolist() for outputs in both)
        return [Difference(*row) for row in zip(self.unit_names, *sums, strict=True)]

    @property
    def hourly_change(self) -> Floats | None:
        """In MW, periods x units; None unless both have a schedule over the same periods."""
        first, second = self._outputs(self.before.result), self._outputs(self.after.result)
        return None if first is None or second is None or first.shape != second.shape else second - first


def _inputs(result: Result) -> Iterator[tuple[str, Value]]:
    case, settings = result.case, result.settings
    for rule in Rule:
        yield rule.label, "on" if case.applies(rule) else "off"
    yield "Periods", case.periods
    for field in PERIOD_FIELDS:
        header = period_field(case, field).header(case)
        yield from ((f"Hour {t + 1}, {header}", value) for t, value in enumerate(getattr(case, field.key)) if value)
    yield "Method", settings.label
    yield "Seed", str(settings.seed)
    yield "Objective", settings.objective.label
    yield "Price on emission", settings.objective.emission_price
    yield "Cap on emission", settings.objective.emission_cap
    if settings.parameters:
        yield "Parameters", ", ".join(f"{name} {value:g}" for name, value in settings.parameters.items())


def _unit_inputs(case: Case, unit: Unit) -> Iterator[tuple[str, Value]]:
    for field in UNIT_FIELDS:
        value = unit_value(unit, field.key)
        yield f"{unit.name}, {field.header(case)}", ("yes" if value else "no") if field.kind is bool else value
    for number, fuel in enumerate(unit.fuels if len(unit.fuels) > 1 else (), 1):
        for field in FUEL_FIELDS:
            yield f"{unit.name}, fuel {number}, {field.header(case)}", getattr(fuel, field.key)
    yield f"{unit.name}, zones [MW]", " ".join(f"[{low:g}-{high:g}]" for low, high in unit.zones) or None


def _totals(result: Result) -> Iterator[tuple[str, Value]]:
    yield "Verdict", result.verdict
    if evaluation := result.evaluation:
        yield f"Cost [{result.case.currency}]", evaluation.cost
        if evaluation.emission is not None:
            yield f"Emission [{result.case.emission_unit}]", evaluation.emission
        yield "Losses [MWh]", float(evaluation.losses.sum())
        yield "Wind used [MWh]", float(evaluation.schedule.wind_used.sum())
