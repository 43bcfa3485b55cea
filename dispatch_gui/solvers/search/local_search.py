"""The search for better schedules: rounds of annealing, each finished by descent and by splicing with earlier ones."""

import math
import threading
import time
from collections import deque
from collections.abc import Iterator

import numpy as np

from dispatch_gui.model import Floats
from dispatch_gui.solvers.formulation import with_priced_emission
from dispatch_gui.solvers.kernels import Scales
from dispatch_gui.solvers.run import Run
from dispatch_gui.solvers.search.annealing import anneal, new_chain
from dispatch_gui.solvers.search.descent import descend
from dispatch_gui.solvers.search.splicing import splice

_HOT, _COLD = 0.3, 0.03
_SLICE_SECONDS = 0.05
# Kicks for each output of the schedule.
_SHORTEST_ROUND, _LONGEST_ROUND, _PATIENCE = 4, 32, 128


class LocalSearch:
    """Several threads may each run `rounds`; they share what they find."""

    def __init__(self, run: Run, scales: Scales, emission_price: float = 0.0) -> None:
        """Exchanges know nothing of an emission cap: they see this price instead, and descent restores the cap."""
        self._run, self._scales = run, scales
        self._problem = with_priced_emission(run.problem, emission_price)
        self._outputs = max(run.problem.lower.size, 25)
        self._archive: deque[Floats] = deque(maxlen=max(2, min(60, 2_000_000 // self._outputs)))
        self._lock = threading.Lock()
        self._idle_kicks = 0
        self._can_move = (run.problem.upper > run.problem.lower).any(axis=0).sum() > 1

    @property
    def stalled(self) -> bool:
        return self._idle_kicks > _PATIENCE * self._outputs or not self._can_move

    def rounds(self, x: Floats, stream: int) -> Iterator[None]:
        """Search from a schedule that keeps the rules, yielding often, for as long as the caller goes on."""
        kicks, number = _SHORTEST_ROUND, 0
        while self._can_move:
            yield from self.one_round(x, kicks * self._outputs, stream, number)
            x, kicks, number = self._archive[-1], min(2 * kicks, _LONGEST_ROUND), number + 1

    def one_round(self, x: Floats, kicks: int, *seeds: int) -> Iterator[None]:
        run = self._run
        chain = new_chain(self._problem, x, self._scales, run.settings.seed, *seeds)
        begun, limit = run.seconds, run.settings.time_limit or math.inf
        available = 0.95 * (limit - begun)  # Cool faster if time is short, and keep some for the finish.
        done, batch, progress, offered, samples = 0, 2, 0.0, math.inf, list[Floats]()
        while progress < 1 and self._can_move:
            started, exchanges = time.perf_counter(), chain.state["exchanges"][0]
            anneal(self._problem, chain, batch, _HOT * (_COLD / _HOT) ** progress, run.stop.flag)
            done, self._idle_kicks = done + batch, self._idle_kicks + batch
            run.count(int(chain.state["exchanges"][0] - exchanges))
            if time.perf_counter() - started < _SLICE_SECONDS / 2:
                batch = min(2 * batch, kicks // 40 + 1)
            if chain.state["best_value"][0] < offered:
                offered = chain.state["best_value"][0]
                self._offer(chain.best)
            progress = max(done / kicks, (run.seconds - begun) / available if available > 0.1 else 0.0)
            if progress > 0.3 + 0.05 * len(samples):
                samples.append(chain.x.copy())
            yield
        self._finish(chain.best, samples)

    def _finish(self, best: Floats, samples: list[Floats]) -> None:
        run = self._run
        polished = descend(self._problem, best, self._scales, run.stop, steps=6)
        with self._lock:
            known = [polished, *self._archive, *samples[: self._archive.maxlen]]
        spliced = np.empty_like(best)
        splice(self._problem, np.vstack(known if run.best_x is None else [run.best_x, *known]), spliced)
        for x in (spliced, polished) if run.problem.emission_cap < math.inf else (spliced,):
            self._offer(descend(run.problem, x, self._scales, run.stop))
        with self._lock:
            self._archive.append(polished)

    def _offer(self, x: Floats) -> None:
        before = self._run.best_value
        if self._run.offer(x) and before - self._run.best_value > 1e-6 * abs(self._run.best_value):
            self._idle_kicks = 0
