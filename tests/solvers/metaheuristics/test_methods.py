import json
import subprocess
import sys

import numpy as np
import pytest

from dispatch_gui import InputError, load_case, solve
from dispatch_gui.files.examples import example_names
from dispatch_gui.solvers.interface import Settings, Status
from dispatch_gui.solvers.registry import METHODS
from dispatch_gui.studies.solving import solve_case
from tests.support.cases import three_units
from tests.support.random_cases import random_case

SEARCHES = [name for name, method in METHODS.items() if method.needs_fallback]


@pytest.mark.parametrize("method", SEARCHES)
def test_every_rule_holds_on_random_cases(method):
    for seed in range(12):
        result = solve(random_case(seed, 5, (1, 6)[seed % 2])[0], method, evaluations=400)
        assert (result.status, result.lower_bound, result.evaluations) == (Status.FEASIBLE, None, 400)
        assert result.cost == pytest.approx(result.history[-1].best)  # The kernel and the evaluator agree.


@pytest.mark.parametrize("method", SEARCHES)
def test_the_seed_decides_the_schedule(method):
    case = load_case("day_u5_losses")
    first, again, other = (solve(case, method, seed=seed, parameters={"iterations": 4}).dispatch for seed in (3, 3, 4))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("method", METHODS)
def test_each_objective_is_followed(method):
    case = load_case("u6_emission_losses")
    cheap, priced, clean = (
        solve(case, method),
        solve(case, method, emission_price=1000),
        solve(case, method, objective="emission"),
    )
    assert cheap.cost < priced.cost < clean.cost
    assert cheap.emission > priced.emission > clean.emission


@pytest.mark.parametrize("name", [name for name in example_names() if name.startswith(("u", "day_"))])
@pytest.mark.parametrize("method", ["hsflaga", "pso-gwo"])
def test_the_independent_checker_agrees(shared, tmp_path, name, method):
    file = shared / "cases" / f"{name}.json"
    (tmp_path / "result.json").write_text(json.dumps(solve(load_case(file), method, evaluations=500).to_dict()))
    checked = subprocess.run(
        [sys.executable, shared / "check_schedule.py", file, tmp_path / "result.json"], capture_output=True
    )
    assert checked.returncode == 0, checked.stdout


def test_stagnation_ends_a_run():
    result = solve_case(three_units(), Settings("de", stagnation=5, parameters={"iterations": 10**6}))
    assert 5 <= result.iterations < 1000


def test_polish_improves_and_is_labelled():
    case = load_case("u40_valve")
    plain, polished = (solve(case, "sfla", polish=polish) for polish in (False, True))
    assert polished.cost < plain.cost
    assert (plain.settings.label, polished.settings.label) == ("sfla", "sfla + polish")


def test_lambda_iteration_with_penalty_factors_finds_the_optimum():
    case = load_case("u6_losses")
    assert solve(case, "lambda").cost == pytest.approx(solve(case).cost, rel=1e-7)


def test_lambda_iteration_says_what_it_cannot_solve():
    result = solve(load_case("u3_valve"), "lambda")
    assert result.status == Status.NOT_FOUND
    assert "valve points" in result.explanation


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "simplex"}, "no method 'simplex'"),
        ({"method": "pso", "parameters": {"frogs": 3}}, "no parameter 'frogs'"),
        ({"method": "pso", "parameters": {"population": 2.5}}, "whole number"),
        ({"method": "pso", "emission_cap": 1}, "Only the automatic method"),
        ({"time_limit": 0}, "positive number of seconds"),
        ({"objective": "emission"}, "Emission data is missing for A, B, C"),
    ],
)
def test_bad_settings(options, message):
    with pytest.raises(InputError, match=message):
        solve(three_units(), **options)
