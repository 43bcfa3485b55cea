"""Changes of unit that leave the case the same."""

import math
from dataclasses import replace
from typing import Any

from dispatch_gui.model.data import Case, InputError, Losses, Unreadable, period_name

_TYPED_DIGITS = 12  # More than people type.
_ROUNDING = 1e-15  # Relative: the error of converting there and back.


def scaled(value: float, factor: float) -> float:
    """Without the rounding error that would turn 10 into 10.000000000000002. What is no number stays as it is."""
    if isinstance(value, Unreadable) or not value or factor == 1:
        return value
    exact = value * factor
    short = float(f"{exact:.{_TYPED_DIGITS}g}")
    return short if math.isclose(short, exact, rel_tol=_ROUNDING) else exact


def with_series_in(case: Case, key: str, in_percent: bool) -> Case:
    """The same wind or reserve, in MW or in per cent of demand."""
    if in_percent == getattr(case, f"{key}_in_percent"):
        return case
    values = []
    for period, (value, demand) in enumerate(zip(getattr(case, key), case.demand, strict=False)):
        if not value or isinstance(value, Unreadable):
            values.append(value)
        elif demand > 0 or (demand == 0 and not in_percent):
            values.append(scaled(value, 100 / demand if in_percent else demand / 100))
        else:
            raise InputError(f"{period_name(case, period)} has {key} but no demand, so its {key} cannot be converted.")
    changes: dict[str, Any] = {key: tuple(values), f"{key}_in_percent": in_percent}
    return replace(case, **changes)


def losses_on_base(losses: Losses, base: float | None) -> Losses:
    """The same losses per unit on this base, or in MW terms without one."""
    if losses.base_mva is not None and not losses.base_mva > 0:  # No base to convert from: this one corrects it.
        return replace(losses, base_mva=base)
    ratio = (base or 1.0) / (losses.base_mva or 1.0)
    b = tuple(tuple(scaled(entry, ratio) for entry in row) for row in losses.b)
    return Losses(b, losses.b0, scaled(losses.b00, 1 / ratio), base)
