"""What a column can mean, and the units it can be in."""

from dataclasses import dataclass

from dispatch_gui.model import UNIT_FIELDS

PER_UNIT, OF_DEMAND = "p.u.", "% of demand"
OF_MAXIMUM = {"% of maximum": 0.01, "% of maximum/h": 0.01, "% of maximum/min": 0.6}

# What one of each unit is in the model's terms. None stands for the MVA base, or for a share of something else.
_POWER: dict[str, float | None] = {"MW": 1.0, "kW": 1e-3, "GW": 1e3, PER_UNIT: None}
_RAMP: dict[str, float | None] = {
    "MW/h": 1.0,
    "MW/min": 60.0,
    "kW/h": 1e-3,
    "kW/min": 0.06,
    "p.u./h": None,
    "% of maximum/h": None,
    "% of maximum/min": None,
}
_SLOPE = {f"per {unit}": size for unit, size in _POWER.items()}
_HEAT_RATE: dict[str, float | None] = {"MMBtu/MWh": 1.0, "Btu/kWh": 1e-3, "GJ/MWh": 1.0, "kJ/kWh": 1e-3}


@dataclass(frozen=True)
class Meaning:
    key: str
    label: str
    sizes: dict[str, float | None]
    power: int = 1  # The exponent on the unit's size: -2 for a coefficient of P².
    repeats: bool = False  # Whether several columns may have this meaning.

    @property
    def units(self) -> list[str]:
        return list(self.sizes)


def _of_field(key: str, label: str, unit: str) -> Meaning:
    if unit == "MW":
        return Meaning(key, label, _POWER if key == "p_max" else {**_POWER, "% of maximum": None})
    if unit == "MW/h":
        return Meaning(key, label, _RAMP)
    return Meaning(key, label, _SLOPE, -2 if "²" in unit else -1) if "/MW" in unit else Meaning(key, label, {})


UNIT_MEANINGS = (
    *(_of_field(field.key, field.label, field.unit) for field in UNIT_FIELDS),
    Meaning("ramp", "Ramp, both ways", _RAMP),
    Meaning("zones", "Zones, as text", _POWER, repeats=True),
    Meaning("zone_low", "Zone from", _POWER, repeats=True),
    Meaning("zone_high", "Zone to", _POWER, repeats=True),
    Meaning("heat_rate", "Heat rate", _HEAT_RATE),
    Meaning("fuel_price", "Fuel price", {}),
    Meaning("variable_cost", "Other variable cost", _SLOPE, -1),
    Meaning("block_size", "Block size", _POWER, repeats=True),
    Meaning("block_price", "Block price", _SLOPE, -1, repeats=True),
    Meaning("step_end", "Step up to", _POWER, repeats=True),
    Meaning("step_price", "Step price", _SLOPE, -1, repeats=True),
    Meaning("point_output", "Point's output", _POWER, repeats=True),
    Meaning("point_cost", "Point's cost per hour", {}, repeats=True),
    Meaning("loss_own", "Loss coefficient Bii", _SLOPE, -1),
    Meaning("loss_linear", "Loss coefficient B0", {}),
)
PERIOD_MEANINGS = (
    Meaning("hour", "Hour label", {}, repeats=True),
    Meaning("demand", "Demand", _POWER, repeats=True),
    Meaning("wind", "Wind", {**_POWER, OF_DEMAND: None}, repeats=True),
    Meaning("reserve", "Reserve", {**_POWER, OF_DEMAND: None}, repeats=True),
)
LOSS_MEANINGS = (
    Meaning("loss", "Loss coefficients", {"1/MW": 1.0, PER_UNIT: None}, repeats=True),
    Meaning("loss_from", "Unit", {}),
    Meaning("loss_to", "Other unit", {}),
    Meaning("loss_linear", "Loss coefficient B0", {}),
)

MEANINGS = {meaning.key: meaning for meaning in (*UNIT_MEANINGS, *PERIOD_MEANINGS, *LOSS_MEANINGS)}
BY_KIND = {"units": UNIT_MEANINGS, "periods": PERIOD_MEANINGS, "losses": LOSS_MEANINGS}
SERIES = ("demand", "wind", "reserve")
ADDITIONS = (*SERIES, "losses")  # What can be added to a case from another file.
COST_SOURCES = frozenset({"constant", "linear", "quadratic", "heat_rate", "variable_cost", "block_price"})
COST_SOURCES |= {"step_price", "point_cost"}
LOSS_COLUMNS = frozenset({"loss_own", "loss_linear"})
CURVE_OUTPUTS = ("point_output", "step_end", "block_size")  # Each gives the maximum where no column does.
TEXTS = frozenset({"", "name", "in_service", "zones", "loss_from", "loss_to", "hour"})
