"""The case and the settings that a command's options describe."""

from argparse import Namespace
from pathlib import Path

from dispatch_gui.cli.terminal import tell
from dispatch_gui.files import ImportOptions, open_case, rules_named, sets_total, with_series_files, with_values_set
from dispatch_gui.files.cells import naming
from dispatch_gui.files.importing import ADDITIONS
from dispatch_gui.model import Case, InputError, Objective, findings, name_some, require_valid
from dispatch_gui.solvers import Settings, method_from_file


def case_of(options: Namespace, is_solved: bool = True) -> Case:
    additions = tuple((what, file) for what in ADDITIONS if (file := getattr(options, f"{what}_file")))
    if options.demand and options.demand_file:
        raise InputError("Give --demand or --demand-file, not both.")
    answers = ImportOptions(
        mapping=options.mapping,
        order=options.order,
        columns=options.columns,
        base_mva=options.base_mva,
        decimal=options.decimal,
        encoding=options.encoding,
        accept=options.accept,
        gaps=options.gaps,
        time_zone=options.time_zone,
        additions=additions,
        demand=tuple(options.demand or ()),
        rules_on=rules_named(options.rules_on),
        rules_off=rules_named(options.rules_off),
        start=options.start,
        hours=options.hours,
        after=options.after,
        assignments=tuple(options.assignments),
    )
    opened = open_case(options.case, with_series_files(answers, options.series_files))
    for notice in opened.notices:
        if notice not in opened.case.omissions:  # Those stand beside the outcome.
            tell(f"note: {notice}")
    with naming(Path(options.case)):
        if is_solved and not opened.case.demand:
            if markets := [unit.name for unit in opened.case.units if unit.p_min < 0]:
                raise InputError(
                    f"The file gives no prices for {name_some(markets)}. Add them with --series-file FILE. "
                    "If it is no market, add a demand with --demand MW or --demand-file FILE."
                )
            raise InputError("The file gives no demand. Add it with --demand MW or --demand-file FILE.")
        require_valid(opened.case, is_solved, allows_blanks=True)
        left = [each for each in options.assignments if not (options.after and sets_total(opened.case, each))]
        case = with_values_set(opened.case, left)
        require_valid(case, is_solved, allows_blanks=not is_solved)
    for finding in findings(case):
        if not finding.blocks or finding.is_blank:
            tell(f"warning: {finding}")
    return case


def settings_of(options: Namespace) -> Settings:
    return Settings(
        seed=options.seed,
        time_limit=options.time_limit,
        polish=options.polish,
        evaluations=options.evaluations,
        stagnation=options.stagnation,
        least_change=options.least_change,
        objective=Objective(options.objective, options.emission_price, getattr(options, "emission_cap", None)),
        own_methods=tuple(map(method_from_file, getattr(options, "method_files", ()))),
    )
