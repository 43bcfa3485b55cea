from dataclasses import replace

import pytest

from dispatch_gui.api import solve
from dispatch_gui.files import load_example
from dispatch_gui.files.cells import read_source
from dispatch_gui.files.days import carried_over, like_known, links_of, next_day
from dispatch_gui.files.importing import Files, Mapping, propose_for
from dispatch_gui.model import InputError, Limit, LimitTerm, Outage, Over, Quantity, Store
from dispatch_gui.studies.replanning import Actuals, Trip, replanned
from tests.support.days import forecast, plant


def linked(case, path):
    source = read_source(path)
    mapping = propose_for(case, [source], Mapping()).mapping
    return links_of(Files(source, mapping), mapping, case, is_import=False)


def tomorrow(case, links=()):
    return next_day(carried_over(case, solve(case)), links)


def test_a_week_gives_just_the_day_and_what_has_no_file_is_said_to_be_repeated(tmp_path):
    case = plant()
    day = tomorrow(case, linked(case, forecast(tmp_path / "week.csv", "2027-03-01", 168)))
    assert (day.case.name, day.case.start) == ("Mill 2027-03-02", "2027-03-02 00:00")
    assert day.case.demand == tuple(66 + t / 4 for t in range(24))
    assert day.case.units[2].available == case.units[2].available
    assert day.case.units[0].p_initial == pytest.approx(50)
    said = "Available output of Sun: no new file gives it, so it is repeated from the day before."
    assert day.doubts == list(day.case.omissions) == [said]
    assert tomorrow(day.case, day.links).case.omissions == (said,)


@pytest.mark.parametrize(("first", "hours"), [("2027-03-01", 24), ("2027-03-02", 18), ("2027-03-03", 24)])
def test_a_file_that_lacks_the_dates_is_an_error(tmp_path, first, hours):
    (error,) = tomorrow(plant(), linked(plant(), forecast(tmp_path / "load.csv", first, hours))).errors
    assert error.startswith(f"load.csv: The demand runs from {first} 00:00")
    assert error.endswith("but is needed from 2027-03-02 00:00 to 2027-03-03 00:00.")


def test_two_days_move_on_by_one(tmp_path):
    ration = Limit("Ration", (LimitTerm(Quantity.OUTPUT, "Base"),), Over.DAY, max=(2000.0, 2100.0))
    case = plant(48, limits=(ration,))
    day = tomorrow(case, linked(case, forecast(tmp_path / "load.csv", "2027-03-02", 24)))
    assert day.case.demand == tuple(60 + t / 4 for t in range(24)) + case.demand[24:]
    assert day.case.units[0].p_initial == pytest.approx(50)
    assert day.case.limits[0].max == 2100
    assert "Demand: no new file gives it for 3 Mar 00:00 to 24:00, which is repeated from the day before." in day.doubts


@pytest.mark.parametrize("start", ["2027-03-01 00:00", ""])
def test_after_a_replan_the_day_is_whole_and_the_trip_stays(start):
    case = plant(start=start, limits=(Limit("Ration", (LimitTerm(Quantity.OUTPUT, "Base"),), Over.DAY, max=2000.0),))
    rest = replanned(case, solve(case), 10, Actuals(trips=(Trip("Base"),)))
    day = tomorrow(rest).case
    assert (day.periods, day.past, day.limits) == (24, None, case.limits)
    assert day.units[0].initial_hours < 0
    assert day.effective.units[0].available == (0,) * 24


def test_outages_that_have_ended_go():
    past, due = (
        Outage("Base", "2027-03-01 20:00", "2027-03-02 00:00"),
        Outage("Base", "2027-03-04 08:00", "2027-03-04 12:00"),
    )
    assert tomorrow(plant(outages=(past, due))).case.outages == (due,)
    by_period = replace(plant().units[0], available=(0.0, *[None] * 23))
    assert tomorrow(plant(start="", units=(by_period, *plant().units[1:]))).case.units[0].available == ()


def test_a_final_level_neither_creeps_nor_is_out_of_reach():
    hoarding = Store("Battery", 10, 10, 40, 10, final_value=100)
    (store,) = tomorrow(plant(storage=(hoarding,))).case.storage
    assert (store.energy_initial, store.energy_final) == (pytest.approx(40), 10)
    lake = Store("Lake", 0, 10, 500, 100, inflow=(0.0,) * 24 + (1.0,) * 24)
    case = plant(48, storage=(lake,), demand=(140.0,) * 24 + (50.0,) * 24)
    day = tomorrow(case).case
    assert (day.storage[0].energy_initial, day.storage[0].energy_final) == (pytest.approx(76), 100)
    assert solve(day).evaluation


def test_a_textbook_day_goes_on_from_its_last_outputs():
    case = load_example("day_u4_wind")
    result = solve(case, time_limit=1)
    day = next_day(carried_over(case, result), ()).case
    assert (day.start, day.demand, day.name) == ("", case.demand, f"{case.name} day 2")
    assert [unit.p_initial for unit in day.units] == pytest.approx(result.evaluation.schedule.dispatch[-1])


def test_a_run_of_other_dates_is_refused():
    with pytest.raises(InputError, match="other periods"):
        carried_over(plant(start="2027-04-01 00:00"), solve(plant()))


def test_a_file_is_read_like_a_known_one_only_if_it_has_its_headers(tmp_path):
    links = linked(plant(), forecast(tmp_path / "monday.csv", "2027-03-01", 24))
    same = like_known(forecast(tmp_path / "tuesday.csv", "2027-03-02", 30), links)
    assert tomorrow(plant(), same).case.demand[0] == 60
    assert like_known(forecast(tmp_path / "other.csv", "2027-03-02", 24, header="Demand (kW)"), links) == []


def test_a_daily_limit_does_not_shrink_when_the_days_begin_at_six():
    ration = Limit("Ration", (LimitTerm(Quantity.OUTPUT, "Base"),), Over.DAY, max=2000.0)
    second = tomorrow(plant(start="2027-03-01 06:00", limits=(ration,))).case
    assert second.limits[0].max == tomorrow(second).case.limits[0].max == pytest.approx((2000 - 6 * 50, 500))


def test_the_day_on_which_the_clocks_go_forward_is_taken(tmp_path):
    case, path = plant(start="2027-03-27 00:00"), forecast(tmp_path / "load.csv", "2027-03-28", 24)
    path.write_text("\n".join(line for line in path.read_text().splitlines() if " 02:00" not in line))
    day = tomorrow(case, linked(case, path))
    assert (day.errors, day.case.demand[:3]) == ([], (60, 60.25, 60.75))
