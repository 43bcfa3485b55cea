"""The tables that describe results. The window, the exports and the command line all show these."""

import numpy as np

from dispatch_gui import about
from dispatch_gui.files.cells import Table
from dispatch_gui.model import TOLERANCE_MW, UNIT_FIELDS, Case, Floats, Rule, Value, groups_in_use, unit_value
from dispatch_gui.solvers import method_named
from dispatch_gui.studies import Audit, Comparison, Difference, Front, OffRule, Result, Study, rank_tests, summarise

WIND_USED = "Wind used [MW]"
_CHANGE_DECIMALS = 7  # A smaller difference between two scenarios is rounding error, and shows as 0.


def _by_hour(title: str, names: list[str], rows: list[list[Value]]) -> Table:
    return Table(title, ["Hour", *names], [[hour, *row] for hour, row in enumerate(rows, 1)])


def _names(case: Case) -> list[str]:
    return [unit.name for unit in case.units]


def price_unit(result: Result) -> str:
    return f"{result.settings.objective.unit(result.case)}/MWh"


def schedule_table(result: Result, with_prices: bool = True) -> Table:
    """Prices can take seconds to work out. Without them, their column holds an ellipsis."""
    evaluation, case = result.evaluation, result.case.effective
    assert evaluation is not None and evaluation.feasible
    schedule = evaluation.schedule
    summed: dict[str, Floats] = {
        WIND_USED: schedule.wind_used,
        "Wind spilled [MW]": np.maximum(np.array(case.wind) - schedule.wind_used, 0.0).round(9),
        "Demand [MW]": np.array(case.demand, dtype=float),
        "Losses [MW]": evaluation.losses,
        "Reserve [MW]": evaluation.reserve,
        f"Cost [{case.currency}]": evaluation.period_costs,
    }
    if evaluation.unit_emissions is not None:
        summed[f"Emission [{case.emission_unit}]"] = evaluation.unit_emissions.sum(axis=1)
    numbers = np.column_stack([schedule.dispatch, *summed.values()])
    prices: list[Value] = ["…"] * case.periods
    if with_prices:
        prices = ["undefined" if price.value is None else price.value for price in result.prices]
    rows: list[list[Value]] = [
        [hour, *values, price] for hour, (values, price) in enumerate(zip(numbers.tolist(), prices, strict=True), 1)
    ]
    totals: list[Value] = ["Total", *numbers.sum(axis=0).tolist(), None]
    totals[1 + len(case.units) + list(summed).index("Reserve [MW]")] = None
    headers = ["Hour", *_names(case), *summed, f"Marginal price [{price_unit(result)}]"]
    return Table("Schedule", headers, [*rows, totals], has_total=True)


def prices_table(result: Result) -> Table:
    rows: list[list[Value]] = [["undefined" if value is None else value, note] for value, note in result.prices]
    return _by_hour("Prices", [f"Marginal price [{price_unit(result)}]", "Reason"], rows)


def holds_table(result: Result) -> Table:
    return _by_hour("Held by", _names(result.case), [[hold.value for hold in row] for row in result.holds])


def fuels_table(result: Result) -> Table:
    assert result.evaluation is not None
    units, burnt = result.case.effective.units, result.evaluation.fuels.tolist()
    rows: list[list[Value]] = [[unit.fuel_name(fuel) for unit, fuel in zip(units, row, strict=True)] for row in burnt]
    return _by_hour("Fuel burnt", _names(result.case), rows)


def check_table(result: Result) -> Table:
    assert result.evaluation is not None
    rows: dict[str, list[Value]] = {
        rule: [rule, "violated" if breach.times else "holds", breach.largest, TOLERANCE_MW]
        for rule, breach in result.evaluation.breaches.items()
    }
    judged = {off.rule: off for off in result.off_rules}
    for rule in sorted(result.case.rules_off):
        off = judged.get(rule, OffRule(rule, "the case has no data for it"))
        name = "Wind used" if rule is Rule.WIND else rule.label
        rows[name] = [name, f"off: {off.effect}", off.breach.largest if off.breach else None, None]
    return Table("Check", ["Rule", "Verdict", "Largest excess [MW]", "Tolerance [MW]"], list(rows.values()))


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
        ("Hours", case.periods),
        ("Outputs are in", "MW"),
        ("Constraints switched off", ", ".join(rule.label for rule in sorted(case.rules_off)) or None),
        ("Minimised", objective.label),
        (f"Price on emission [{case.currency}/{case.emission_unit}]", objective.emission_price or None),
        (f"Cap on emission [{case.emission_unit}]", objective.emission_cap),
        ("Method", settings.label),
        *((f"Parameter {name}", value) for name, value in parameters.items()),
        ("Seed", settings.seed),
        ("Threads", settings.threads if result.lower_bound is not None else None),
        ("Time limit [s]", settings.time_limit),
        ("Relative gap asked for", settings.gap if result.lower_bound is not None else None),
        ("Budget of evaluations", settings.evaluations),
        ("Stagnation limit", settings.stagnation),
        ("Evaluations", result.evaluations),
        ("Time taken [s]", result.seconds),
        ("Written by", f"{about.NAME} {about.VERSION}"),
    ]
    return Table("Summary", ["Item", "Value"], [row for row in rows if row[1] is not None])


