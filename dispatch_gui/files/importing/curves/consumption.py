"""Recognises the columns that give a consumption, with its unit and the load at which it holds."""

import re

from dispatch_gui.files.cells import cell_text
from dispatch_gui.files.importing.mapping import Column
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import (
    EFFICIENCY,
    EFFICIENCY_FRACTION,
    HEAT_SOURCES,
    MASS,
    MEANINGS,
    VOLUME,
    factor_of,
    heading,
    kind_of,
    measure_named,
    price_unit,
    ratio_named,
    unit_in_header,
    with_factor,
    without_factor,
)


def consumption_unit(written: str) -> str:
    unit = {"kw": "kWh/h", "mw": "MWh/h", "%": EFFICIENCY}.get(written) or ratio_named(written)
    return unit if MEANINGS["consumption"].accepts(unit) else ""


def _above(view: View, index: int) -> str:
    """The merged cell over a column's header."""
    row, column = view.at(-view.table.header_rows, index)
    cells = (view.sheet.cell(row, left) for left in range(column, column - index - 1, -1))
    return next((cell_text(cell) for cell in cells if cell is not None), "") if view.table.header_rows > 1 else ""


def consumption_column(view: View, index: int, titles: tuple[str, ...] = (), bare_load: str = "") -> Column | None:
    """A header that is only a load, or lacks one, is completed by the cell above it and then by the titles."""
    text = view.header_text(index)
    keys, has_words, written, load = heading(text)
    if bare_load:
        keys, has_words, written, load = (), False, "", bare_load
    above = heading(_above(view, index))
    if not above.has_words:
        load = load or above.load
    for other in (above, *map(heading, titles)) if load else ():
        if not has_words and not keys and written not in ("mw", "kw"):
            keys, has_words = other.keys, other is above and other.has_words
        if not written and (other.keys == keys or not other.keys):
            written = other.unit
    unit = "" if written == "%" else consumption_unit(written)
    if "fuel.price" in keys and not unit:  # A fuel rate is a price unless its measure says otherwise.
        return None
    if "consumption.efficiency" in keys and not unit:
        unit = EFFICIENCY if max(view.values(index), default=100) > 1 else EFFICIENCY_FRACTION
    elif not {"consumption", "consumption.efficiency"} & set(keys) and (has_words or not unit or written.endswith("w")):
        return None
    return None if re.search("[$€£¥₹]", written) else Column(text, "consumption", unit, load)


def stated_unit(view: View, index: int) -> str:
    """That of the header, or else of a title that names the same thing, such as 'Fuel prices ($/GJ)'."""
    own = heading(view.header_text(index))
    titles = (heading(text) for text in view.text_above()) if own.keys and not own.unit else ()
    return own.unit or next((title.unit for title in titles if title.keys == own.keys), "")


def property_column(view: View, index: int) -> Column | None:
    """A fuel's price, emission, heating value or density."""
    text = view.header_text(index)
    (keys, has_words, _, _), written = heading(text), stated_unit(view, index)
    key = next((key for key in keys if key in MEANINGS and key.startswith("fuel.") and MEANINGS[key].units), "")
    price = price_unit(written)
    if key == "fuel.price" or (price.currency and not has_words):
        return Column(text, "fuel.price", _fuel_price_unit(written))
    if not key and not has_words and "co2" in written:
        key = "fuel.emission"
    return Column(text, key, _property_unit(key, written)) if key else None


def _fuel_price_unit(written: str) -> str:
    price = price_unit(written)
    unit = f"per {price.measure}"
    return with_factor(unit if MEANINGS["fuel.price"].accepts(unit) else "", price.factor)


def _property_unit(key: str, written: str) -> str:
    unit = ratio_named(written) or f"{measure_named(written)}/measure"
    return unit if MEANINGS[key].accepts(unit) else ""


def _per_amount(unit: str) -> str:
    """A fuel's price by mass or volume, as a table of units names it. Empty for any other."""
    measure = without_factor(unit).removeprefix("per ")
    return with_factor(f"per {measure} of fuel", factor_of(unit)) if kind_of(measure) in (MASS, VOLUME) else ""


def chosen_unit(key: str, header: str) -> str:
    """For a column that the user has given this meaning. Empty if the header has no unit that fits."""
    written = heading(header).unit
    match key:
        case "consumption":
            return consumption_unit(written)
        case "consumption.load":
            return {"mw": "MW", "kw": "kW", "%": "%"}.get(written, "")
        case "fuel.price":
            return _fuel_price_unit(written)
        case "fuel.emission" | "fuel.heating_value" | "fuel.density":
            return _property_unit(key, written)
        case "fuel_price" if unit := _per_amount(_fuel_price_unit(written)):
            return unit
    return unit_in_header(key, header)


def consumption_columns(view: View) -> dict[int, Column]:
    """Of a table of units. A plain heat rate or efficiency, and a price of heat, have meanings of their own."""
    found = {index: column for index in range(view.width) if (column := _of_units(view, index))}
    meanings = {*(each.meaning for each in found.values()), *(view.header(i).meaning for i in range(view.width))}
    return found if meanings & set(HEAT_SOURCES) else {}


def _of_units(view: View, index: int) -> Column | None:
    if column := consumption_column(view, index):
        kind = kind_of(column.unit.partition("/")[0])
        is_named = bool(heading(column.header).keys)  # Grams per kWh alone may be emission.
        return column if column.of or kind == VOLUME or (is_named and (kind == MASS or "kWh/" in column.unit)) else None
    if not (column := property_column(view, index)) or not column.unit or column.meaning == "fuel.emission":
        return None
    if column.meaning != "fuel.price":
        return column
    return Column(column.header, "fuel_price", unit) if (unit := _per_amount(column.unit)) else None
