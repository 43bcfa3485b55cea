"""The JSON case format."""

import json
import math
from collections.abc import Callable
from dataclasses import asdict
from typing import Any, TypeVar

from dispatch_gui.model import (
    Case,
    Claim,
    Emission,
    Fuel,
    InputError,
    Interval,
    Losses,
    Rule,
    Unit,
    Unreadable,
    require_size,
)

FORMAT_VERSION = 1

_T = TypeVar("_T")
_TEXTS = ("name", "description", "source", "currency", "emission_unit")
_OPTIONAL_NUMBERS = ("ramp_up", "ramp_down", "p_initial", "reserve_max")
_LONGEST_QUOTE = 40  # Characters of a wrong value in a message: enough to find it by.
_REQUIRED: Any = object()


def require_known_version(version: object) -> None:
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1 or version % 1:
        raise InputError(f"The format version must be a whole number from 1, not {version!r}.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"The file has format version {version:g}, and this release reads up to {FORMAT_VERSION}. "
            "Open it with a newer release."
        )


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}).") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("The JSON is nested too deeply, or holds a number that is too long.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        keys = [key for key, _ in pairs]
        raise InputError(f"The key '{next(key for key in keys if keys.count(key) > 1)}' appears twice in one object.")
    return entries


class _Object:
    """A JSON object that knows its place in the file, and refuses keys that nobody asked for."""

    def __init__(self, entries: object, place: str) -> None:
        if not isinstance(entries, dict):
            raise InputError(f"{place or 'The file'} must be a JSON object, {{...}}.")
        self._entries, self._place, self._asked = entries, place, set[str]()

    def get(self, key: str, read: Callable[[Any, str], _T], default: Any = _REQUIRED) -> _T:
        self._asked.add(key)
        if self._entries.get(key) is not None:
            return read(self._entries[key], f"{self._place}.{key}".lstrip("."))
        if default is _REQUIRED:
            raise InputError(f"{self._place or 'The case'} lacks '{key}'.")
        return default

    def finish(self, result: _T) -> _T:
        if unknown := sorted(self._entries.keys() - self._asked):
            known = ", ".join(sorted(self._asked))
            raise InputError(f"{self._place or 'The case'} has the unknown key '{unknown[0]}'. Its keys are {known}.")
        return result


def _quoted(value: Any) -> str:
    return json.dumps(value)[:_LONGEST_QUOTE]


