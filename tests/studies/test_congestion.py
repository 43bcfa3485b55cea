import json
from dataclasses import replace

import numpy as np
import pytest

from dispatch_gui.cli import main
from dispatch_gui.files import save_case
from dispatch_gui.files.formats import parse_submission, read_submission
from dispatch_gui.files.reports import export_result, network_tables
from dispatch_gui.model import Bus, Line, Network, Place, Rule
from dispatch_gui.solvers import Settings
from dispatch_gui.studies import References, audit_submission, count_reasons, offers_for, solve_case, with_places
from tests.support.networks_by_hand import LINK, triangle


def solved(case, **settings):
    return solve_case(case, Settings(time_limit=20, **settings))


def test_flows_prices_and_rent_are_those_worked_out_by_hand():
    result = solved(triangle(period_hours=0.5, unserved_price=500.0))
    data = result.to_dict()
    assert data["flows"] == [pytest.approx([10, 70, 80])]
    assert data["nodal_prices"] == [pytest.approx([10, 30, 50])]
    assert data["unserved"] == [[0, 0, 0]]
    flows, prices, binding = network_tables(result)
    assert flows.rows[2] == [1, "AC", "A", "C", 80, 80, 100]
    assert prices.rows[0] == [1, "A", 10, 50, -40, 90]
    assert binding.rows[0] == [1, "AC", "A", "C", 80, 80, 60, 2400]
    assert result.holds == [["line limit", "line limit"]]
    assert "Lines at a limit: AC." in result.explanation


def test_a_binding_outage_is_named():
    (found,) = solved(triangle(contingency=True, demand=(100.0,))).binding_lines
    assert (found.line.name, found.lost_line.name, found.shadow_price) == ("AC", "AB", pytest.approx(20))


def test_a_line_that_is_full_only_after_an_outage_is_said_to_be():
    assert "Lines at a limit after an outage: AC." in solved(triangle(contingency=True, demand=(100.0,))).explanation


@pytest.mark.parametrize(
    ("reactances", "words"),
    [
        ([0.1], "their loss would split the network: L0."),
        ([0.1, 0.1, -0.1], "their loss would split the network, or leave reactances that cancel: L0, L1."),
    ],
)
def test_a_contingency_that_is_left_out_shows_beside_the_result(reactances, words):
    spur = tuple(Line(f"L{i}", "C", "D", x, contingency=True) for i, x in enumerate(reactances))
    case = triangle(more_lines=spur)
    case = replace(case, network=replace(case.network, buses=(*case.network.buses, Bus("D"))))
    assert f"Contingencies left out, since {words}" in solved(case).explanation
    assert "left out" not in solved(replace(case, rules_off=frozenset({Rule.CONTINGENCIES}))).explanation


@pytest.mark.parametrize(("overloads", "window"), [(1, None), (11, None), (1, 1.0)])
def test_headings_are_not_counted_as_reasons_and_those_summed_up_are(overloads, window):
    result = solved(triangle((150.0, 100.0) * overloads, dear=30.0), window=window)
    assert count_reasons(result.reasons) == overloads


def test_a_rolled_result_has_the_links_flows_and_rents_that_the_prices_collect():
    result = solved(triangle((150.0, 60.0, 160.0, 155.0, 150.0), more_lines=(LINK,)), window=2.0)
    assert result.coverage
    assert result.flows[[0, 2, 3, 4], 3] == pytest.approx(10)
    collected = -(result.nodal_prices * result.evaluation.flows.injections).sum()
    assert sum(each.rent for each in result.binding_lines) == pytest.approx(collected)
    assert collected == pytest.approx(4 * (60 * 80 + 40 * 10))


def test_a_rule_that_is_off_names_the_lines_and_what_was_assumed():
    result = solved(triangle(more_lines=(LINK,), rules_off=frozenset({Rule.NETWORK})))
    assert result.verdict == "Proven optimal with network off"
    assert "1 line would be overloaded: AC by 20 MW; links are taken to carry nothing" in result.explanation
    assert "flows" not in result.to_dict()
    result = solved(triangle(contingency=True, rules_off=frozenset({Rule.CONTINGENCIES})))
    assert "after the loss of another: AC by 10 MW without AB" in result.explanation


