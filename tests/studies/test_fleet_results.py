import json
from dataclasses import replace

import numpy as np
import pytest

from dispatch_gui.files.formats import parse_submission
from dispatch_gui.files.reports import front_table, violations_table
from dispatch_gui.model import Bus, Case, Commitment, InputError, Line, Network, Objective, Rule, Schedule, StartCost
from dispatch_gui.solvers import Settings, Status
from dispatch_gui.studies import Comparison, Front, References, Result, Scenario, audit_submission, find_changes
from tests.support.cases import three_units, unit
from tests.support.fleet_result import result_of, small_fleet, small_result

NETWORK = Network((Bus("N", 1.0), Bus("S")), (Line("L", "N", "S", 0.1, 50.0, contingency=True),))


def outputs(case, rows, on=None):
    return result_of(case, Schedule(np.array(rows, dtype=float), np.zeros(len(rows)), on and np.array(on, dtype=bool)))


def with_peak(case, **changes):
    return replace(case, units=(case.units[0], replace(case.units[1], **changes), *case.units[2:]))


def audited(text, case):
    return audit_submission(case, parse_submission(text, case), References(), 1e-6)


def test_the_json_has_only_what_the_case_has():
    data = small_result().to_dict()
    assert (data["cost"], data["on"][0], data["level"]) == (9620, [True, False, False, True], [[15], [15], [5], [10]])
    assert (data["unserved"], data["reserve_shortfall"]) == ([[0], [0], [12], [0]], [0, 0, 6, 0])
    plain = outputs(three_units(), [[400, 250, 150]]).to_dict()
    assert not plain.keys() & {"on", "charge", "discharge", "level", "unserved", "reserve_shortfall", "notes"}


def test_a_shortfall_stands_in_the_verdict():
    result = small_result()
    assert result.verdict == "Feasible, but short (6 MWh unserved in period 3 and 3 MWh of reserve missing in period 3)"
    assert result.needs_caution
    assert "6 MWh, up to 12 MW, in period 3 (2020-07-06 13:00). The cost includes 6,000.00 $" in result.explanation
    assert "fuel 3,550.00; starts and stops 100.00; purchases -200.00; storage 20.00" in result.explanation


def test_held_by_knows_the_rules_of_fleets():
    assert small_result().holds[:2] == [
        ["free", "off", "not available", "minimum"],
        ["maximum", "start limit", "availability", "maximum"],
    ]
    units = (
        unit("Stops", 5, 50, 1, commitment=Commitment(shutdown_limit=20)),
        unit("River", 0, 50, 9, required=(10, 10)),
        unit("Lake", 0, 50, 0, energy_max=10),
        unit("Slow", 0, 90, 5, ramp_up=40),
    )
    case = Case(units, (70, 70), period_hours=0.5)
    result = outputs(case, [[20, 10, 10, 30], [0, 10, 10, 50]], [[1, 1, 1, 1], [0, 1, 1, 1]])
    assert result.holds[0] == ["stop limit", "required output", "energy limit", "ramp limit"]


def test_each_rule_that_is_off_gets_a_true_statement():
    def effects(terms, **more):
        units = (unit("A", 10, 100, 1, commitment=terms, bus="N"),)
        off = frozenset({Rule.COMMITMENT, Rule.STORAGE, Rule.NETWORK, Rule.CONTINGENCIES})
        return [each.effect for each in outputs(Case(units, (50,), rules_off=off, **more), [[50]]).off_rules]

    assert effects(Commitment(min_down=4, initial_hours=-1, startup_limit=20))[0].endswith("by up to 3 h and 30 MW")
    assert effects(Commitment(initial_hours=-1, startup=(StartCost(0, 70),)))[0].endswith("would cost 70.00 $ more")
    assert effects(None, storage=small_fleet().storage, network=NETWORK) == [
        "the schedule makes no use of Battery",
        "no line would be overloaded",
        "no line would be overloaded",
    ]


def test_priced_reserve_that_is_off_is_not_said_to_hold():
    case = three_units(reserve=(300,), reserve_shortfall_price=2, rules_off=frozenset({Rule.RESERVE}))
    assert "would lack 75 MWh of reserve and cost 150.00 $ more" in outputs(case, [[400, 250, 150]]).explanation


