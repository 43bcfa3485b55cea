"""Settles which columns make up the cost of a MWh: a cost of the output, or a fuel, its price and what is added."""

import math
import re
from collections.abc import Set

from dispatch_gui.files.importing.unit_columns.column_units import ColumnUnits
from dispatch_gui.files.importing.unit_columns.contents import filled
from dispatch_gui.files.importing.unit_columns.remarks import Remarks
from dispatch_gui.files.importing.unit_columns.term_order import typical
from dispatch_gui.files.importing.unit_columns.titles import title_units
from dispatch_gui.files.importing.unit_reading import heat_factor
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import (
    COST_SOURCES,
    EQUATIONS,
    FUEL_PRICED,
    HEAT_SOURCES,
    MEANINGS,
    heat_in,
    is_heat_unit,
    is_per_output,
    synonym_of,
    unit_in_header,
    without_factor,
)

TOTAL = re.compile(r"(?i)srmc|short.?run|all.?in|incl|gesamt|(?=.*(cost|co[uû]t|custo)).*total")
_WHOLE = re.compile(f"{TOTAL.pattern}|marg|^mc|generation|production|charge|grenz|erzeugung|cmg|cvu")
_OF_FUEL = re.compile("(?i)fuel|brennstoff|combust")
_OF_MONEY = re.compile(f"{_WHOLE.pattern}|cost|price|bid|offer|kosten|prei|co[uû]t|custo|[$€£¥₹]|eur|usd|gbp")
_HEATS = ("heat_rate", "efficiency")
_ROUNDING = 0.02  # Relative: a total and its parts are typed with few digits.


