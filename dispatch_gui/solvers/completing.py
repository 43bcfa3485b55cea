"""The best of what a schedule from elsewhere leaves unstated, with all that it states kept as it is."""

from dataclasses import replace

import numpy as np

from dispatch_gui.model import (
    HM3_PER_M3S_HOUR,
    TOLERANCE_MW,
    Commitment,
    Direction,
    Evaluation,
    Evaluator,
    Floats,
    Ints,
    Schedule,
    column,
    members_of,
    series_array,
)
from dispatch_gui.solvers.programmes import NONE, Programme, earlier, new_model, run_model

_FIRM = 1e3  # Times the highest price: what a MW costs that a firm product lacks.
_TOKEN = 1e-4  # A cost that only breaks ties.
_AWARDS_AT_ONCE = 20_000


def _solved(programme: Programme, *wanted: Ints) -> list[Floats]:
    """Every row has a slack or holds at zero, so there is a solution. Numbers too wild for HiGHS give zeros."""
    whole, model = programme.whole(), new_model()
    whole._replace(matrix=whole.matrix.tocsr()).pass_to(model)
    run_model(model)
    solution = model.getSolution()
    values = np.append(solution.col_value if solution.value_valid else np.zeros(len(whole.cost)), 0.0)
    return [np.where(columns >= 0, values[columns], 0.0) for columns in wanted]


def best_levels(data: Evaluator, schedule: Schedule, spill: Floats, first: Floats) -> tuple[Floats, Floats]:
    """Fills the NaNs in the spill and the first levels, so that the levels break their limits least and are highest."""
    stores, step, programme = data.storage, data.case.period_hours, Programme()
    operation, free = stores.operation(schedule), np.full(spill.shape, np.inf)
    is_open = np.isnan(spill)
    spilt = programme.columns(np.where(is_open, 0.0, spill), np.where(is_open, stores.inflow, spill), _TOKEN * step)
    lowest, highest = (np.where(np.isnan(first), limit, first) for limit in (stores.energy_min, stores.energy_max))
    begun, level = programme.columns(lowest, highest, -_TOKEN / 2), programme.columns(-free, free)
    mw = operation.charge * stores.charge_efficiency - operation.discharge / stores.discharge_efficiency + stores.inflow
    terms = [(1, level), (-stores.retention, earlier(level, begun)), (step, spilt)]
    programme.rows(True, terms, step * mw, step * mw)

    def nearly(sums: Ints, less: Ints, lower: Floats, upper: Floats) -> None:
        under, over = (programme.columns(0.0, np.full(sums.shape, np.inf), 1.0) for _ in range(2))
        programme.rows(sums >= 0, [(1, sums), (-1, less), (1, under), (-1, over)], lower, upper)

    nearly(level, np.array(NONE), stores.energy_min, stores.energy_max)
    final = np.where(stores.cyclic, 0.0, stores.final_floor), np.where(stores.cyclic, 0.0, np.inf)
    nearly(level[-1], np.where(stores.cyclic, begun, NONE), *final)
    spill, first = _solved(programme, spilt, begun)
    return spill, first


def least_spill(data: Evaluator, schedule: Schedule, stated: Floats) -> Floats:
    """Fills the NaNs, so that volumes and releases break their limits least. A reservoir may spill for the next."""
    case, lakes, programme = data.case, data.case.reservoirs, Programme()
    water = data.evaluate(replace(schedule, water_spill=np.nan_to_num(stated)), np.inf).water
    assert water is not None
    free, size = np.full(stated.shape, np.inf), HM3_PER_M3S_HOUR * case.period_hours
    more = programme.columns(0.0, np.where(np.isnan(stated), np.inf, 0.0), _TOKEN)
    gained = programme.columns(-free, free)  # By that spill, in periods of 1 m³/s.
    rows = programme.rows(
        gained >= 0, [(1, gained), (-1, earlier(gained, np.full(len(lakes), NONE))), (1, more)], 0.0, 0.0
    )
    places = {lake.name: k for k, lake in enumerate(lakes)}
    for k, lake in enumerate(lakes):
        if lake.to and (delay := lake.delay_periods(case.period_hours)) < case.periods:
            programme.add(rows[delay:, places[lake.to]], -1.0, more[: case.periods - delay, k])

    def nearly(sums: Ints, lower: Floats, upper: Floats) -> None:
        under, over = (programme.columns(0.0, free, 1.0) for _ in range(2))
        programme.rows(sums >= 0, [(1, sums), (1, under), (-1, over)], lower, upper)

    floor = np.tile(column(lakes, "volume_min"), (case.periods, 1))
    floor[-1] = np.maximum(floor[-1], column(lakes, "final_floor"))
    nearly(gained, (floor - water.volume) / size, (column(lakes, "volume_max") - water.volume) / size)
    least = np.column_stack([series_array(lake.release_min, case.periods) for lake in lakes])
    nearly(more, least - water.release - water.pumped, free)
    return water.spill + np.maximum(_solved(programme, more)[0], 0.0)


