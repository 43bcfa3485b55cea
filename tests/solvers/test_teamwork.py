import random
import time

import pytest

from dispatch_gui import load_case
from dispatch_gui.solvers import Settings, Status
from dispatch_gui.solvers.stop import Meter
from dispatch_gui.studies import solve_case


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_run_that_ends_by_itself_is_the_same_however_its_threads_are_delayed(threads, monkeypatch):
    case, settings = load_case("day_u10"), Settings(gap=0.0017, threads=threads, time_limit=600)
    undisturbed = solve_case(case, settings)
    spend, delays = Meter.spend, random.Random(1)

    def dawdle(meter, seconds):
        time.sleep(0.03 if delays.random() < 0.02 else 0)
        spend(meter, seconds)

    monkeypatch.setattr(Meter, "spend", dawdle)
    delayed = solve_case(case, settings)
    assert undisturbed.status == Status.OPTIMAL
    assert delayed.dispatch.tolist() == undisturbed.dispatch.tolist()
    assert (delayed.lower_bound, delayed.evaluations) == (undisturbed.lower_bound, undisturbed.evaluations)
