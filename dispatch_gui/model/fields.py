"""The tables of fields. They drive the grids, their tooltips, the workbook, the importer and the docs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum

from dispatch_gui.model.case import Case
from dispatch_gui.model.values import BLANK

Value = float | str | bool | None


class Group(StrEnum):
    BASIC = "Basic"
    VALVE = "Valve points"
    RAMPS = "Ramps"
    RESERVE = "Reserve"
    EMISSION = "Emission"
    PLACE = "Group and bus"
    COMMITMENT = "Commitment"
    ENERGY = "Energy limits"


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    unit: str  # {c} is the case's currency and {e} its emission unit.
    help: str
    group: Group = Group.BASIC
    default: Value = 0.0  # What a blank cell means; BLANK where a value is required.
    kind: type = float

    def unit_text(self, case: Case) -> str:
        return self.unit.format(c=case.currency, e=case.emission_unit)

    def header(self, case: Case) -> str:
        return f"{self.label} [{self.unit_text(case)}]" if self.unit else self.label


_COST_FIELDS = (
    Field("constant", "Constant", "{c}/h", "Cost term that does not depend on the output."),
    Field("linear", "Linear", "{c}/MWh", "Cost term that multiplies the output P."),
    Field("quadratic", "Quadratic", "{c}/MW²h", "Cost term that multiplies P². It may be zero or negative."),
    Field("valve_amplitude", "Valve amplitude", "{c}/h", "Height of the valve-point ripple.", Group.VALVE),
    Field("valve_frequency", "Valve frequency", "rad/MW", "Valve points lie π / frequency apart.", Group.VALVE),
    Field(
        "valve_origin",
        "Valve origin",
        "MW",
        "Output at which the ripple is zero. Blank: where the fuel starts.",
        Group.VALVE,
        None,
    ),
)

UNIT_FIELDS = (
    Field("name", "Name", "", "The unit's name. Each unit needs its own.", default="", kind=str),
    Field("in_service", "In service", "", "A unit out of service produces and costs nothing.", default=True, kind=bool),
    Field("p_min", "Minimum", "MW", "Lowest output while on. Below zero, the unit may take power.", default=BLANK),
    Field("p_max", "Maximum", "MW", "Highest output. It may equal the minimum.", default=BLANK),
    *_COST_FIELDS,
    Field("ramp_up", "Ramp up", "MW/h", "Largest rise from one hour to the next. Blank: no limit.", Group.RAMPS, None),
    Field(
        "ramp_down", "Ramp down", "MW/h", "Largest fall from one hour to the next. Blank: no limit.", Group.RAMPS, None
    ),
    Field(
        "p_initial",
        "Initial output",
        "MW",
        "Output in the hour before the first. Blank: hour 1 is free of ramps.",
        Group.RAMPS,
        None,
    ),
    Field(
        "reserve_max",
        "Reserve limit",
        "MW",
        "Most spinning reserve the unit may offer. Blank: all its headroom.",
        Group.RESERVE,
        None,
    ),
    Field(
        "emission.constant",
        "Emission constant",
        "{e}/h",
        "Emission term that does not depend on the output.",
        Group.EMISSION,
        None,
    ),
    Field("emission.linear", "Emission linear", "{e}/MWh", "Emission term that multiplies P.", Group.EMISSION, None),
    Field(
        "emission.quadratic",
        "Emission quadratic",
        "{e}/MW²h",
        "Emission term that multiplies P².",
        Group.EMISSION,
        None,
    ),
    Field(
        "emission.exp_amplitude",
        "Emission amplitude",
        "{e}/h",
        "The factor in amplitude × exp(rate × P).",
        Group.EMISSION,
        None,
    ),
    Field("emission.exp_rate", "Emission rate", "1/MW", "The rate in amplitude × exp(rate × P).", Group.EMISSION, None),
)

FUEL_FIELDS = (
    Field("label", "Fuel", "", "The fuel's name, shown in the results.", default="", kind=str),
    Field("p_from", "From", "MW", "Lowest output on this fuel.", default=BLANK),
    Field("p_to", "To", "MW", "Highest output on this fuel. Where fuels overlap, the cheapest burns.", default=BLANK),
    *_COST_FIELDS,
)

ZONE_FIELDS = (
    Field("low", "From", "MW", "Lower edge of the prohibited zone. The edge itself is allowed.", default=BLANK),
    Field("high", "To", "MW", "Upper edge of the prohibited zone. The edge itself is allowed.", default=BLANK),
)

PERIOD_FIELDS = (
    Field("demand", "Demand", "MW", "Load to be served in the hour, without losses.", default=BLANK),
    Field("wind", "Wind", "MW", "Wind power available in the hour. It is free and may be spilled."),
    Field("reserve", "Reserve", "MW", "Spinning reserve required in the hour. Units with zones offer none."),
)

_STOPS = Group.COMMITMENT
FLEET_FIELDS = (  # The further columns of the table of units.
    Field("group", "Group", "", "A label such as Coal or Solar, for charts and totals.", Group.PLACE, "", str),
    Field("bus", "Bus", "", "The bus of the network that the unit feeds.", Group.PLACE, "", str),
    Field("may_stop", "May stop", "", "The unit may be off. Otherwise it runs unless it is out.", _STOPS, False, bool),
    Field("commitment.min_up", "Minimum up", "h", "Shortest run, unless the case ends first.", _STOPS, None),
    Field("commitment.min_down", "Minimum down", "h", "Shortest time off before a start.", _STOPS, None),
    Field(
        "commitment.initial_hours",
        "Initial hours",
        "h",
        "Time on (+) or off (−) before the first period. Blank: long as the initial output shows, or else free.",
        _STOPS,
        None,
    ),
    Field("start_cost", "Start cost", "{c}", "Paid at each start. It may have steps, by the time off.", _STOPS, None),
    Field("commitment.shutdown_cost", "Stop cost", "{c}", "Paid at each stop, but not for an outage.", _STOPS, None),
    Field(
        "commitment.startup_limit",
        "Start limit",
        "MW",
        "Most output in the first period of a run. The minimum plus one ramp limits it too.",
        _STOPS,
        None,
    ),
    Field(
        "commitment.shutdown_limit",
        "Stop limit",
        "MW",
        "Most output in the last period of a run. The minimum plus one ramp limits it too.",
        _STOPS,
        None,
    ),
    Field("energy_min", "Least energy", "MWh", "Least output over the whole case.", Group.ENERGY, None),
    Field("energy_max", "Most energy", "MWh", "Most output over the whole case.", Group.ENERGY, None),
)
ALL_UNIT_FIELDS = (*UNIT_FIELDS, *FLEET_FIELDS)

START_FIELDS = (
    Field(
        "after_hours",
        "Off for",
        "h",
        "The step applies from this time off. The first also applies before it.",
        default=BLANK,
    ),
    Field("cost", "Start cost", "{c}", "Paid at a start after so long.", default=BLANK),
)

SERIES_FIELDS = (  # Each unit may have one value of these for each period.
    Field(
        "available",
        "Available",
        "MW",
        "Most output plus reserve. Zero, or less than the minimum, is an outage.",
        default=None,
    ),
    Field("required", "Required", "MW", "Least output. Above zero, the unit must be on.", default=None),
    Field(
        "price",
        "Price",
        "{c}/MWh",
        "Added to the unit's cost: a tariff or a market price, of either sign.",
        default=None,
    ),
)

SETTING_FIELDS = (
    Field("period_hours", "Period length", "h", "Costs, emission and ramps stay per hour.", default=1.0),
    Field("start", "Start", "", "When the first period begins, such as 2020-07-06 00:00.", default="", kind=str),
    Field(
        "unserved_price",
        "Price of unserved energy",
        "{c}/MWh",
        "Demand may go unserved at this price. Blank: never.",
        default=None,
    ),
    Field(
        "reserve_shortfall_price",
        "Price of missing reserve",
        "{c}/MWh",
        "Reserve may fall short at this price for each MW and hour. Blank: never.",
        default=None,
    ),
    Field(
        "reserve_within_ramps",
        "Reserve within ramps",
        "",
        "Output plus reserve must be reachable from the period before.",
        default=False,
        kind=bool,
    ),
)

STORE_FIELDS = (
    Field("name", "Name", "", "The store's name. Each store needs its own.", default="", kind=str),
    Field("charge_max", "Charge limit", "MW", "Most power taken from the grid.", default=BLANK),
    Field("discharge_max", "Discharge limit", "MW", "Most power given to the grid.", default=BLANK),
    Field("energy_max", "Capacity", "MWh", "Highest level.", default=BLANK),
    Field("energy_min", "Lowest level", "MWh", "The level never falls below this."),
    Field("energy_initial", "Initial level", "MWh", "Level before the first period.", default=BLANK),
    Field("energy_final", "Final level", "MWh", "Least level at the end. Blank: the initial level.", default=None),
    Field(
        "charge_efficiency", "Charge efficiency", "", "Share of the energy taken that is stored, up to 1.", default=1.0
    ),
    Field(
        "discharge_efficiency",
        "Discharge efficiency",
        "",
        "Share of the energy drawn that reaches the grid, up to 1.",
        default=1.0,
    ),
    Field("cost", "Cost", "{c}/MWh", "Paid for each MWh discharged."),
    Field("bus", "Bus", "", "The bus of the network that the store stands at.", Group.PLACE, "", str),
)

BUS_FIELDS = (
    Field("name", "Name", "", "The bus's name. Each bus needs its own.", default="", kind=str),
    Field("load", "Load weight", "", "Demand is spread over the buses in proportion to these."),
    Field("x", "X", "", "Position in the diagram, such as the longitude.", default=None),
    Field("y", "Y", "", "Position in the diagram, such as the latitude.", default=None),
)

LINE_FIELDS = (
    Field("name", "Name", "", "The line's name. Each line needs its own.", default="", kind=str),
    Field("from_bus", "From", "", "A positive flow leaves this bus.", default="", kind=str),
    Field("to_bus", "To", "", "A positive flow reaches this bus.", default="", kind=str),
    Field("reactance", "Reactance", "p.u.", "Blank: a link, whose flow is chosen freely.", default=None),
    Field("limit", "Limit", "MW", "Most flow either way. Blank: no limit.", default=None),
    Field(
        "emergency_limit", "Emergency limit", "MW", "After the loss of another line. Blank: the limit.", default=None
    ),
    Field("flow_min", "Least flow", "MW", "With its sign; 0 for a link that works one way.", default=None),
    Field("flow_max", "Most flow", "MW", "With its sign.", default=None),
    Field("shift", "Shift", "°", "A phase shifter's angle."),
    Field("contingency", "Contingency", "", "The schedule must survive this line's loss.", default=False, kind=bool),
)

FIELDS = {field.key: field for field in (*ALL_UNIT_FIELDS, *FUEL_FIELDS, *PERIOD_FIELDS, *SERIES_FIELDS)}
COST_KEYS = frozenset(field.key for field in _COST_FIELDS)


def period_field(case: Case, field: Field) -> Field:
    """The field with the unit that this case states it in."""
    if case.period_hours != 1:
        field = replace(field, help=field.help.replace("the hour", "the period"))
    return replace(field, unit="% of demand") if getattr(case, f"{field.key}_in_percent", False) else field


def parse_flag(text: str) -> bool | None:
    """None if the text means neither yes nor no."""
    word = text.strip().casefold()
    if word in ("yes", "y", "true", "on", "1", "x", "✓", "in", "in service", "online", "available"):
        return True
    return False if word in ("no", "n", "false", "off", "0", "out", "out of service", "offline", "outage") else None
