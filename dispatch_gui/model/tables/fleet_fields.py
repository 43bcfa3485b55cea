"""The fields that fleets add: commitment, series, settings, stores and the network."""

from dispatch_gui.model.data import BLANK
from dispatch_gui.model.tables.field import Field, Group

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
    Field(
        "fuel_costed_at",
        "Fuel costed at",
        "{c}",
        "The price of one measure of fuel in the cost curve. It changes no cost: it only gives the fuel used.",
        Group.FUEL_USE,
        None,
    ),
    Field(
        "fuel_measure", "Fuel measure", "", "What that price is for, such as MMBtu, GJ or t.", Group.FUEL_USE, "", str
    ),
    Field(
        "non_fuel_linear",
        "Not fuel, by output",
        "{c}/MWh",
        "The part of the linear cost that is not fuel.",
        Group.FUEL_USE,
        None,
    ),
    Field(
        "non_fuel_constant",
        "Not fuel, by time",
        "{c}/h",
        "The part of the constant cost that is not fuel.",
        Group.FUEL_USE,
        None,
    ),
)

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
