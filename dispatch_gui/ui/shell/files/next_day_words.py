"""The next day in an engineer's words, for its dialog."""

from datetime import datetime

from dispatch_gui.files.days import Arrival, Carried
from dispatch_gui.model import (
    TOLERANCE_MW,
    Case,
    Outage,
    Store,
    Unit,
    format_amount,
    has_forecast,
    name_some,
    parse_time,
    periods_touched,
)

_MOST_NAMED = 12


def _time(time: datetime) -> str:
    return f"{time.day} {time:%b %H:%M}"


def day_title(case: Case) -> str:
    hours = f"{case.periods * case.period_hours:g} h"
    if start := parse_time(case.start):
        return f"{start:%A} {start.day} {start:%B %Y}, {hours} from {start:%H:%M}"
    return f"The next {hours}"


def _is_on(unit: Unit) -> bool:
    return unit.initial_hours > 0 if unit.initial_hours else bool(unit.p_initial)


def _store(store: Store) -> str:
    return f"{store.name} at {store.energy_initial:,.1f} MWh, to end at {store.final_floor:,.1f} or more"


def _outage(outage: Outage, case: Case) -> str:
    begins, ends, start = parse_time(outage.begins), parse_time(outage.ends), parse_time(case.start)
    words = f"{outage.unit} {f'at {format_amount(outage.available)} MW' if outage.available else 'out'}"
    if begins and start and begins.replace(tzinfo=None) > start.replace(tzinfo=None):
        words += f" from {_time(begins)}"
    if ends and start:
        words += f" until {_time(ends)}" if ends.year == start.year else f" until {ends.day} {ends:%b %Y %H:%M}"
    return f"{words} ({outage.reason})" if outage.reason else words


def _shedding(carried: Carried, case: Case) -> str:
    """A price that was set for one bad day is easily forgotten."""
    price = case.effective.unserved_price
    if price is None or not (carried.run.evaluation.unserved > TOLERANCE_MW).any():
        return ""
    return f"The run shed load, and load shedding stays allowed at {format_amount(price)} {case.currency}/MWh."


def state_lines(carried: Carried, case: Case) -> dict[str, str]:
    """A line for each thing that the case has."""
    units = [unit for unit in case.units if unit.in_service and not has_forecast(unit)]
    running = [f"{unit.name} {unit.p_initial or 0:,.1f} MW" for unit in units if _is_on(unit)]
    off = [unit.name for unit in units if unit.commitment and not _is_on(unit)]
    due = [each for each in case.outages if periods_touched(each, case.start, case.period_hours, case.periods)]
    outages = [_outage(each, case) for each in due[:_MOST_NAMED]]
    outages += [f"{len(case.outages) - len(outages):,} more stay listed"] * (len(case.outages) > len(outages))
    still_out = {each.unit for each in due}
    if back := [each.unit for each in carried.ended if each.unit not in still_out]:
        outages.append(f"ended: {name_some(list(dict.fromkeys(back)))}")
    lines = {
        "Running": name_some(running, _MOST_NAMED) if running else "",
        "Off": name_some(off, _MOST_NAMED) if off else "",
        "Storage": "\n".join(map(_store, case.storage[:4]))
        + f"\nand {len(case.storage) - 4} more" * (len(case.storage) > 4),
        "Outages": "; ".join(outages),
        "Shedding": _shedding(carried, case),
    }
    return {name: words for name, words in lines.items() if words}


def file_cells(arrival: Arrival, is_new_file: bool) -> list[str]:
    """Its name, what it gives, its dates, and how it stands."""
    dates = " to ".join(map(_time, arrival.dates)) if arrival.dates else "No dates" * bool(arrival.link.series)
    gives = name_some(list(arrival.gives), 4) if arrival.gives else ""
    status = "Cannot be used" if arrival.error else "Taken" if arrival.is_new else "Nothing new"
    status = "New file, taken" if is_new_file and arrival.is_new else status
    return [arrival.link.name, gives[:1].upper() + gives[1:], dates, status]
