"""What the command line and `load_case` may change in a case that has been read: its demand and rules."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from dispatch_gui.files.native import Reading
from dispatch_gui.model import Case, InputError, Rule, with_new_demand, with_rules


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
    for named, meant in ((Rule.RESERVE, Rule.RESERVES), (Rule.RESERVES, Rule.RESERVE)):
        if named in off and not case.has_data_for(named) and switched.applies(meant) and case.has_data_for(meant):
            kind = "reserve products" if meant is Rule.RESERVES else "plain reserve"
            notices.append(
                f"The case has no data for the rule {named}, so switching it off changes nothing. "
                f"To switch its {kind} off, use --without {meant}."
            )
    return Reading(switched, notices)


def with_other_demand(case: Case, demand: tuple[float, ...]) -> Reading:
    """It begins where the case begins."""
    changed, doubts = with_new_demand(case, demand)
    return Reading(replace(changed, published=()).omitting(*doubts), [], doubts)