def test_an_audit_reads_a_results_json_whole():
    result = small_result()
    audit = audited(json.dumps(result.to_dict()), result.case)
    assert (audit.evaluation.cost, audit.evaluation.violations, audit.assumptions) == (9620, (), ())
    assert "but 6 MWh unserved" in audit.headline
    for key, value in (("on", [[2] * 4] * 4), ("on", 1), ("charge", [[0, 0]] * 4), ("unserved", [[0]])):
        with pytest.raises(InputError, match=f"'{key}'"):
            audited(json.dumps(result.to_dict() | {key: value}), result.case)


def test_an_audit_says_what_it_assumed():
    table = "Base,Peak,Sun,Export,Battery\n90,0,0,-10,-20\n100,30,20,0,0\n100,50,10,0,20\n100,0,0,-10,-10"
    audit = audited(table, small_fleet())
    assert (audit.evaluation.cost, audit.evaluation.violations) == (9620, ())
    assert ["off where its output is zero" in audit.assumptions[0], "unserved" in audit.assumptions[1]] == [True] * 2
    assert "says nothing of Battery" in " ".join(audited(table.replace("Battery", "X"), small_fleet()).statements())


def test_an_audit_gives_each_violation_its_measure():
    table = "Base,Peak,Sun,Export\n60,off,off,0\n100,30,20,0\n100,off,10,0\noff,off,off,0"
    audit = audited(table, small_fleet())
    assert [row[1:5] for row in violations_table(audit).rows] == [
        ["Minimum times", "Peak", 0.5, "h"],
        ["On and off", "Base", None, ""],
    ]


def test_an_audit_does_not_pass_a_network_unseen():
    case = Case((unit("A", 10, 100, 1, bus="S"),), (80,), network=NETWORK)
    assert "Largest violation: Hour 1: Line L is 30 MW beyond its limit." in audited("A\n80", case).statements()


def test_a_comparison_warns_of_shortfalls_and_counts_in_mwh():
    comparison = Comparison(Scenario("One", small_result()), Scenario("Two", small_result(unserved_price=2000.0)))
    assert comparison.needs_caution and "but One has 6 MWh unserved" in comparison.headline
    assert comparison.inputs == [("Price of unserved energy [$/MWh]", 1000, 2000)]
    assert comparison.energy[0] == ("Base", 195, 195)
    assert {("Cost of unserved energy [$]", 6000, 12000), ("Starts", 1, 1)} <= set(comparison.totals)


def test_a_front_says_why_a_shortfall_leaves_it_one_point():
    cleanest = Result(small_fleet(), Settings(objective=Objective("emission")), Status.INFEASIBLE)
    (row,) = front_table(Front(small_fleet(), 5, (cleanest, small_result()))).rows
    assert ("6 MWh unserved" in row[3], "must meet all demand" in row[4]) == (True, True)


BEFORE = small_fleet(network=NETWORK)
TERMS = BEFORE.units[1].commitment


@pytest.mark.parametrize(
    ("after", "table", "words"),
    [
        (replace(BEFORE, period_hours=1.0), "case", "period length 1"),
        (replace(BEFORE, start=""), "case", "start none"),
        (replace(BEFORE, storage=()), "storage", "Battery removed"),
        (replace(BEFORE, storage=(replace(BEFORE.storage[0], energy_max=9.0),)), "storage", "Battery capacity 9"),
        (replace(BEFORE, network=None), "buses", "network removed"),
        (replace(BEFORE, network=replace(NETWORK, lines=())), "lines", "L removed"),
        (with_peak(BEFORE, commitment=None), "units", "Peak must run"),
        (with_peak(BEFORE, commitment=replace(TERMS, min_up=2.0)), "units", "Peak minimum up 2"),
        (with_peak(BEFORE, available=(None, 0.0, None, None)), "series", "Peak available 0 in period 2"),
        (
            with_peak(BEFORE, commitment=replace(TERMS, startup=(*TERMS.startup, StartCost(4.0, 300.0)))),
            "starts",
            "Peak start costs changed",
        ),
    ],
)
def test_run_names_and_comparisons_see_every_kind_of_input(after, table, words):
    change = next(find_changes(BEFORE, after))
    assert (change.place.table, change.words) == (table, words)
    assert Comparison(*(Scenario("", replace(small_result(), case=case)) for case in (BEFORE, after))).inputs
