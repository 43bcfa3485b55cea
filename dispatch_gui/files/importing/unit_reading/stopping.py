"""A row's start-up costs, minimum times and initial status."""

from typing import Any

from dispatch_gui.files.importing.vocabulary import COMMITMENT
from dispatch_gui.model import Commitment, StartCost

_OWN = "commitment."


def commitment_of(record: dict[str, Any]) -> Commitment | None:
    """In a table with such columns every unit may stop, unless it says otherwise."""
    if not COMMITMENT & record.keys() or record.get("must_run") or record.get("may_stop") is False:
        return None
    if record["p_min"] < 0:
        return None
    terms = {key.removeprefix(_OWN): value for key, value in record.items() if key.startswith(_OWN) and value}
    hot, cold, cooling = (record.get(key) for key in ("start_cost", "cold_start_cost", "cold_start_hours"))
    down = terms.get("min_down", 0.0)
    steps = [StartCost(0.0, cost)] if (cost := cold if hot is None else hot) else []
    if hot is not None and cold is not None and cooling is not None:
        # The test systems' convention: a start is hot up to and including that many hours.
        steps = [StartCost(0.0, hot), StartCost(down + cooling + 1, cold)]
    if before := record.get("hours_on") or -(record.get("hours_off") or 0.0):
        terms.setdefault("initial_hours", before)
    if (is_on := record.get("initially_on")) is not None:  # For long enough that no minimum time binds.
        long_off = max([1.0, down, *(step.after_hours for step in steps)])
        terms.setdefault("initial_hours", max(1.0, terms.get("min_up", 0.0)) if is_on else -long_off)
    return Commitment(**terms, startup=tuple(steps))