def best_awards(data: Evaluator, evaluation: Evaluation) -> Floats:
    """Those that leave the firm products least short, and then cost least. The evaluated schedule has none."""
    awarding = _Awarding(data, evaluation)
    count = max(_AWARDS_AT_ONCE // awarding.may_hold[0].size, 1)
    return np.concatenate([awarding.best(slice(t, t + count)) for t in range(0, data.case.periods, count)])


class _Awarding:
    """With outputs and levels fixed, each period stands alone."""

    def __init__(self, data: Evaluator, evaluation: Evaluation) -> None:
        self._data, self._evaluation, case = data, evaluation, data.case
        self._is_up = np.array([each.direction == Direction.UP for each in case.reserves])
        self._on = on = np.pad(evaluation.on, ((0, 0), (0, len(case.storage))), constant_values=True)
        provides, offline = (
            np.array([members_of(case, getattr(each, key)) for each in case.reserves])
            for key in ("providers", "offline")
        )
        self.may_hold = provides & (on[:, None] | (offline & self._is_up[:, None]))
        self._price, self._maximum = (
            np.array([series_array(getattr(each, key), case.periods, blank) for each in case.reserves]).T
            for key, blank in (("price", 0.0), ("maximum", np.inf))
        )
        self._rooms = list(zip((self._is_up, ~self._is_up), self._power(), self._energy(), strict=True))

    def _power(self) -> tuple[Floats, Floats]:
        data, evaluation, rules = self._data, self._evaluation, self._data.commitment_check
        assert evaluation.products is not None
        states, units, net = rules.states(evaluation.on), data.case.units, evaluation.storage.output
        hours_off = data.case.period_hours + np.where(states.was_on, 0.0, states.hours)
        start_limit = column([unit.commitment or Commitment() for unit in units], "startup_limit", np.inf)
        most = np.minimum.reduce([data.p_max, start_limit, column(units, "reserve_max", np.inf)])
        offline = np.minimum(most, data.available) * (~rules.out & (hours_off >= rules.min_down - TOLERANCE_MW))
        up = np.where(evaluation.on, evaluation.products.headroom, offline)
        down = evaluation.schedule.dispatch - np.maximum(data.p_min, data.required)
        return np.hstack([up, data.storage.most_discharge - net]), np.hstack([down, data.storage.most_charge + net])

    def _energy(self) -> tuple[Floats, Floats]:
        stores, operation = self._data.storage, self._evaluation.storage
        levels = operation.level, np.vstack([operation.initial_level, operation.level[:-1]])
        stored = (np.minimum(*levels) - stores.energy_min) * stores.discharge_efficiency
        return stored, (stores.energy_max - np.maximum(*levels)) / stores.charge_efficiency

    def best(self, now: slice) -> Floats:
        case, programme = self._data.case, Programme()
        prices = [*column(case.reserves, "shortfall_price", 0.0), case.reserve_shortfall_price or 0.0]
        firm = _FIRM * max(*prices, float(np.abs(self._price).max()), 1.0)
        awards = programme.columns(0.0, np.inf, _TOKEN - self._price[now, :, None], where=self.may_hold[now])
        self._add_providers(programme, awards, now)
        self._add_needs(programme, awards, now, firm)
        return np.maximum(_solved(programme, awards)[0], 0.0)

    def _add_providers(self, programme: Programme, awards: Ints, now: slice) -> None:
        data, products, units = self._data, self._data.case.reserves, len(self._data.names)
        minutes, hours = column(products, "minutes", np.inf), column(products, "hours", data.case.period_hours)
        for (way, power, energy), ramp in zip(self._rooms, (data.ramp_up, data.ramp_down), strict=True):
            programme.add(programme.rows(True, upper=np.maximum(power[now], 0.0))[:, None], 1.0, awards[:, way])
            rows = programme.rows(True, upper=np.maximum(energy[now], 0.0))
            programme.add(rows[:, None], hours[way, None], awards[:, way, units:])
            for within in np.unique(minutes[way & np.isfinite(minutes)]):
                reach = np.nan_to_num(ramp, posinf=0.0) * within / 60
                rows = programme.rows(self._on[now, :units] & np.isfinite(ramp), upper=reach)
                programme.add(rows[:, None], 1.0, awards[:, way & (minutes <= within), :units])

    def _add_needs(self, programme: Programme, awards: Ints, now: slice, firm: float) -> None:
        data, evaluation, case, units = self._data, self._evaluation, self._data.case, len(self._data.names)
        assert evaluation.products is not None
        need, outputs = evaluation.products.need[now], evaluation.schedule.dispatch[now]
        held = programme.columns(0.0, np.maximum(self._maximum[now], 0.0))
        programme.add(programme.rows(held >= 0, [(-1, held)], 0.0, 0.0)[:, :, None], 1.0, awards)
        short = programme.columns(0.0, np.full(need.shape, np.inf), column(case.reserves, "shortfall_price", firm))
        programme.rows(True, [(1, held), (1, short)], need)
        covered = np.array([members_of(case, each.covers_loss_of)[:units] for each in case.reserves])
        terms = [(1, held[:, :, None]), (1, short[:, :, None]), (-1, awards[:, :, :units])]
        programme.rows(covered, terms, outputs[:, None])
        # The plain reserve is held by the headroom that the products leave.
        required, price = data.required_reserve[now], case.reserve_shortfall_price
        missing = programme.columns(0.0, np.inf, firm if price is None else price, where=required > 0)
        rows = programme.rows(required > 0, [(-1, missing)], upper=evaluation.reserve[now] - required)
        offering = self._on[now, None, :units] & ~data.bars_reserve
        programme.add(rows[:, None, None], 1.0 * offering, awards[:, self._is_up, :units])
