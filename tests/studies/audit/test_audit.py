import numpy as np
import pytest

from dispatch_gui import load_case
from dispatch_gui.studies.audit.audit import References, Submission, audit_submission, solve_references
from tests.support.cases import three_units


def published(name, cost, tolerance=0.01):
    case = load_case(name)
    claim = next(claim for claim in case.published if claim.cost == pytest.approx(cost, abs=0.01))
    return audit_submission(case, Submission.of(claim, case), solve_references(case, False), tolerance)


def test_a_published_dispatch_that_is_short():
    (violation,) = published("u6_zones", 15_440.91).evaluation.violations
    assert str(violation) == "Hour 1: supply is 0.83 MW short of demand and losses"
    assert published("u6_zones", 15_440.91, tolerance=1).evaluation.feasible


def test_a_claim_below_the_optimum_and_one_that_matches_it():
    assert "below the proven optimum" in published("u40_valve", 119_012.21).standing
    assert not published("u40_valve", 121_412.54).claim_below_bound


def test_a_feasible_schedule_is_measured_from_the_optimum():
    case = three_units()
    checked = audit_submission(
        case, Submission(np.array([[410.0, 240, 150]]), cost=6000.0), solve_references(case, False), 1e-6
    )
    assert checked.above_best == pytest.approx(0.004 * 100 + 0.006 * 100)
    assert checked.claim_below_bound
    assert "costs 6,683.50 $, not the stated 6,000.00" in next(checked.statements())


@pytest.mark.parametrize(("stated", "is_wrong"), [(6683.5, False), (6683.61, False), (6690.0, True), (6000.0, True)])
def test_a_cost_that_rounded_outputs_do_not_explain_is_in_the_headline(stated, is_wrong):
    submission = Submission(np.array([[410.0, 240, 150]]), cost=stated)
    checked = audit_submission(three_units(), submission, References(), 0.01)
    assert checked.headline.endswith(", but the cost is not as stated") == is_wrong
