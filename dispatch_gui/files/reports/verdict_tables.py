"""The tables that judge one result as a whole: its check, and its summary."""

from typing import NamedTuple

from dispatch_gui import about
from dispatch_gui.files.cells import Table
from dispatch_gui.model import LINE_TOLERANCE_MW, TOLERANCE_MW, Rule, Value
from dispatch_gui.solvers import method_named
from dispatch_gui.studies import NETWORK_RULES, OffRule, Result, fleet_totals


class _Line(NamedTuple):
    verdict: str
    largest: float | None = None
    tolerance: float | None = None
    measure: str = "MW"


def check_table(result: Result) -> Table:
    """Each measure has its own two columns. A rule that is simply kept or broken fills none."""
    assert result.evaluation is not None
    lines = {
        rule: _Line(
            "violated" if breach.times else "holds",
            breach.largest,
            LINE_TOLERANCE_MW if rule in NETWORK_RULES else TOLERANCE_MW,
            breach.measure,
        )
        for rule, breach in result.evaluation.breaches.items()
    }
    if result.reserve_shortfall is not None:
        lines["Reserve"] = _Line("holds", float(result.reserve_shortfall.max()), TOLERANCE_MW)
    for shortfall in result.shortfalls:
        lines[shortfall.rule] = _Line(f"paid for: {shortfall.brief}", float(shortfall.mw.max()))
    judged = {off.rule: off for off in result.off_rules}
    for rule in sorted(result.case.rules_off):
        off = judged.get(rule, OffRule(rule, "the case has no data for it"))
        name = "Wind used" if rule is Rule.WIND else rule.label
        lines[name] = _Line(f"off: {off.effect}", off.breach.largest if off.breach else None)
    measures = list(dict.fromkeys(["MW", *(line.measure for line in lines.values() if line.measure)]))
    rows: list[list[Value]] = [[rule, line.verdict] for rule, line in lines.items()]
    for row, line in zip(rows, lines.values(), strict=True):
        for measure in measures:
            row += (line.largest, line.tolerance) if line.measure == measure else (None, None)
    headers = [f"{name} [{measure}]" for measure in measures for name in ("Largest excess", "Tolerance")]
    return Table("Check", ["Rule", "Verdict", *headers], rows)


def summary_table(result: Result) -> Table:
    case, settings, objective = result.case, result.settings, result.settings.objective
    parameters = method_named(settings.method).values(settings.parameters)
    rows: list[tuple[str, Value]] = [
        ("Case", case.name),
        ("Verdict", result.verdict),
        (f"Total cost [{case.currency}]", result.cost),
        (f"Total emission [{case.emission_unit}]", result.emission),
        (f"Lower bound [{objective.unit(case)}]", result.lower_bound),
        ("Quality", result.explanation),
        ("Units", len(case.units)),
        ("Hours", case.periods if case.period_hours == 1 else case.periods * case.period_hours),
        ("Outputs are in", "MW"),
        ("Constraints switched off", ", ".join(rule.label for rule in sorted(case.rules_off)) or None),
        ("Minimised", objective.label),
        (f"Price on emission [{case.currency}/{case.emission_unit}]", objective.emission_price or None),
        (f"Cap on emission [{case.emission_unit}]", objective.emission_cap),
        ("Method", settings.label),
        *((f"Parameter {name}", value) for name, value in parameters.items()),
        ("Seed", settings.seed),
        ("Threads", settings.threads if result.lower_bound is not None else None),
        ("Window [h]", settings.window),
        ("Step [h]", settings.step),
        ("Time limit for each window [s]" if result.coverage else "Time limit [s]", settings.time_limit),
        ("Relative gap asked for in each window", settings.gap if result.coverage else None),
        ("Relative gap asked for", settings.gap if result.lower_bound is not None else None),
        ("Budget of evaluations", settings.evaluations),
        ("Stagnation limit", settings.stagnation),
        ("Evaluations", result.evaluations),
        ("Time taken [s]", result.seconds),
        ("Written by", f"{about.NAME} {about.VERSION}"),
        *([("Periods", case.periods), ("Period length [h]", case.period_hours)] if case.period_hours != 1 else []),
        ("First period starts at", case.start or None),
        *(fleet_totals(case, result.evaluation) if result.evaluation else []),
    ]
    return Table("Summary", ["Item", "Value"], [row for row in rows if row[1] is not None])
