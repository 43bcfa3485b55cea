"""The tables of studies, fronts, audits and comparisons, for the window, the exports and the command line."""

from dataclasses import replace

from dispatch_gui.files.cells import Table
from dispatch_gui.files.reports.tables.method_titles import Naming
from dispatch_gui.files.reports.tables.periods import STARTS_AT, by_period, start_text
from dispatch_gui.model import UNITS, Case, Value, format_mw, groups_in_use, period_word
from dispatch_gui.solvers import Status, method_title
from dispatch_gui.studies import Audit, Comparison, Difference, Front, Result, Study, rank_tests, summarise

_CHANGE_DECIMALS = 7  # A smaller difference between two scenarios is rounding error, and shows as 0.
_AUDIT_DECIMALS = 4  # Papers print no more.


def study_table(study: Study, named: Naming = method_title) -> Table:
    unit = study.plan.common.objective.unit(study.case)
    reference_value = study.reference_value.name if study.reference_value else "optimum"
    above = [f"{name} above {reference_value} [%]" for name in ("Best", "Mean")]
    often_small = [f"Std. dev. [{unit}]", *above, "Time [s]"]
    headers = [
        "Method",
        "Runs",
        "Feasible [%]",
        *(f"{name} [{unit}]" for name in ("Best", "Mean", "Worst")),
        *often_small,
        "Evaluations",
        "Remark",
    ]
    rows: list[list[Value]] = [
        [
            named(each.method),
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
    return Table("Statistics", headers, rows, is_aligned=True, never_as_zero=often_small)


def rank_table(study: Study, named: Naming = method_title) -> Table:
    rows: list[list[Value]] = [
        [
            named(test.first),
            named(test.second),
            test.p_value,
            f"{named(test.better)} is better" if test.better else "no clear difference",
        ]
        for test in rank_tests(study)
    ]
    return Table("Rank test", ["Method", "Against", "p (Mann-Whitney, Holm)", "At the 5 % level"], rows)


def runs_table(case: Case, runs: list[Result], named: Naming = method_title) -> Table:
    cost, emission = f"Cost [{case.currency}]", f"Emission [{case.emission_unit}]"
    headers = ["Method", "Seed", "Status", cost, emission, "Iterations", "Evaluations", "Time [s]"]
    rows: list[list[Value]] = [
        [
            named(run.settings.label),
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
    case, compromise, note = front.case, front.compromise, front.limitation or "best compromise"
    rows: list[list[Value]] = [
        [index + 1, point.cost, point.emission, point.verdict, note if index == compromise else None]
        for index, point in enumerate(front.points)
    ]
    return Table(
        "Front", ["Point", f"Cost [{case.currency}]", f"Emission [{case.emission_unit}]", "Status", "Note"], rows
    )


def violations_table(audit: Audit) -> Table:
    violations = audit.evaluation.violations if audit.evaluation else ()
    case, in_mw = audit.case, all(each.measure == "MW" for each in violations)
    rows: list[list[Value]] = [
        [
            each.period + 1,
            each.rule,
            each.unit,
            each.mw if each.measure else None,
            *([] if in_mw else [each.measure]),
            each.cause,
            *([start_text(case, each.period)] if case.start else []),
        ]
        for each in violations
    ]
    amount = ["Amount [MW]"] if in_mw else ["Amount", "Measure"]
    headers = [period_word(case), "Constraint", "Unit", *amount, "Cause", *([STARTS_AT] if case.start else [])]
    return Table("Violations", headers, rows)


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


def _schedule_verdict(audit: Audit) -> str:
    if audit.evaluation is None:
        return "incomplete" if audit.submission.unprinted else "not printed"
    amounts = [each.mw for each in audit.evaluation.violations if each.measure == "MW"]
    return (
        f"{audit.headline} ({'up to ' * (len(amounts) > 1)}{format_mw(max(amounts))} MW)" if amounts else audit.headline
    )


def methods_table(audits: list[tuple[str, Audit]]) -> Table:
    """The verdict on each method of a paper's table."""
    case, reference = audits[0][1].case, audits[0][1].references.cost
    best = "best found" if reference and reference.status != Status.OPTIMAL else "optimum"

    def row(name: str, audit: Audit) -> list[Value]:
        stated, true = audit.submission.cost, audit.evaluation.cost if audit.evaluation else None
        differences = (None if stated is None or true is None else true - stated, audit.above_best)
        return [
            name,
            stated,
            true,
            *(None if each is None else round(each, _AUDIT_DECIMALS) + 0.0 for each in differences),
            _schedule_verdict(audit),
            audit.standing,
        ]

    money = [f"{name} [{case.currency}]" for name in ("Stated cost", "True cost", "True - stated", f"True - {best}")]
    rows = [row(*each) for each in audits]
    return Table("Methods", ["Method", *money, "Its schedule", "Its claim"], rows, is_aligned=True)


def unit_inputs_table(case: Case) -> Table:
    """The units in brief: only the columns in use."""
    groups = groups_in_use(case)
    fields = [field for field in UNITS.fields if field.group in groups and field.kind is not bool]
    rows: list[list[Value]] = [
        [*(UNITS.value(unit, field.key) for field in fields), len(unit.segments), len(unit.zones)]
        for unit in case.units
    ]
    return Table("Units", [*(field.header(case) for field in fields), "Segments", "Zones"], rows, rounded=False)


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
    if change is not None and (overlap := comparison.overlap):
        case = comparison.after.result.case
        case = case if overlap.is_by_date else replace(case, start="")
        rows = change.round(_CHANGE_DECIMALS).tolist()
        tables.append(by_period("Change by hour", case, comparison.unit_names, rows, overlap.after.start))
    return tables
