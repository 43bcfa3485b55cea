"""What the open readings of the frog papers cost on u40_zones. With `bats`, where mba loses on day_u10_losses."""

import sys
from dataclasses import replace
from itertools import product
from statistics import mean

from dispatch_gui import load_case, solve
from dispatch_gui.model import Rule, with_rules
from dispatch_gui.solvers import METHODS
from tests.benchmarks.report import header, row

SEEDS = range(1, 31)
READINGS = [
    *(("msfla", {"leap_per_output": leap, "mutant_form": form}) for leap, form in product((0, 1), (0, 1, 2))),
    *((method, {"leap_per_output": leap}) for method, leap in product(("sfla", "hsflaga"), (0, 1))),
]
BAT_BUDGETS = [(100, 1000), (20, 5000), (20, 25_000)]  # Bats and iterations.


def above(cost, level):
    return f"{100 * (cost / level - 1):.2f} %"


def frogs():
    case = load_case("u40_zones")
    optimum = solve(case).cost
    header("Method", "`leap_per_output`", "`mutant_form`", "Best of 30", "Above the optimum", "Mean above it", "")
    for method, reading in READINGS:
        costs = [solve(case, method, seed=seed, parameters=reading).cost for seed in SEEDS]
        is_default = METHODS[method].values(reading) == METHODS[method].values({})
        figures = f"{min(costs):,.2f}", above(min(costs), optimum), above(mean(costs), optimum)
        row(method, reading["leap_per_output"], reading.get("mutant_form", ""), *figures, "default" * is_default)


def bats():
    case = load_case("day_u10_losses")
    claim = min(claim.cost for claim in case.published if "Namdari" in claim.by and claim.cost)
    header("Bats", "Iterations", "Evaluations", "Cost", "Above the claim")
    for count, iterations in BAT_BUDGETS:
        result = solve(case, "mba", parameters={"population": count, "iterations": iterations})
        row(count, f"{iterations:,}", f"{result.evaluations:,}", f"{result.cost:,.0f}", above(result.cost, claim))


def bats_by_hour():
    day = with_rules(load_case("day_u10_losses"), off=[Rule.RAMPS])
    hours = [replace(day, demand=(demand,), published=()) for demand in day.demand]
    found, optimum = (sum(solve(hour, method).cost for hour in hours) for method in ("mba", "auto"))
    whole = solve(day, "mba").cost
    print(f"\nWithout ramps, above the optimum: {above(whole, optimum)} as one day, {above(found, optimum)} by hour.")


if __name__ == "__main__":
    if "bats" in sys.argv:
        bats()
        bats_by_hour()
    else:
        frogs()
