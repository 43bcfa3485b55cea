"""A store of energy: a battery, or pumped water."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Store:
    name: str
    charge_max: float  # MW at the grid.
    discharge_max: float
    energy_max: float  # MWh.
    energy_initial: float
    energy_min: float = 0.0
    energy_final: float | None = None
    charge_efficiency: float = 1.0
    discharge_efficiency: float = 1.0
    cost: float = 0.0  # For each MWh discharged.
    bus: str = ""

    @property
    def final_floor(self) -> float:
        return self.energy_initial if self.energy_final is None else self.energy_final
