"""How late a result comes after Stop or the time limit, at the worst of several moments, up to the largest cases."""

import threading
import time
from dataclasses import replace

from dispatch_gui import load_case
from dispatch_gui.solvers import Settings, Stop
from dispatch_gui.solvers.warmup import load_all_kernels
from dispatch_gui.studies import solve_case
from tests.benchmarks.report import header, row, verdict
from tests.support.random_cases import convex_case

MOMENTS = (0.5, 3)


def copies(name, count, days=1):
    case = load_case(name)
    units = tuple(replace(unit, name=f"{unit.name}/{k}") for k in range(count) for unit in case.units)
    return replace(case, units=units, demand=tuple(count * mw for mw in case.demand) * days)


def delay(case, method, seconds, by_limit):
    stop = Stop()
    timer = threading.Timer(seconds + 3600 * by_limit, stop.set)
    timer.start()
    started = time.perf_counter()
    solve_case(case, Settings(method, time_limit=seconds if by_limit else 600), stop)
    late = time.perf_counter() - started - seconds
    timer.cancel()
    for thread in set(threading.enumerate()) - {threading.current_thread()}:
        thread.join()
    return max(late, 0.0)


if __name__ == "__main__":
    load_all_kernels()
    header("Case", "Method", "After Stop", "After the limit", "")
    for title, large, method in (
        ("10,000 units with valve points, 1 h", copies("u40_valve", 250), "auto"),
        ("5,000 units with valve points, 24 h", copies("day_u10", 500), "auto"),
        ("5,000 units with valve points, 24 h", copies("day_u10", 500), "pso"),
        ("10,000 convex units, 200 h", convex_case(10_000, 200), "auto"),
        ("10 units with valve points, 8,760 h", copies("day_u10", 1, 365), "auto"),
    ):
        worst = [max(delay(large, method, moment, by_limit) for moment in MOMENTS) for by_limit in (False, True)]
        row(title, method, *(f"{1000 * late:.0f} ms" for late in worst), verdict(max(worst) <= 0.5))
