"""PyPSA on HiGHS. Reads a list of problems as JSON, and prints a line of JSON for each. It imports nothing of ours."""

import json
import logging
import sys
import time
import warnings

import numpy as np
import pandas as pd
import pypsa

NO_LIMIT_MW = 1e7


def _add(network, kind, rows, **more):
    if rows:
        table = pd.DataFrame(rows).set_index("name")
        network.add(kind, table.index, **{key: table[key] for key in table}, **more)


def _between(low, high):
    size = max(abs(low), abs(high), 1.0)
    return {"p_nom": size, "p_min_pu": low / size, "p_max_pu": high / size}


def build(problem):
    network, buses, base = pypsa.Network(), problem["buses"], problem["base_mva"]
    network.set_snapshots(range(len(problem["loads"])))
    network.add("Bus", buses)
    network.add("Load", buses, bus=buses, p_set=pd.DataFrame(problem["loads"], network.snapshots, buses))
    generators = [
        {"name": str(k), "bus": each["bus"], **_between(each["low"], each["high"])}
        | {"marginal_cost": each["linear"], "marginal_cost_quadratic": each["quadratic"]}
        for k, each in enumerate(problem["generators"])
    ]
    lines, shifters, links = [], [], []
    for k, line in enumerate(problem["lines"]):
        ends = {"name": str(k), "bus0": line["from"], "bus1": line["to"]}
        least, most = max(line["least"], -NO_LIMIT_MW), min(line["most"], NO_LIMIT_MW)
        if line["reactance"] is None:
            links.append(ends | _between(least, most))
        elif line["shift"]:  # A transformer's reactance is per unit of its own rating.
            shifters.append(ends | {"s_nom": most, "x": line["reactance"] / base * most, "phase_shift": line["shift"]})
        else:
            lines.append(ends | {"s_nom": most, "x": line["reactance"] / base})
    for kind, rows in (("Generator", generators), ("Line", lines), ("Transformer", shifters), ("Link", links)):
        _add(network, kind, rows)
    return network


def solve(problem):
    started = time.perf_counter()
    network = build(problem)
    _, condition = network.optimize(solver_name="highs", io_api="direct", log_to_console=False)
    answer = {"status": condition, "seconds": time.perf_counter() - started}
    if condition == "optimal":
        prices = network.buses_t.marginal_price.reindex(columns=problem["buses"])
        answer |= {"cost": network.objective + problem["constant"], "prices": np.array(prices).tolist()}
    return answer


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.disable(logging.ERROR)
    pypsa.options.general.allow_network_requests = False
    for each in json.load(sys.stdin):
        print("\nanswer", json.dumps(solve(each)), flush=True)
