"""Keeps a mapping that uses nothing new readable by the releases that know only format 1."""

from typing import Any

_KEYS = """mapping_version tables base_mva decimal encoding currency kind sheet region columns transposed header_rows
block_length file grows header meaning unit"""
_MEANINGS = """name in_service p_min p_max constant linear quadratic valve_amplitude valve_frequency valve_origin
ramp_up ramp_down p_initial reserve_max emission.constant emission.linear emission.quadratic emission.exp_amplitude
emission.exp_rate ramp zones zone_low zone_high heat_rate fuel_price variable_cost block_size block_price hour demand
wind reserve loss"""
_UNITS = (
    "% of demand,% of maximum,% of maximum/h,% of maximum/min,1/MW,Btu/kWh,GJ/MWh,GW,MMBtu/MWh,MW,MW/h,MW/min,kJ/kWh,"
    "kW,kW/h,kW/min,p.u.,p.u./h,per GW,per MW,per kW,per p.u."
)
_VALUES = {
    "kind": ["units", "periods", "losses"],
    "meaning": ["", *_MEANINGS.split()],
    "unit": ["", *_UNITS.split(",")],
}


def in_oldest_format(data: dict[str, Any]) -> dict[str, Any]:
    """Drops the newer entries that are not set."""
    tables = data["tables"]
    is_new = False
    for entry in (data, *tables, *(column for table in tables for column in table["columns"])):
        for key in set(entry) - set(_KEYS.split()):
            if entry[key]:
                is_new = True
            else:
                del entry[key]
        is_new |= any(key in entry and entry[key] not in known for key, known in _VALUES.items())
    return data if is_new else {**data, "mapping_version": 1}
