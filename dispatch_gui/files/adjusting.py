"""What the command line and `load_case` may change in a case that has been read: its demand and its rules."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from dispatch_gui.files.importing import fitting_notices
from dispatch_gui.files.native import Reading
from dispatch_gui.model import Case, InputError, Rule, findings, with_rules

_WHILE_OFF = {
    Rule.NETWORK: "The network was read and is switched off, so line limits play no part.",
    Rule.COMMITMENT: "Start-up costs or minimum times were read, but commitment is switched off, so every unit runs.",
}
_WHILE_ON = {
    Rule.NETWORK: "The network is switched on, so line limits hold.",
    Rule.COMMITMENT: "The file has start-up costs or minimum times, so commitment is switched on and units may be off.",
}


def rules_named(names: str | Iterable[str]) -> tuple[Rule, ...]:
    def rule(name: str) -> Rule:
        try:
            return Rule(str(name).strip().casefold().replace("-", "_"))
        except ValueError:
            raise InputError(f"There is no rule '{name}'. The rules are {', '.join(Rule)}.") from None

    return tuple(map(rule, [names] if isinstance(names, str) else names))


def with_switches(case: Case, on: Collection[Rule], off: Collection[Rule]) -> Reading:
    switched, notices = with_rules(case, on, off), []
    for rule in dict.fromkeys(on):
        if not switched.has_data_for(rule):
            notices.append(f"The case has no data for the rule {rule}, so switching it on changes nothing.")
        elif not case.has_data_for(rule):
            notices.append("The case has no commitment data, so every unit may start and stop freely, at no cost.")
    return Reading(switched, notices)


def held_back_notices(rules: Iterable[Rule], chosen: Collection[Rule]) -> list[str]:
    return [
        f"{_WHILE_OFF[rule]} Its switch is the rule {rule.label} (--with {rule})."
        for rule in rules
        if rule not in chosen
    ]


def with_held_back(case: Case, rules: Iterable[Rule]) -> Reading:
    """Switches on each rule whose data pass the checks."""
    notices = []
    for rule in rules:
        switched, known = replace(case, rules_off=case.rules_off - {rule}), set(findings(case))
        if faults := [finding for finding in findings(switched) if finding.blocks and finding not in known]:
            notices.append(f"{_WHILE_OFF[rule]} Mend this before switching on the rule {rule.label}. {faults[0]}")
        else:
            case = switched
            notices.append(f"{_WHILE_ON[rule]} Its switch is the rule {rule.label}.")
    return Reading(case, notices)


def with_other_demand(case: Case, demand: tuple[float, ...]) -> Reading:
    notices = []
    if len(demand) != case.periods and (any(case.wind) or any(case.reserve)):
        length = f"{len(demand)} {'h' if case.period_hours == 1 else 'periods'}"
        notices.append(f"Wind and reserve were cut, or their last value repeated, to fit the {length} of demand.")
    return Reading(replace(case.with_demand(demand), published=()), [*notices, *fitting_notices(case, len(demand))])
