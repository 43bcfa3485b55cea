"""The tables that judge one result as a whole: its check, and its summary."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from dispatch_gui import about
from dispatch_gui.files.cells import Moment, Table
from dispatch_gui.files.reports.method_titles import METHOD_TITLE
from dispatch_gui.files.reports.period_tables import start_text
from dispatch_gui.model import LINE_TOLERANCE_MW, TOLERANCE_MW, Case, Rule, Value, time_text
from dispatch_gui.solvers import Settings, method_named, method_title
from dispatch_gui.studies import NETWORK_RULES, OffRule, Result, fleet_totals, renewable_spill

_GAP_DECIMALS = 6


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


def summary_table(result: Result, by_code: bool = False) -> Table:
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
        ("Method", settings.label if by_code else method_title(settings.label)),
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


def _closing_rows(case: Case) -> list[tuple[str, Value]]:
    now = datetime.now().replace(second=0, microsecond=0)
    return [("Last period ends at", start_text(case, case.periods)), ("Exported at", Moment(time_text(now)))]


def exported_summary(result: Result) -> Table:
    """Programs read the method's code, and may go by the order of the rows, so what is new comes last."""
    table, value, bound = summary_table(result, by_code=True), result.objective_value, result.lower_bound
    spill = renewable_spill(result.case, result.evaluation) if result.evaluation else None
    gap = round(100 * max(value - bound, 0.0) / abs(value), _GAP_DECIMALS) if value and bound is not None else None
    rows = [
        ("Renewable energy spilled [MWh]", spill and result.case.period_hours * float(spill.spilled.sum())),
        ("Gap to the bound [%]", gap),
        (METHOD_TITLE, method_title(result.settings.label)),
        *_closing_rows(result.case),
    ]
    return replace(table, rows=[*table.rows, *(row for row in rows if row[1] is not None)])


def about_table(case: Case, runs: Sequence[tuple[str, Settings]] = ()) -> Table:
    """For an export without a summary. Each of `runs` has the words that its rows begin with."""
    rows: list[tuple[str, Value]] = [
        ("Case", case.name),
        ("Units", len(case.units)),
        ("Periods", case.periods),
        ("Constraints switched off", ", ".join(rule.label for rule in sorted(case.rules_off)) or None),
    ]
    for name, settings in runs:
        rows += [
            (f"{name}: method", method_title(settings.label)),
            (f"{name}: seed", settings.seed),
            (f"{name}: time limit [s]", settings.time_limit),
            (f"{name}: relative gap asked for", settings.gap),
        ]
    rows += [("First period starts at", case.start or None), *_closing_rows(case)]
    rows.append(("Written by", f"{about.NAME} {about.VERSION}"))
    return Table("About", ["Item", "Value"], [row for row in rows if row[1] is not None])
