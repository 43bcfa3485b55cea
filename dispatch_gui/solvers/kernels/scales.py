"""The sizes of a problem's numbers, so that no step depends on the units they are given in."""

from dataclasses import dataclass

import numpy as np

from dispatch_gui.solvers.kernels.problem import Problem


@dataclass(frozen=True)
class Scales:
    mw: float  # A typical unit's range.
    price: float  # A high marginal cost.
    emission_slope: float  # A high marginal emission.
    ceiling: float  # Above the value of every schedule for one hour.

    @property
    def emission_price(self) -> float:
        return self.price / self.emission_slope

    @classmethod
    def of(cls, problem: Problem) -> "Scales":
        units, pieces = problem.units, problem.pieces
        top, ranges = np.maximum(problem.upper, -problem.lower).max(axis=0), (problem.upper - problem.lower).max(axis=0)
        growth = np.exp(np.maximum(units["rate"] * top, 0.0))
        farthest = np.maximum(pieces["high"], -pieces["low"])
        slopes = np.abs(pieces["linear"]) + 2 * np.abs(pieces["quadratic"]) * farthest
        slopes += np.abs(problem.timetable["price"]).max(initial=0.0)
        values = np.abs(pieces["constant"]) + slopes * farthest + pieces["amplitude"]
        ceiling = np.maximum.reduceat(values, units["first_piece"]).sum() + (np.abs(units["tail"]) * growth).sum()
        price = (slopes + pieces["amplitude"] * pieces["frequency"]).max()
        price += (np.abs(units["tail"] * units["rate"]) * growth).max()
        emission_slopes = np.abs(units["emission_linear"]) + 2 * np.abs(units["emission_quadratic"]) * top
        emission_slopes += np.abs(units["emission_tail"] * units["rate"]) * growth
        mw = float(ranges[ranges > 0].mean()) if ranges.any() else 1.0
        price = float(price) or float(ceiling) / mw or 1.0
        return cls(mw, price, float(emission_slopes.max()) or 1.0, float(ceiling) * (1 + 1e-9) + 1e-9 * price)
