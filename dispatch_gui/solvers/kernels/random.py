"""Random numbers for kernels: SplitMix64, whose whole state is one integer that a run owns."""

from typing import Annotated

import numpy as np
from numba import types
from numpy.typing import NDArray

from dispatch_gui.solvers.kernels.compiler import inline

Generator = Annotated[NDArray[np.uint64], types.uint64[::1]]


def generator(*seeds: int) -> Generator:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64).astype(np.uint64)


@inline
def uniform(rng: Generator) -> float:
    """From [0, 1)."""
    z = rng[0] + np.uint64(0x9E3779B97F4A7C15)
    rng[0] = z
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inline
def between(rng: Generator, low: float, high: float) -> float:
    return low + (high - low) * uniform(rng)


@inline
def below(rng: Generator, count: int) -> int:
    """One of 0 .. count - 1."""
    return int(uniform(rng) * count)
