"""Audits of schedules and claims from elsewhere: the true cost, every violation, and the distance from the optimum."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from dispatch_gui.model import Case, Evaluation, Evaluator, InputError, Objective, format_amount, format_mw, name_some
from dispatch_gui.solvers import DEFAULT_GAP, Settings, Status, Stop
from dispatch_gui.studies.analysis import Shortfall, evaluate_off_rules, find_shortfalls, in_brief
from dispatch_gui.studies.audit.submission import Submission, completed, differing_flows
from dispatch_gui.studies.solving import Result, constraints_met, solve_case

REFERENCE_SECONDS = 5.0


@dataclass(frozen=True)
class References:
    """The default method's results, which the audited figures are set against."""

    cost: Result | None = None
    emission: Result | None = None


def solve_references(
    case: Case, with_emission: bool, seconds: float = REFERENCE_SECONDS, stop: Stop | None = None
) -> References:
    cheapest = solve_case(case, Settings(time_limit=seconds, may_end_early=True), stop)
    if not with_emission or case.units_without_emission():
        return References(cheapest)
    return References(
        cheapest,
        solve_case(case, Settings(time_limit=seconds, may_end_early=True, objective=Objective("emission")), stop),
    )


@dataclass(frozen=True)
class Audit:
    case: Case
    submission: Submission
    references: References
    tolerance: float
    evaluation: Evaluation | None  # None without a dispatch.
    assumptions: tuple[str, ...] = ()  # About what the submission does not state.

    @property
    def shortfalls(self) -> list[Shortfall]:
        return find_shortfalls(self.case, self.evaluation, self.tolerance) if self.evaluation else []

    @property
    def above_best(self) -> float | None:
        best = self.references.cost.cost if self.references.cost else None
        return None if best is None or self.evaluation is None else self.evaluation.cost - best

    @property
    def claim_below_bound(self) -> bool:
        return _is_below(self.submission.cost, self.references.cost)

    @property
    def misstates_cost(self) -> bool:
        """Whether the stated cost is further off than outputs that were rounded within the tolerance explain."""
        stated, evaluation = self.submission.cost, self.evaluation
        if stated is None or evaluation is None:
            return False
        outputs = abs(evaluation.schedule.dispatch)
        rounding = abs(evaluation.cost) * self.tolerance * outputs.size / (float(outputs.sum()) or 1.0)
        return abs(evaluation.cost - stated) > _last_digit(stated) + rounding

    @property
    def is_doubtful(self) -> bool:
        violated = self.evaluation and self.evaluation.violations
        return bool(violated or self.claim_below_bound or self.misstates_cost or self.shortfalls)

    @property
    def headline(self) -> str:
        if self.evaluation is None:
            return "No schedule to check"
        count = len(self.evaluation.violations)
        holds = constraints_met(self.case)
        finding = f"{count:,} violation{'s' * (count > 1)}" if count else f"{holds} to {self.tolerance:g} MW"
        misstated = "the cost is not as stated" if self.misstates_cost and not count else ""
        besides = " and ".join(filter(None, (in_brief(self.shortfalls), misstated)))
        return f"{finding}, {'and' if count else 'but'} {besides}" if besides else finding

    def statements(self) -> Iterator[str]:
        """The findings, in neutral words."""
        submission, currency = self.submission, self.case.currency
        if self.evaluation:
            cost = self.evaluation.cost
            differs = submission.cost is not None and abs(cost - submission.cost) > _last_digit(submission.cost)
            stated = f", not the stated {format_amount(submission.cost or 0.0)}" if differs else ""
            yield f"The schedule costs {format_amount(cost)} {currency}{stated}."
            violations = self.evaluation.violations
            for measure in dict.fromkeys(each.measure for each in violations):
                largest = max((each for each in violations if each.measure == measure), key=lambda each: each.mw)
                yield f"{'Largest' if measure else 'First'} violation: {largest}."
            yield from map(str, self.shortfalls)
            yield from self.assumptions
            yield from map(str, evaluate_off_rules(self.case, self.evaluation))
            yield from self._differing_totals(self.evaluation)
            yield from self._distance()
        elif submission.unprinted:
            yield f"The table gives no value for {name_some(list(submission.unprinted))}."
        yield from self._claims()

    def _differing_totals(self, evaluation: Evaluation) -> Iterator[str]:
        outputs, wind = float(evaluation.schedule.dispatch.sum()), float(evaluation.schedule.wind_used.sum())
        for words, stated, readings in (
            ("The outputs add up to", self.submission.generation, (outputs, outputs + wind)),
            ("The outputs cause losses of", self.submission.losses, (float(evaluation.losses.sum()),)),
        ):
            if stated is not None and min(abs(mw - stated) for mw in readings) > max(
                self.tolerance, _last_digit(stated)
            ):
                yield f"{words} {format_mw(readings[0])} MW, not the stated {format_mw(stated)}."

    def _claims(self) -> Iterator[str]:
        case, submission = self.case, self.submission
        yield from _against_bound("cost", submission.cost, self.references.cost, case.currency)
        yield from _against_bound("emission", submission.emission, self.references.emission, case.emission_unit)

    @property
    def standing(self) -> str:
        """The stated figures against the bound, in brief."""
        return "; ".join(claim.removeprefix("The ").partition(": ")[0].rstrip(".") for claim in self._claims())

    def _distance(self) -> Iterator[str]:
        reference, excess = self.references.cost, self.above_best
        if reference and reference.status == Status.NOT_FOUND and self.evaluation and self.evaluation.feasible:
            yield "No schedule to compare it with was found in the time allowed."
            return
        if reference is None or reference.cost is None or excess is None:
            yield from [f"The case itself: {reference.verdict}. {reference.assessment}"] if reference else []
            return
        name = "the proven optimum" if reference.status == Status.OPTIMAL else "the best schedule found here"
        if abs(excess) <= DEFAULT_GAP * abs(reference.cost):
            yield f"Its cost equals {name}."
        else:
            share = f" ({100 * abs(excess / reference.cost):.2g} %)" if reference.cost else ""
            side = "above" if excess > 0 else "below"
            size = format_amount(abs(excess), of=reference.cost)
            yield f"Its cost is {size}{share} {side} {name}, {format_amount(reference.cost)}."