def test_an_overload_is_named_with_its_period_its_cell_and_remedies_that_work():
    case = triangle((100.0, 150.0), dear=30.0)
    result = solved(case)
    assert result.status == "infeasible"
    assert "one way" in result.reasons[0]
    assert result.reasons[1] == "Hour 2: line AC would carry 10 MW beyond its limit of 80 MW."
    for reasons in (result.reasons, with_places(case, list(map(str, result.reasons)))):
        assert reasons[1].place == Place("lines", 2, "limit")
    offers = offers_for(case, result.reasons)
    assert [offer.action.split()[0] for offer in offers] == ["Price", "Switch"]
    assert all(solved(offer.case).evaluation for offer in offers)


def test_an_overload_after_an_outage_offers_to_switch_contingencies_off():
    case = triangle((100.0,), dear=10.0, contingency=True)
    reasons = solved(case).reasons
    assert "10 MW beyond its limit of 80 MW after the loss of line AB" in reasons[1]
    assert "Switch contingencies off" in [offer.action for offer in offers_for(case, reasons)]


@pytest.mark.parametrize("order", [1, -1])
def test_an_island_that_cannot_balance_is_named(order):
    network = Network((Bus("A"), Bus("B"), Bus("C", 1.0))[::order], (Line("AB", "A", "B", 0.1), LINK))
    reason = solved(replace(triangle(), network=network)).reasons[1]
    assert reason.startswith("Hour 1: the island of bus C would lack 140 MW.")
    assert reason.place == Place("lines", 1, "limit")


def test_a_conflict_of_other_rules_does_not_blame_the_lines():
    case = triangle((100.0,), limit=500.0)
    units = tuple(replace(unit, zones=((1.0, unit.p_max - 1),)) for unit in case.units)
    result = solved(replace(case, units=units))
    assert result.status == "infeasible"
    assert "line" not in " ".join(result.reasons)


@pytest.mark.parametrize("window", [None, 2.0])
def test_a_papers_method_declines_and_tells_how_to_go_on(window):
    case = triangle((150.0,) * 4)
    result = solved(case, method="pso", window=window)
    assert (result.verdict, result.to_dict()["status"]) == ("The method declined this case", "not_found")
    assert "--without network" in result.explanation
    assert offers_for(case, result.reasons)[0].case.rules_off == {Rule.NETWORK}


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_our_own_results_pass_their_audit_with_links_and_shedding(suffix, tmp_path):
    case = triangle((150.0, 260.0), dear=30.0, more_lines=(LINK,), unserved_price=500.0)
    case = replace(case, network=replace(case.network, buses=(Bus("A", 0.1), Bus("B"), Bus("C", 1.0))))
    result, path = solved(case), tmp_path / f"result{suffix}"
    assert np.flatnonzero(result.unserved[1]).tolist() == [2]
    path.write_text(json.dumps(result.to_dict())) if suffix == ".json" else export_result(result, path)
    audit = audit_submission(case, read_submission(path, case), References(), 1e-6)
    assert (audit.evaluation.violations, audit.assumptions) == ((), ())
    assert audit.evaluation.cost == pytest.approx(result.cost)


def test_an_audit_works_the_flows_out_and_says_what_it_assumed():
    def statements(text):
        case = triangle(more_lines=(LINK,))
        return " ".join(audit_submission(case, parse_submission(text, case), References(), 1e-6).statements())

    assert "Line AC is 20 MW beyond its limit" in statements("Cheap,Dear\n150,0")
    assert "no flow for the link DC" in statements("Cheap,Dear\n150,0")
    assert "stated flows differ" in statements('{"dispatch": [[150, 0]], "flows": [[70, 70, 80, 0]]}')


def test_the_terminal_prints_the_network_and_a_study_tells_how_to_go_on(tmp_path, capsys):
    save_case(triangle(), path := tmp_path / "case.json")
    assert main(["solve", str(path)]) == 0
    assert "4,800.00" in capsys.readouterr().out.partition("Binding lines")[2]
    study = ["study", str(path), "--methods", "pso", "--runs", "1", "--evaluations", "200"]
    assert main(study) == 1
    assert (
        "Particle swarm declined this case. To switch the network off, use --without network."
        in capsys.readouterr().err
    )
    assert main([*study, "--without", "network"]) == 0
