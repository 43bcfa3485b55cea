"""What a column can mean in a table whose rows are the records of one of the case's tables."""

from dispatch_gui.files.importing.vocabulary.meanings import ENERGY_UNITS, POWER_UNITS, SHARE_UNITS, TIME_UNITS, Meaning
from dispatch_gui.model import BUSES, LINES, OUTAGES, RESERVES, STORES, Field

Sizes = dict[str, float | None]

RECORD_TABLES = {table.name: table for table in (STORES, BUSES, LINES, OUTAGES, RESERVES)}
OHMS, OHMS_PER_KM, AMPERES = "Ω", "Ω/km", ("A", "kA")
_SPANS = {"h": 1.0, "day": 24.0, "week": 168.0, "month": 730.0, "year": 8760.0}

# By the unit of a field. A reactance's is not called p.u., which stands for a power that the MVA base multiplies.
FIELD_SIZES: dict[str, Sizes] = {
    "MW": POWER_UNITS,
    "MWh": ENERGY_UNITS,
    "h": {**TIME_UNITS, "weeks": 168.0},
    "min": {"min": 1.0, "s": 1 / 60, "h": 60.0},
    "p.u.": {"per unit": 1.0, "%": 0.01},
    "°": {"°": 1.0},
    "{c}/MWh": {"per MWh": 1.0, "per kWh": 1e3, "per GWh": 1e-3},
    "": SHARE_UNITS,
}
_LEVEL = {**ENERGY_UNITS, **SHARE_UNITS}  # A share is one of the capacity.
_PART = {**POWER_UNITS, **SHARE_UNITS}
_RATING: Sizes = {**POWER_UNITS, "A": 1e-3, "kA": 1.0}
_OWN_SIZES: dict[str, Sizes] = {
    **dict.fromkeys(("storage.energy_min", "storage.energy_initial", "storage.energy_final"), _LEVEL),
    "storage.inflow": {
        **POWER_UNITS,
        **{f"{unit}/{span}": (size or 1) / h for unit, size in ENERGY_UNITS.items() for span, h in _SPANS.items()},
    },
    "storage.self_discharge": {**SHARE_UNITS, **{f"%/{span}": 0.01 / hours for span, hours in _SPANS.items()}},
    "buses.load": _PART,
    "buses.x": {},
    "buses.y": {},
    "lines.reactance": {**FIELD_SIZES["p.u."], OHMS: 1.0, OHMS_PER_KM: 1.0},
    "lines.limit": _RATING,
    "lines.emergency_limit": _RATING,
    "outages.available": _PART,
    "reserves.requirement": _PART,  # A share is one of the demand.
}
# What people write in place of the fields.
_DERIVED = (
    Meaning("storage.power", "Power, both ways", POWER_UNITS),
    Meaning("storage.duration", "Hours at full power", TIME_UNITS),
    Meaning("storage.round_trip", "Round-trip efficiency", SHARE_UNITS),
    Meaning("storage.each_way", "Efficiency each way", SHARE_UNITS),
    Meaning("storage.highest", "Maximum state of charge", _LEVEL),
    Meaning("storage.depth", "Depth of discharge", SHARE_UNITS),
    Meaning("lines.susceptance", "Susceptance (1 / reactance)", {"per unit": 1.0}),
    Meaning("lines.reverse", "Limit the other way", POWER_UNITS),
    Meaning("lines.voltage", "Voltage", {"kV": 1.0, "V": 1e-3}),
    Meaning("lines.length", "Length", {"km": 1.0, "m": 1e-3, "miles": 1.609344}),
    Meaning("lines.tap", "Tap ratio", {"per unit": 1.0}),
    Meaning("lines.circuits", "Parallel circuits", {}),
    Meaning("outages.duration", "Duration", FIELD_SIZES["h"]),
    Meaning("outages.lost", "Unavailable", _PART),
)
_DERIVED_TEXTS = (
    Meaning("storage.in_service", "In service", {}),
    Meaning("lines.in_service", "In service", {}),
    Meaning("buses.alias", "Other name or number", {}),
    Meaning("outages.status", "Status", {}),
    Meaning("outages.begins_at", "From, time of day", {}),
    Meaning("outages.ends_at", "To, time of day", {}),
)


def _meaning(key: str, field: Field) -> Meaning:
    sizes = _OWN_SIZES.get(key, FIELD_SIZES[field.unit]) if field.kind is float else {}
    return Meaning(key, "Load, or share of it" if key == "buses.load" else field.title, sizes)


RECORD_FIELDS = {f"{kind}.{field.key}": field for kind, table in RECORD_TABLES.items() for field in table.fields}
_ALL = (*(_meaning(key, field) for key, field in RECORD_FIELDS.items()), *_DERIVED, *_DERIVED_TEXTS)
RECORD_MEANINGS = {kind: tuple(each for each in _ALL if each.key.startswith(f"{kind}.")) for kind in RECORD_TABLES}
RECORD_TEXTS = frozenset(
    {key for key, field in RECORD_FIELDS.items() if field.kind is not float} | {each.key for each in _DERIVED_TEXTS}
)
