"""Says what a demand of another length does to the series of units and buses."""

from dispatch_gui.model import Case, counted, name_some


def fitting_notices(case: Case, periods: int) -> list[str]:
    if periods == case.periods:
        return []
    units = [unit.name for unit in case.units if unit.available or unit.required or unit.price]
    has_weights = case.network and any(isinstance(bus.load, tuple) for bus in case.network.buses)
    change = (
        f"are cut after period {periods}"
        if periods < case.periods
        else f"repeat their last value from period {case.periods + 1} on"
    )
    notices = []
    if units:
        notices.append(f"To fit the new demand, the series of {name_some(units)} {change}.")
    if has_weights:
        notices.append(f"To fit the new demand, the buses' load weights {change}.")
    if limited := [unit.name for unit in case.units if unit.energy_min or unit.energy_max]:
        notices.append(
            f"The energy limits of {name_some(limited)} are unchanged, and now cover {counted(periods, 'period')}."
        )
    return notices
