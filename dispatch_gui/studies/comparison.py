"""Two runs side by side: what differs in their inputs, and what that did to the schedule."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import Floats, Value, format_amount
from dispatch_gui.studies.costs import fleet_totals
from dispatch_gui.studies.inputs import differing_inputs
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
        if first.cost is None and second.cost is None:
            verdicts = dict.fromkeys(result.verdict.lower() for result in (first, second))
            return f"Neither run has a schedule: {'; '.join(verdicts)}"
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
        costs = f"{self.after.name} costs {relation} {self.before.name}"
        short = "; ".join(f"{each.name} has {each.result.shortfall_words}" for each in self._falling_short)
        return f"{costs}, but {short}" if short else costs

    @property
    def _falling_short(self) -> list[Scenario]:
        return [scenario for scenario in (self.before, self.after) if scenario.result.shortfalls]

    @property
    def needs_caution(self) -> bool:
        return bool(self._falling_short) or None in (self.before.result.cost, self.after.result.cost)

    @property
    def reasons(self) -> list[str]:
        """Every reason why a run has no schedule, once. If neither has one, they stand under headings."""
        failed = [scenario for scenario in (self.before, self.after) if scenario.result.evaluation is None]
        if len(failed) < 2:
            return [reason for scenario in failed for reason in scenario.result.reasons]
        first, second = (scenario.result.reasons for scenario in failed)
        groups = (
            ("In both runs:", [reason for reason in first if reason in second]),
            (f"Only in {self.before.name}:", [reason for reason in first if reason not in second]),
            (f"Only in {self.after.name}:", [reason for reason in second if reason not in first]),
        )
        return [line for heading, reasons in groups if reasons for line in (heading, *reasons)]

    @property
    def caveat(self) -> str:
        """Why a run has no schedule, or how exact the difference is and which rules are off."""
        results = (self.before.result, self.after.result)
        if reasons := self.reasons:
            return "\n".join(reasons)
        proven = all(result.is_proven_optimal for result in results)
        doubt = "Not both are proven optimal, so a small difference may be chance."
        left_out = [
            f"{scenario.name} has {', '.join(off.rule.label.lower() for off in scenario.result.off_rules)} off."
            for scenario in (self.before, self.after)
            if scenario.result.off_rules
        ]
        return " ".join(["Both are proven optimal." if proven else doubt, *left_out])

    @cached_property
    def inputs(self) -> list[Difference]:
        return [Difference(*entry) for entry in differing_inputs(self.before.result, self.after.result)]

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
        sums: list[list[Value]] = []
        for result in (self.before.result, self.after.result):
            outputs, step = self._outputs(result), result.case.period_hours
            sums.append([None] * len(self.unit_names) if outputs is None else (step * outputs.sum(axis=0)).tolist())
        return [Difference(*row) for row in zip(self.unit_names, *sums, strict=True)]

    @property
    def hourly_change(self) -> Floats | None:
        """In MW, periods x units; None unless both have a schedule over the same periods."""
        if self.before.result.case.period_hours != self.after.result.case.period_hours:
            return None
        first, second = self._outputs(self.before.result), self._outputs(self.after.result)
        return None if first is None or second is None or first.shape != second.shape else second - first


def _totals(result: Result) -> Iterator[tuple[str, Value]]:
    yield "Verdict", result.verdict
    if evaluation := result.evaluation:
        yield f"Cost [{result.case.currency}]", evaluation.cost
        if evaluation.emission is not None:
            yield f"Emission [{result.case.emission_unit}]", evaluation.emission
        yield "Losses [MWh]", result.case.period_hours * float(evaluation.losses.sum())
        yield "Wind used [MWh]", result.case.period_hours * float(evaluation.schedule.wind_used.sum())
        yield from fleet_totals(result.case, evaluation)