def _last_digit(value: float) -> float:
    """What a printed figure may have lost to rounding or truncation."""
    decimals = -int(Decimal(repr(value)).normalize().as_tuple().exponent) if math.isfinite(value) else 0
    return max(10.0 ** -max(decimals, 0), 1e-8 * abs(value))


def _is_below(stated: float | None, reference: Result | None) -> bool:
    bound = reference.lower_bound if reference else None
    return stated is not None and bound is not None and stated + _last_digit(stated) < bound


def _against_bound(what: str, stated: float | None, reference: Result | None, unit: str) -> Iterator[str]:
    if stated is None or reference is None or reference.lower_bound is None or reference.objective_value is None:
        return
    start, best, proven = f"The stated {what}", reference.objective_value, reference.status == Status.OPTIMAL
    name = "the proven optimum" if proven else "the best found here"
    if _is_below(stated, reference):
        level, name = (best, name) if proven else (reference.lower_bound, "the proven bound")
        yield (
            f"{start} is {format_amount(level - stated, of=best)} {unit} below {name}, {format_amount(level)}: "
            "no schedule that meets all constraints of this case reaches it."
        )
    elif abs(stated - best) <= _last_digit(stated):
        yield f"{start} matches {name} to its printed digits."
    elif stated > best:
        yield f"{start} is {format_amount(stated - best, of=best)} {unit} above {name}."
    else:
        yield f"{start} lies between the proven bound and {name}."


def audit_submission(case: Case, submission: Submission, references: References, tolerance: float) -> Audit:
    if not 0 <= tolerance < math.inf:
        raise InputError(f"The tolerance must be zero or a positive number of MW, not {tolerance:g}.")
    if submission.dispatch is None:
        return Audit(case, submission, references, tolerance, None)
    evaluator = Evaluator(case)
    schedule, assumptions = completed(submission, evaluator, tolerance)
    evaluation = evaluator.evaluate(schedule, tolerance)
    assumptions += tuple(differing_flows(submission, evaluation, case, tolerance))
    return Audit(case, submission, references, tolerance, evaluation, assumptions)
