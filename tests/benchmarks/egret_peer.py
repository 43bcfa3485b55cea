"""Egret's tight model on HiGHS, for one pglib-uc file. It prints the seconds and the cost of each better schedule."""

import sys
import tempfile
import time
from pathlib import Path

import highspy
from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData


def main(path, seconds):
    started = time.perf_counter()
    model = create_tight_unit_commitment_model(create_ModelData(path), network_constraints="copperplate_power_flow")
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder) / "model.lp")
        model.write(file)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.readModel(file)
    highs.setOptionValue("time_limit", max(seconds - (time.perf_counter() - started), 1.0))
    highs.cbMipImprovingSolution += lambda event: print(
        "schedule", time.perf_counter() - started, event.data_out.objective_function_value, flush=True
    )
    highs.run()


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