def study_table(study: Study) -> Table:
    unit = study.plan.common.objective.unit(study.case)
    yardstick = study.yardstick.name if study.yardstick else "optimum"
    headers = [
        "Method",
        "Runs",
        "Feasible [%]",
        *(f"{name} [{unit}]" for name in ("Best", "Mean", "Worst", "Std. dev.")),
        f"Best above {yardstick} [%]",
        f"Mean above {yardstick} [%]",
        "Time [s]",
        "Evaluations",
        "Remark",
    ]
    rows: list[list[Value]] = [
        [
            each.method,
            each.runs,
            round(100 * each.feasible_share),
            each.best,
            each.mean,
            each.worst,
            each.deviation,
            each.best_above,
            each.mean_above,
            each.mean_seconds,
            round(each.mean_evaluations),
            each.remark,
        ]
        for each in summarise(study)
    ]
    return Table("Statistics", headers, rows)


def rank_table(study: Study) -> Table:
    rows: list[list[Value]] = [
        [test.first, test.second, test.p_value, f"{test.better} is better" if test.better else "no clear difference"]
        for test in rank_tests(study)
    ]
    return Table("Rank test", ["Method", "Against", "p (Mann-Whitney, Holm)", "At the 5 % level"], rows)


def runs_table(case: Case, runs: list[Result]) -> Table:
    cost, emission = f"Cost [{case.currency}]", f"Emission [{case.emission_unit}]"
    headers = ["Method", "Seed", "Verdict", cost, emission, "Iterations", "Evaluations", "Time [s]"]
    rows: list[list[Value]] = [
        [
            run.settings.label,
            run.seed,
            run.verdict,
            run.cost,
            run.emission,
            run.iterations,
            run.evaluations,
            run.seconds,
        ]
        for run in runs
    ]
    return Table("Runs", headers, rows)


def front_table(front: Front) -> Table:
    case, compromise = front.case, front.compromise
    rows: list[list[Value]] = [
        [index + 1, point.cost, point.emission, point.verdict, "best compromise" if index == compromise else None]
        for index, point in enumerate(front.points)
    ]
    return Table(
        "Front", ["Point", f"Cost [{case.currency}]", f"Emission [{case.emission_unit}]", "Verdict", "Note"], rows
    )


def violations_table(audit: Audit) -> Table:
    violations = audit.evaluation.violations if audit.evaluation else ()
    rows: list[list[Value]] = [[each.period + 1, each.rule, each.unit, each.mw, each.cause] for each in violations]
    return Table("Violations", ["Hour", "Rule", "Unit", "Amount [MW]", "Cause"], rows)


def published_table(audits: list[tuple[str, Audit]]) -> Table:
    rows: list[list[Value]] = [
        [
            by,
            each.submission.cost,
            each.submission.emission,
            each.headline if each.evaluation else "not printed",
            each.standing,
        ]
        for by, each in audits
    ]
    return Table("Published", ["Published by", "Stated cost", "Stated emission", "Its schedule", "Its claim"], rows)


def units_table(case: Case) -> Table:
    """The units in brief: only the columns in use."""
    groups = groups_in_use(case)
    fields = [field for field in UNIT_FIELDS if field.group in groups and field.kind is not bool]
    rows: list[list[Value]] = [
        [*(unit_value(unit, field.key) for field in fields), len(unit.fuels), len(unit.zones)] for unit in case.units
    ]
    return Table("Units", [*(field.header(case) for field in fields), "Fuels", "Zones"], rows, rounded=False)


def comparison_tables(comparison: Comparison) -> list[Table]:
    """The totals, the inputs that differ, each unit's energy, and the hourly change if there is one."""

    def table(title: str, what: str, differences: list[Difference], rounded: bool = True) -> Table:
        headers = [what, comparison.before.name, comparison.after.name, "Change"]
        changes = (
            each.change and round(each.change, _CHANGE_DECIMALS) if rounded else each.change for each in differences
        )
        rows = [[*each, change] for each, change in zip(differences, changes, strict=True)]
        return Table(title, headers, rows, rounded=rounded)

    tables = [
        table("Totals", "Total", comparison.totals),
        table("Inputs that differ", "Input", comparison.inputs, rounded=False),
        table("Energy by unit", "Energy [MWh]", comparison.energy),
    ]
    change = comparison.hourly_change
    if change is not None:
        tables.append(_by_hour("Change by hour", comparison.unit_names, change.round(_CHANGE_DECIMALS).tolist()))
    return tables
