"""A case's data as arrays."""

from collections.abc import Sequence

import numpy as np

from dispatch_gui.model.data import Case
from dispatch_gui.model.evaluation.schedule import Bools, Floats


def column(items: Sequence[object], name: str, blank: float = np.nan) -> Floats:
    """One attribute of every item, as an array."""
    return np.array([blank if (value := getattr(item, name)) is None else value for item in items], dtype=float)


def by_period(case: Case, name: str, blank: float) -> Floats:
    """One series of every unit, as periods x units. Not to be written to."""
    shape = (case.periods, len(case.units))
    given = {i: series for i, unit in enumerate(case.units) if (series := getattr(unit, name))}
    if not given:
        return np.broadcast_to(blank, shape)
    values = np.full(shape, blank)
    values[:, list(given)] = np.array(list(given.values()), dtype=float).T
    return np.where(np.isnan(values), blank, values)


def runs_of(flags: Bools) -> list[list[int]]:
    """The first place and the end of each run of true values."""
    return list(np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist())


def outages(case: Case) -> Bools:
    """Periods x units: where a unit is off whatever else its data says."""
    available, p_min = by_period(case, "available", np.inf), column(case.units, "p_min")
    return (available < p_min) | ((available == 0) & (p_min >= 0))


class CaseArrays:
    """The system's series and the units' limits of an effective case. A limit that is not given is infinite."""

    def __init__(self, case: Case) -> None:
        self.case, units = case, case.units
        self.names = [unit.name for unit in units]
        self.demand, self.wind, self.required_reserve = map(np.array, (case.demand, case.wind, case.reserve))
        self.p_min, self.p_max, self.p_initial = (column(units, name) for name in ("p_min", "p_max", "p_initial"))
        self.ramp_up, self.ramp_down = column(units, "ramp_up", np.inf), column(units, "ramp_down", np.inf)
        self.bars_reserve = np.array([bool(unit.zones or unit.heat) for unit in units])  # A region counts as zones do.
        self.headroom_max = column(units, "reserve_max", np.inf)
        self.reserve_max = np.where(self.bars_reserve, 0.0, self.headroom_max)  # Zones bar only the plain reserve.
        self.has_series = any(unit.available or unit.required for unit in units)
        self.available, self.required = by_period(case, "available", np.inf), by_period(case, "required", -np.inf)
        self.price = by_period(case, "price", 0.0)
        self.energy_min, self.energy_max = column(units, "energy_min", -np.inf), column(units, "energy_max", np.inf)

    def previous(self, dispatch: Floats) -> Floats:
        """Each output's predecessor; NaN where that is not known."""
        return np.vstack([self.p_initial, dispatch[:-1]])
