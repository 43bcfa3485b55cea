"""The marginal prices of any schedule."""

from dispatch_gui.model import Case, Objective, Schedule
from dispatch_gui.solvers.commitment import find_fleet_margins
from dispatch_gui.solvers.convex import Margin, find_plain_margins
from dispatch_gui.solvers.formulation import is_plain


def find_margins(case: Case, objective: Objective, schedule: Schedule) -> list[Margin]:
    """Per MWh, with the units' states held as they are."""
    find = find_plain_margins if is_plain(case.effective) else find_fleet_margins
    return [_per_hour(margin, case.period_hours) for margin in find(case.effective, objective, schedule)]


def _per_hour(margin: Margin, hours: float) -> Margin:
    return margin._replace(
        rate=margin.rate and margin.rate / hours,
        nodal=None if margin.nodal is None else margin.nodal / hours,
        binding=tuple(line._replace(shadow_price=line.shadow_price / hours) for line in margin.binding),
    )