class CostColumns:
    """Changes `meanings` in place. A column that it drops is asked about as unread, unless it is needless."""

    def __init__(self, view: View, meanings: list[str], remarks: Remarks, known: set[str], in_file: Set[str]) -> None:
        self._view, self._meanings, self._remarks, self._known, self._in_file = view, meanings, remarks, known, in_file
        self._texts = [view.header_text(column) for column in range(view.width)]
        titled = title_units(view, ["linear"] * view.width, Remarks())
        self._units = [view.header(column).unit or titled.get(column, "") for column in range(view.width)]

    def settle(self) -> None:
        self._take_plain_cost()
        self._drop_idle()
        if "linear" in self._meanings:
            self._weigh_against_parts(self._meanings.index("linear"))
        self._take_fuel_names()
        if "fuel_price" in self._meanings and self._has(*FUEL_PRICED) and not self._burns:
            self._check_coefficients(self._meanings.index("fuel_price"))

    def _has(self, *meanings: str) -> bool:
        return any(meaning in self._meanings or meaning in self._known for meaning in meanings)

    def _of(self, *meanings: str) -> list[int]:
        return [column for column, meaning in enumerate(self._meanings) if meaning in meanings]

    @property
    def _is_priced(self) -> bool:
        return self._has("fuel_price") or bool(self._in_file & {"fuel_price", "fuels"})

    @property
    def _burns(self) -> bool:
        return self._has(*HEAT_SOURCES) or "consumption" in self._in_file

    def _drop(self, columns: list[int], is_needless: bool) -> None:
        for column in columns:
            self._meanings[column] = ""
        self._remarks.needless |= {self._texts[column] for column in columns if is_needless}

    def _take_plain_cost(self) -> None:
        """Under a header such as Cost or Price."""
        columns = [c for c in self._of("") if self._view.header(c).meaning == "plain_cost" and filled(self._view, c)]
        if not columns:
            return
        column = min(columns, key=lambda each: not TOTAL.search(self._texts[each]))
        text, unit = self._texts[column], self._units[column]
        is_per_mwh = "wh" in unit and not is_heat_unit(unit)
        may_be_of_heat = not is_per_output(unit) and bool(_OF_FUEL.search(text) or "price" in text.casefold())
        multiplies = self._has(*set(HEAT_SOURCES) - {"efficiency"}) and (
            not is_per_mwh or self._has("linear", *EQUATIONS)
        )
        is_divided = self._has("efficiency") and not self._has("heat_rate") and _OF_FUEL.search(text) and may_be_of_heat
        if (multiplies or is_divided) and not self._is_priced:
            self._meanings[column] = "fuel_price"
            if not (_OF_FUEL.search(text) and self._has(*EQUATIONS) and not is_per_mwh):
                by = "multiplies the heat rate" if multiplies else "is divided by the efficiency"
                self._remarks.ask(f"'{text}' is taken as the fuel price that {by}.", self._view, column)
        elif not self._has("linear", *EQUATIONS) and not multiplies:
            self._meanings[column], factor = "linear", MEANINGS["linear"].factor(unit_in_header("linear", text))
            change = "" if factor == 1 else f" multiplied by {factor:,g} to be"
            self._remarks.assumed.append(f"'{text}' is the linear cost,{change} per MWh.")
            # A fuel cost per MWh may be per MWh of fuel, but not beside Btu: fuel is then priced per MMBtu.
            is_open = may_be_of_heat and any("btu" not in self._units[heat] for heat in self._of(*_HEATS))
            if unit.endswith(("/h", "/hr")) or (is_open and is_per_mwh and not self._is_priced):
                self._remarks.ask(f"'{text}' is taken as per MWh of output, but may be otherwise.", self._view, column)

    def _drop_idle(self) -> None:
        """A heat rate or an efficiency without a fuel price, or a price with nothing to multiply."""
        if not self._is_priced or any(len(self._view.values(c)) == len(self._view.rows) for c in self._of("heat_rate")):
            self._drop(self._of("efficiency"), is_needless=True)
        has_costs = self._has(*COST_SOURCES - {*_HEATS, "variable_cost"}) or bool(self._in_file & {"linear", "letter"})
        if not self._is_priced and has_costs:
            is_whole = any(
                self._is_whole(c) or self._view.header(c).meaning == "plain_cost" for c in self._of("linear")
            )
            self._drop(self._of("heat_rate"), is_needless=is_whole)
        is_used = self._burns or self._has(*FUEL_PRICED) or self._in_file & {*FUEL_PRICED, "letter"}
        for price in () if is_used else self._of("fuel_price"):
            if has_costs:
                self._drop([price], is_needless=False)
            elif "wh" in self._units[price] and not is_heat_unit(self._units[price]):
                self._meanings[price] = "linear"
                text = f"'{self._texts[price]}' is taken as the cost of a MWh of output, since there is no heat rate."
                self._remarks.ask(text, self._view, price)

    def _is_whole(self, column: int) -> bool:
        return _WHOLE.search(self._texts[column]) is not None

    def _weigh_against_parts(self, total: int) -> None:
        """A cost is added to the fuel and the variable cost only where it cannot be their sum.

        One that equals them is skipped. One below half of the fuel's cost is too small to include it.
        """
        text, burnt, added = self._texts[total], self._of(*_HEATS, "consumption"), self._of("variable_cost")
        if self._view.header(total).letter or re.search("(?i)lin|coef", text) or not self._view.header(total).meaning:
            return
        if self._is_whole(total) and self._has(*EQUATIONS):
            self._remarks.ask(f"'{text}' is added to the equation. Ignore it if it includes that.", self._view, total)
        if not burnt and (not added or _OF_FUEL.search(text) or self._has("fuel_price")):
            return
        rows, parts = self._per_mwh(total), [*burnt, *self._of("fuel_price"), *added]
        names = ", ".join(f"'{self._texts[column]}'" for column in parts)
        sums = ([fuel + other for _, fuel, other in rows], [fuel for _, fuel, _ in rows])
        if burnt and any(
            all(math.isclose(r[0], s, rel_tol=_ROUNDING) for r, s in zip(rows, each, strict=True)) for each in sums
        ):
            self._drop([total], is_needless=True)
            self._remarks.assumed.append(f"'{text}' follows from {names}, and is not added to them.")
            return
        cost, fuel, other = (typical([row[part] for row in rows]) for part in range(3))
        is_large = cost >= fuel / 2 > 0 or (cost > other > 0 and self._view.header(total).meaning == "linear")
        if not (self._is_whole(total) or is_large):
            if added or not fuel:
                self._remarks.ask(
                    f"'{text}' is added to the cost from {names}. Ignore it if it includes that.", self._view, total
                )
            return
        self._drop(parts, is_needless=True)
        if TOTAL.search(text) and not burnt and all(cost >= other for cost, _, other in rows):
            self._remarks.assumed.append(f"'{text}' is the whole cost of a MWh, and includes {names}.")
        else:
            self._remarks.ask(f"'{text}' is taken to include {names}, and nothing is added.", self._view, total, *parts)

    def _per_mwh(self, total: int) -> list[tuple[float, float, float]]:
        """For each row: the cost in this column, that of the fuel as far as this table tells, and the variable cost."""
        meanings = self._meanings
        columns = ColumnUnits(self._view, meanings, Remarks()).columns()
        units, rows = {column.meaning: without_factor(column.unit) for column in columns}, []
        for row in (self._view.with_rows([row]) for row in self._view.rows):
            value = {
                meanings[c]: sum(row.values(c)) * MEANINGS[meanings[c]].factor(columns[c].unit)
                for c in (total, *self._of(*_HEATS, "fuel_price", "variable_cost"))
            }
            source = "efficiency" if value.get("efficiency") else "heat_rate"
            heat = 1 / value[source] if source == "efficiency" else value.get(source, 0.0)
            fuel = heat * heat_factor(source, units) * value.get("fuel_price", 0.0)
            rows.append((value["linear"], fuel, value.get("variable_cost", 0.0)))
        return rows

    def _take_fuel_names(self) -> None:
        """The fuel that the curve gives, if it has a price; or else only the group."""
        named = (c for c in self._of("") if synonym_of(self._texts[c]) == "uses" and not self._view.values(c))
        if (column := next((each for each in named if filled(self._view, each)), None)) is None:
            return
        text, curve = self._texts[column], self._of("linear", "point_cost")
        gives_fuel = any(is_heat_unit(self._units[c]) or not _OF_MONEY.search(self._texts[c]) for c in curve)
        if self._has("fuel_price") or self._burns or (gives_fuel and "fuels" in self._in_file):
            self._meanings[column] = "" if self._has("uses") else "uses"
            if not self._burns and not self._has("fuel_price"):
                self._check_coefficients(column)
        elif not self._has("group"):
            self._meanings[column] = "group"
            self._remarks.assumed.append(f"'{text}' is the units' group.")
        if self._meanings[column] != "uses" and self._has("running_cost"):  # The product's own table.
            self._remarks.ask(f"No column prices '{text}', so the curves are taken as money.", self._view, column)

    def _check_coefficients(self, price: int) -> None:
        units, text = [self._units[column] for column in self._of(*COST_SOURCES)], self._texts[price]
        burnt, priced = {heat_in(unit.partition("/")[0]) for unit in units} - {""}, heat_in(self._units[price])
        by = f"'{text}'" if self._meanings[price] == "fuel_price" else f"the price of '{text}'"
        if priced and burnt - {priced}:
            self._remarks.ask(f"The coefficients give {min(burnt - {priced})}, but are multiplied by {by}.", self._view)
        elif any(map(is_heat_unit, units)):
            self._remarks.assumed.append(f"The coefficients give heat input, and are multiplied by {by}.")
        elif any(unit.startswith(("fuel/", "fuel or money/")) for unit in units):
            self._remarks.assumed.append(f"The coefficients give fuel, and are multiplied by {by}.")
        else:
            text = f"The cost coefficients are multiplied by {by}. Ignore it if they are costs already."
            self._remarks.ask(text, self._view, price)
