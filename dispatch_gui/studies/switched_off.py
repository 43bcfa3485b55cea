"""What a schedule owes to the rules that are switched off: each is switched on alone, and the schedule judged again."""

from dataclasses import replace
from typing import NamedTuple

from dispatch_gui.model import Breach, Case, Evaluation, Evaluator, Rule, findings, format_amount, format_mw


class OffRule(NamedTuple):
    rule: Rule
    effect: str  # Completes "Ramp limits off: ...".
    breach: Breach | None = None

    def __str__(self) -> str:
        return f"{self.rule.label} off: {self.effect}."


def rules_left_out(case: Case) -> list[Rule]:
    """Those that are off although the case has data for them."""
    return [rule for rule in Rule if not case.applies(rule) and case.has_data_for(rule)]


def judge_off_rules(case: Case, evaluation: Evaluation) -> list[OffRule]:
    return [_judge(replace(case, rules_off=case.rules_off - {rule}), rule, evaluation) for rule in rules_left_out(case)]


def _judge(case: Case, rule: Rule, evaluation: Evaluation) -> OffRule:
    if any(finding.blocks for finding in findings(case)):
        return OffRule(rule, "the data has errors, so the schedule cannot be checked against it")
    if rule is Rule.WIND:
        return OffRule(rule, f"{format_mw(sum(case.effective.wind))} MWh of wind were left out")
    evaluator = Evaluator(case)
    if rule is Rule.VALVE_POINTS:
        extra = format_amount(evaluator.evaluate(evaluation.schedule).cost - evaluation.cost)
        return OffRule(rule, f"with them this schedule would cost {extra} {case.currency} more")
    known = evaluation.breaches
    caused = [breach for name, breach in evaluator.breaches(evaluation.schedule).items() if breach != known.get(name)]
    breach = Breach(sum(each.times for each in caused), max((each.largest for each in caused if each.times), default=0))
    if not breach.times:
        return OffRule(rule, "this schedule would pass all the same", breach)
    times = "once" if breach.times == 1 else f"{breach.times:,} times"
    what = "the balance would be missed" if rule is Rule.LOSSES else "broken"
    return OffRule(rule, f"{what} {times}, by up to {format_mw(breach.largest)} MW", breach)