def _number(value: Any, place: str) -> float:
    """Text in a number's place is a draft's bad cell: it is kept for the checks to report."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise InputError(f"{place} must be a number, not {_quoted(value)}.")
    try:
        number = float(value)
    except ValueError:
        return Unreadable(str(value))
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise InputError(f"{place} is {number}, which is not a finite number.")
    return number


def _of_kind(kind: type[_T], name: str) -> Callable[[Any, str], _T]:
    def read(value: Any, place: str) -> _T:
        if not isinstance(value, kind):
            raise InputError(f"{place} must be {name}, not {_quoted(value)}.")
        return value

    return read


_flag = _of_kind(bool, "true or false")


def _text(value: Any, place: str) -> str:
    text = str(value) if type(value) is int else _of_kind(str, "text")(value, place)
    return text.encode(errors="replace").decode()  # Half a surrogate pair could not be saved again.


def _list_of(read: Callable[[Any, str], _T]) -> Callable[[Any, str], tuple[_T, ...]]:
    def read_all(values: Any, place: str) -> tuple[_T, ...]:
        items = _of_kind(list, "a list, [...]")(values, place)
        return tuple(read(value, f"{place}[{index}]") for index, value in enumerate(items))

    return read_all


read_numbers = _list_of(_number)
read_table = _list_of(read_numbers)


def _zone(value: Any, place: str) -> Interval:
    edges = read_numbers(value, place)
    if len(edges) != 2:
        raise InputError(f"{place} must be a pair, [from, to].")
    return edges[0], edges[1]


def _rule(value: Any, place: str) -> Rule:
    if value not in list(Rule):
        raise InputError(f"{place} must be one of {', '.join(Rule)}.")
    return Rule(value)


def _fuel(value: Any, place: str) -> Fuel:
    entry = _Object(value, place)
    required = [entry.get(key, _number) for key in ("p_from", "p_to", "constant", "linear", "quadratic")]
    low, high, constant, linear, quadratic = required
    amplitude, frequency = entry.get("valve_amplitude", _number, 0.0), entry.get("valve_frequency", _number, 0.0)
    origin, label = entry.get("valve_origin", _number, None), entry.get("label", _text, "")
    return entry.finish(Fuel(low, high, constant, linear, quadratic, amplitude, frequency, origin, label))


def _emission(value: Any, place: str) -> Emission:
    entry = _Object(value, place)
    return entry.finish(Emission(*(entry.get(key, _number, 0.0) for key in Emission.__slots__)))


def _unit(value: Any, place: str) -> Unit:
    entry = _Object(value, place)
    optional = {key: entry.get(key, _number, None) for key in _OPTIONAL_NUMBERS}
    unit = Unit(
        name=entry.get("name", _text),
        p_min=entry.get("p_min", _number),
        p_max=entry.get("p_max", _number),
        fuels=entry.get("fuels", _list_of(_fuel)),
        zones=entry.get("zones", _list_of(_zone), ()),
        emission=entry.get("emission", _emission, None),
        in_service=entry.get("in_service", _flag, True),
        **optional,
    )
    return entry.finish(unit)


def _losses(value: Any, units: int) -> Losses:
    entry, zero = _Object(value, "losses"), Losses.zero(units)
    b, b0 = entry.get("B", read_table, ()) or zero.b, entry.get("B0", read_numbers, ()) or zero.b0
    if len(b) != units or len(b0) != units or any(len(row) != units for row in b):
        raise InputError(f"losses: with {units} units, B must be {units} x {units} and B0 must have {units} values.")
    return entry.finish(Losses(b, b0, entry.get("B00", _number, 0.0), entry.get("base_mva", _number, None)))


def _claim(value: Any, place: str) -> Claim:
    entry = _Object(value, place)
    cost, emission = entry.get("cost", _number, None), entry.get("emission", _number, None)
    dispatch = entry.get("dispatch", read_table, None)
    return entry.finish(Claim(entry.get("by", _text, ""), cost, emission, dispatch, entry.get("note", _text, "")))


def case_from_json(data: object) -> Case:
    entry = _Object(data, "")
    require_known_version(entry.get("format_version", lambda value, _: value, 1))
    count = len(entry.get("units", _of_kind(list, "a list, [...]")))
    demand = entry.get("demand", read_numbers, ())
    require_size(count, len(demand), entry.get("losses", lambda value, _: bool(value), False))
    series: dict[str, Any] = {}
    for key in ("wind", "reserve"):
        in_mw, in_percent = entry.get(key, read_numbers, ()), entry.get(f"{key}_percent", read_numbers, None)
        if in_mw and in_percent:
            raise InputError(f"The case has both '{key}' and '{key}_percent'. Keep one.")
        series[key], series[f"{key}_in_percent"] = in_mw or in_percent or (), in_percent is not None and not in_mw
        if series[key] and len(series[key]) != len(demand):
            raise InputError(f"'{key}' has {len(series[key])} values, but 'demand' has {len(demand)}.")
    texts: dict[str, Any] = {key: entry.get(key, _text, getattr(Case, key)) for key in _TEXTS}
    case = Case(
        units=entry.get("units", _list_of(_unit)),
        demand=demand,
        **series,
        **texts,
        losses=entry.get("losses", lambda value, _: _losses(value, count) if value else None, None),
        rules_off=frozenset(entry.get("rules_off", _list_of(_rule), ())),
        published=entry.get("published", _list_of(_claim), ()),
    )
    return entry.finish(case)


def case_to_json(case: Case) -> str:
    data: dict[str, Any] = {"format_version": FORMAT_VERSION, **{key: getattr(case, key) for key in _TEXTS}}
    data["units"] = [_unit_entries(unit) for unit in case.units]
    data["demand"] = case.demand
    for key in ("wind", "reserve"):
        if getattr(case, f"{key}_in_percent"):
            data[f"{key}_percent"] = getattr(case, key)
        elif getattr(case, key):
            data[key] = getattr(case, key)
    if losses := case.losses:
        data["losses"] = {"B": losses.b, "B0": losses.b0, "B00": losses.b00, "base_mva": losses.base_mva}
    data["rules_off"] = sorted(case.rules_off) or None
    data["published"] = [asdict(claim) for claim in case.published] or None
    return json.dumps(_plain(data), indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def _unit_entries(unit: Unit) -> dict[str, Any]:
    entries = {key: getattr(unit, key) for key in ("name", "p_min", "p_max", *_OPTIONAL_NUMBERS)}
    entries["fuels"] = [{key: getattr(fuel, key) for key in Fuel.__slots__} for fuel in unit.fuels]
    entries["zones"] = unit.zones or None
    entries["emission"] = unit.emission and {key: getattr(unit.emission, key) for key in Emission.__slots__}
    entries["in_service"] = None if unit.in_service else False
    return entries


def _plain(value: Any) -> Any:
    """The value as JSON can hold it, without the entries that are None."""
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items() if entry is not None}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return value.text if isinstance(value, Unreadable) else value
