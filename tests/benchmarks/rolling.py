"""RTS-GMLC rolled through: a week against the same week solved whole, a fortnight, and the year with its export."""

import resource
import tempfile
import time
from argparse import ArgumentParser
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from dispatch_gui import load_case, solve
from dispatch_gui.files.reports import export_result
from dispatch_gui.solvers.warmup import load_all_kernels
from tests.benchmarks.report import header, row, verdict

ROLLED = {"window": 48, "step": 24}
WHOLE = {"time_limit": 120, "gap": 1e-4}
PARTS = ("week", "fortnight", "year")


class Measured(NamedTuple):
    cost: float  # Infinite unless the whole stretch has a schedule.
    bound: float | None
    seconds: float
    export_seconds: float  # With the prices.
    megabytes: float


def measure(folder, start, hours, options):
    load_all_kernels()
    case = load_case(folder, start=start, hours=hours, without_rules="network")
    began = time.perf_counter()
    result = solve(case, **options)
    solved = time.perf_counter()
    is_whole = result.status in ("optimal", "feasible")
    if is_whole:
        with tempfile.TemporaryDirectory() as target:
            export_result(result, Path(target) / "result.xlsx")
    else:
        print(result.verdict, result.explanation)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    cost = result.cost if is_whole else float("inf")
    return Measured(cost, result.lower_bound, solved - began, time.perf_counter() - solved, peak)


def in_own_process(*arguments):
    """So that the peak of memory is this run's."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(measure, *arguments).result()


def show(name, run, target=""):
    bound = f"{run.bound:,.0f}" if run.bound else ""
    row(
        name,
        f"{run.cost:,.0f}",
        bound,
        f"{run.seconds:.0f}",
        f"{run.export_seconds:.0f}",
        f"{run.megabytes:.0f}",
        target,
    )


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="an RTS-GMLC folder")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    options = parser.parse_args()
    header("Stretch", "Cost", "Bound", "Solve [s]", "Prices and export [s]", "Peak [MB]", "Target")
    if "week" in options.only:
        whole, rolled = (in_own_process(options.folder, "2020-07-05", 168, how) for how in (WHOLE, ROLLED))
        above = 100 * (rolled.cost / whole.cost - 1)
        show("5 to 11 July, whole", whole)
        show("5 to 11 July, rolled", rolled, f"{above:+.2f} %, within 0.5 %: {verdict(-100 < above <= 0.5)}")
    if "fortnight" in options.only:
        run = in_own_process(options.folder, "2020-07-05", 336, ROLLED)
        show("5 to 18 July", run, f"3 minutes: {verdict(run.cost < float('inf') and run.seconds <= 180)}")
    if "year" in options.only:
        run = in_own_process(options.folder, "2020-01-01", None, ROLLED)
        is_met = run.cost < float("inf") and run.seconds <= 3600 and run.megabytes <= 2000
        show("2020", run, f"an hour and 2 GB: {verdict(is_met)}")


if __name__ == "__main__":
    main()
