"""Where two cases differ, and the name that tells a run from the one before it."""

from collections.abc import Iterator
from dataclasses import fields
from itertools import islice, zip_longest
from typing import NamedTuple

from dispatch_gui.model import (
    FUEL_FIELDS,
    PERIOD_FIELDS,
    UNIT_FIELDS,
    ZONE_FIELDS,
    Case,
    Losses,
    Objective,
    Place,
    Rule,
    Unit,
    unit_value,
)
from dispatch_gui.solvers import METHODS, Settings

_MOST_NAMED = 2  # Changed inputs in a run's name; Compare lists them all.


class Change(NamedTuple):
    place: Place  # In the later case. For a rule's switch, the table is "rules" and the key is the rule.
    words: str


def find_changes(before: Case, after: Case) -> Iterator[Change]:
    """One at a time, since most callers want only the first few of what may be very many."""
    yield from _fleet_changes(before, after)
    yield from _period_changes(before, after)
    if before.losses != after.losses and len(before.units) == len(after.units):
        yield Change(_loss_place(before, after), "losses changed")
    for rule in Rule:
        if before.applies(rule) != after.applies(rule):
            yield Change(Place("rules", key=rule), f"{rule.label.lower()} {_shown(after.applies(rule))}")


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return "none" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)


def _fleet_changes(before: Case, after: Case) -> Iterator[Change]:
    added = len(after.units) - len(before.units)
    for row, (old, new) in enumerate(zip_longest(before.units, after.units)):
        if old is new or old == new:
            continue
        if added:
            who = (new if added > 0 else old).name if abs(added) == 1 else f"{abs(added):,} units"
            yield Change(Place("units", row, "name"), f"{who} {'added' if added > 0 else 'removed'}")
            return
        yield from _unit_changes(row, old, new)


def _unit_changes(row: int, old: Unit, new: Unit) -> Iterator[Change]:
    same_count = len(old.fuels) == len(new.fuels)
    edited = [field for field in UNIT_FIELDS if unit_value(old, field.key) != unit_value(new, field.key)]
    for field in edited if same_count else ():
        value = unit_value(new, field.key)
        words = ("in" if value else "out") if field.key == "in_service" else f"{field.label.lower()} {_shown(value)}"
        yield Change(Place("units", row, field.key), f"{old.name} {words}")
    if old.fuels != new.fuels and not (edited and same_count):  # Otherwise the fuels only followed the unit's row.
        index, (was, now) = next(each for each in enumerate(zip_longest(old.fuels, new.fuels)) if len(set(each[1])) > 1)
        keys = (field.key for field in FUEL_FIELDS if getattr(was, field.key, None) != getattr(now, field.key, None))
        yield Change(Place("fuels", index, next(keys, ""), row), f"{new.name} fuels changed")
    if old.zones != new.zones:
        index, (was, now) = next(each for each in enumerate(zip_longest(old.zones, new.zones)) if len(set(each[1])) > 1)
        edge = ZONE_FIELDS[int(bool(was and now and was[0] == now[0]))]
        yield Change(Place("zones", index, edge.key, row), f"{new.name} zones changed")


def _period_changes(before: Case, after: Case) -> Iterator[Change]:
    resized = before.periods != after.periods
    for field in PERIOD_FIELDS:
        name, measure = field.label.lower(), f"{field.key}_in_percent"
        old, new = (getattr(case, field.key) or (0.0,) * case.periods for case in (before, after))
        hours = [hour for hour, (was, now) in enumerate(zip_longest(old, new)) if was != now]
        place = Place("periods", hours[0] if hours else 0, field.key)
        if resized:
            yield Change(place, f"{after.periods:,} h")
            return
        if getattr(before, measure, False) != getattr(after, measure, False):
            yield Change(place, f"{name} in {'%' if getattr(after, measure) else 'MW'}")
        elif len(hours) == 1:
            when = f" in hour {hours[0] + 1}" if after.periods > 1 else ""
            yield Change(place, f"{name} {_shown(new[hours[0]])}{when}")
        elif hours:
            yield Change(place, f"{name} changed in {len(hours):,} h")


def _loss_place(before: Case, after: Case) -> Place:
    old, new = (case.losses or Losses.zero(len(case.units)) for case in (before, after))
    tables = ((*losses.b, losses.b0, (losses.b00,)) for losses in (old, new))
    for row, (was, now) in enumerate(zip(*tables, strict=True)):
        if was != now:
            return Place("losses", row, next(column for column in range(len(now)) if was[column] != now[column]))
    return Place("losses", -1)  # The base.


def _objective_words(objective: Objective) -> Iterator[str]:
    if objective.minimise != "cost":
        yield f"least {objective.minimise}"
    if objective.emission_price:
        yield f"emission price {_shown(objective.emission_price)}"
    if objective.emission_cap is not None:
        yield f"emission cap {_shown(objective.emission_cap)}"


def _setting_words(settings: Settings) -> Iterator[str]:
    """Those that are not at their defaults."""
    usual = Settings()
    for name in (field.name for field in fields(settings)):
        value = getattr(settings, name)
        if name not in ("method", "polish", "objective", "parameters") and value != getattr(usual, name):
            yield f"{name.replace('_', ' ')} {_shown(value)}"
    for parameter in METHODS[settings.method].parameters:
        if (value := settings.parameters.get(parameter.name, parameter.default)) != parameter.default:
            yield f"{parameter.label.lower()} {_shown(value)}"


def run_name(case: Case, settings: Settings, earlier: Case | None) -> str:
    """The inputs changed since the `earlier` run come first, because a narrow list shows only a name's start."""
    changed = [change.words for change in islice(find_changes(earlier or case, case), _MOST_NAMED + 1)]
    if len(changed) > _MOST_NAMED:
        changed[-2:] = [f"{changed[-2]} and more"]
    return ", ".join([*changed, settings.label, *_objective_words(settings.objective), *_setting_words(settings)])
