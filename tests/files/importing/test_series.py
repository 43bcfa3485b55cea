"""Load files as grid operators publish them."""

import json
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from dispatch_gui.files import ImportOptions, open_case, propose_to_add
from dispatch_gui.files.cells import read_source
from dispatch_gui.files.importing import Files, Mapping, convert, load_mapping, save_mapping
from dispatch_gui.model import InputError

FAULTS = Path(__file__).parents[1] / "faults"
FLEET = FAULTS / "fleet3.csv"


def with_load(load, **options):
    return open_case(FLEET, ImportOptions(additions=(("demand", load),), **options)).case


@pytest.fixture
def read(tmp_path):
    def read(demand, wind="", fleet=FLEET, **options):
        texts = {what: text for what, text in (("demand", demand), ("wind", wind)) if text}
        for what, text in texts.items():
            (tmp_path / f"{what}.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        additions = tuple((what, tmp_path / f"{what}.csv") for what in texts)
        return open_case(fleet, ImportOptions(additions=additions, **options)).case

    return read


def stamped(header, start, minutes, values):
    first = datetime.fromisoformat(start)
    rows = (f"{first + timedelta(minutes=minutes * i):%Y-%m-%d %H:%M},{value}" for i, value in enumerate(values))
    return "|".join([f"Time,{header}", *rows])


@pytest.mark.parametrize(
    ("file", "hours", "start", "demand"),
    [
        ("spans", 2, "", [400, 550, 700]),
        ("half_hours", 0.5, "2024-03-05 00:00", [500, 520, 560, 600]),
        ("quarter_mwh", 0.25, "2024-03-05 00:00", [500, 520, 542, 560]),
        ("48_periods", 0.5, "2024-03-05 00:00", [*range(505, 745, 5)] * 2),
        ("newest_first", 1, "2024-03-05 00:00", [500, 600, 700, 800]),
        ("clock_change", 1, "2024-10-27 01:00+02:00", [500, 480, 470, 490]),
        ("day_per_row", 1, "2024-03-05 00:00", [*range(400, 640, 10), *range(500, 740, 10)]),
        ("row_per_zone", 1, "2024-03-05 00:00", [560, 590, 640]),
        ("zones_and_total", 1, "2024-03-05 00:00", [500, 520, 560]),
        ("beside_temperature", 1, "2024-03-05 00:00", [500, 520]),
    ],
)
def test_files_that_need_no_question(file, hours, start, demand):
    case = with_load(FAULTS / f"load_{file}.csv")
    assert (case.period_hours, case.start, list(case.demand)) == (hours, start, demand)


@pytest.mark.parametrize(
    ("file", "question", "answer", "demand"),
    [
        ("missing_hour", "no value for 2024-03-05 02:00, after row 3", {"gaps": "fill"}, (500, 600, 700, 800, 820)),
        ("missing_hour", "--gaps drop", {"gaps": "drop"}, (500, 600, 800, 820)),
        ("blank_hour", "Line 3, column B: 'n/a'", {"accept": True}, (500, 650, 800)),
        ("two_totals", "'Market Demand'", {"columns": ("demand=Ontario Demand",)}, (500, 480, 520)),
        ("three_totals", "'TSD'", {"columns": ("demand=ND",), "hours": 1}, (505, 510)),
        ("forecast_actual", "Only 'Actual", {"accept": True}, (510, 470, 535)),
    ],
)
def test_questions_and_their_answers(file, question, answer, demand):
    with pytest.raises(InputError, match=question):
        with_load(FAULTS / f"load_{file}.csv")
    assert with_load(FAULTS / f"load_{file}.csv", **answer).demand == demand


@pytest.mark.parametrize(
    ("text", "hours", "start"),
    [
        ("Date,Load|45356,5|45356.0208333,6|45356.0416667,7", 0.5, "2024-03-05 00:00"),
        ("Date,HE,MW|20240305,23,5|20240305,24,6|20240306,1,7", 1, "2024-03-05 22:00"),
        ("Date,Time,Load|5 Mar 2024,23:00,5|5 Mar 2024,24:00,6|6 Mar 2024,01:00,7", 1, "2024-03-05 22:00"),
        ("when,MW|3/5/2024 11:00:00 PM,5|3/6/2024 12:00:00 AM,6|3/6/2024 1:00:00 AM,7", 1, "2024-03-05 23:00"),
        ("when,MW|05/03/2024 23:00,5|06/03/2024 00:00,6|06/03/2024 01:00,7", 1, "2024-03-05 23:00"),
        ("Time,Load|2024-03-10 00:00,5|2024-03-10 01:00,6|2024-03-10 03:00,7", 1, "2024-03-10 00:00"),
        ("Time,Load|2024-10-27 02:00,5|2024-10-27 02:00,6|2024-10-27 03:00,7", 1, "2024-10-27 02:00"),
        ("Date,Hour,Load|2024-11-03,24,5|2024-11-03,25,6|2024-11-04,1,7", 1, "2024-11-03 23:00"),
        ("Date,Hour,Load|2024-03-31,22,5|2024-03-31,23,6|2024-04-01,1,7", 1, "2024-03-31 21:00"),
        ("timestamp,load|1709596800,5|1709597700,6|1709598600,7", 0.25, "2024-03-05 00:00+00:00"),
        ("period,value|2024-03-05T02,7|2024-03-05T01,6|2024-03-05T00,5", 1, "2024-03-05 00:00"),
        ("Year,Month,Day,Hour,Minute,Load|2024,3,5,0,0,5|2024,3,5,0,30,6|2024,3,5,1,0,7", 0.5, "2024-03-05 00:00"),
        ("Time,Load|23:30,5|00:00,6|00:30,7", 0.5, ""),
        ("Time,Load|2024-03-31 00:00,5|2024-03-31 01:00,6|2024-03-31 02:00,|2024-03-31 03:00,7", 1, "2024-03-31 00:00"),
        ("Hour,Load|1,5|2,6|3,7|Peak,7", 1, ""),
        ("Time,Value,Unit|00:00,5000,kW|01:00,6000,kW|02:00,7000,kW", 1, ""),
        ("Hours,Load|1-4,5|5-8,6|9-12,7", 4, ""),
        ("Hour,Load|3,7|2,6|1,5", 1, ""),
        ("Hour,City,Industry,Station ID|1,2,3,40|2,3,3,40|3,3,4,40", 1, ""),
        (
            "Time,Zone,MW|00:00,A,2|00:00,B,3|00:00,ISO,5|01:00,A,2|01:00,B,4|01:00,ISO,6|02:00,A,3|02:00,B,4|02:00,ISO,7",
            1,
            "",
        ),
    ],
)
def test_ways_to_write_time(read, text, hours, start):
    case = read(text)
    assert (case.demand, case.period_hours, case.start) == ((5, 6, 7), hours, start)


@pytest.mark.parametrize(
    ("text", "question", "choice", "demand"),
    [
        ("Hour,North,South,XY|1,300,200,512|2,320,210,541", "nearly the sum", "demand=XY", (512, 541)),
        ("Hour,North,South,Tair|1,300,200,12|2,320,210,13", "except 'Tair'", "demand=North,demand=South", (500, 530)),
        ("Hour,Leeds,York|1,300,200|2,320,210", "parts of one whole", "demand=York", (200, 210)),
        ("Hour,Kind,MW|1,Forecast,5|1,Actual,6|2,Forecast,7|2,Actual,8", "Only 'Actual'", "rows=Forecast", (5, 7)),
        ("Time,Energy|00:00,5|00:30,6", "may be MWh", "demand:MWh per period=Energy", (10, 12)),
    ],
)
def test_nothing_is_added_or_converted_on_a_guess(read, text, question, choice, demand):
    with pytest.raises(InputError, match=question):
        read(text)
    assert read(text, columns=tuple(choice.split(","))).demand == demand


def test_one_zone_after_another_with_their_total(read):
    zones = {"A": 100, "B": 200, "Total": 310}
    rows = [
        row
        for zone, mw in zones.items()
        for row in stamped("", "2024-01-01", 60, [f"{zone},{mw}"] * 900).split("|")[1:]
    ]
    text = "|".join(["Time,Zone,MW", *rows])
    assert read(text).demand == (310,) * 900
    assert read(text, columns=("rows=b",)).demand == (200,) * 900
    with pytest.raises(InputError, match="no rows of 'C', only of 'A'"):
        read(text, columns=("rows=C",))


def test_numbered_blocks_fill_the_day(read):
    case = read("|".join(["Block No,Demand (MW),Frequency (Hz)", *(f"{n},{500 + n},49.98" for n in range(1, 97))]))
    assert (case.period_hours, case.demand) == (0.25, tuple(range(501, 597)))


def test_files_that_follow_on_are_one_series(tmp_path):
    case, tables = open_case(FLEET).case, []
    for name, start, values in (("late", "2024-02-01 00:00", [7, 8]), ("early", "2024-01-31 22:00", [5, 6])):
        (tmp_path / f"{name}.csv").write_text(stamped("Load", start, 60, values).replace("|", "\n"))
        source = read_source(tmp_path / f"{name}.csv")
        tables += propose_to_add(case, "demand", source, Mapping()).mapping.tables
    case = convert(Files(source, Mapping()), Mapping(tuple(tables)), case).case
    assert (case.start, case.demand) == ("2024-01-31 22:00", (5, 6, 7, 8))


def test_uneven_spans_and_repeats(read):
    assert read("Time,Load|00:00-04:00,5|04:00-06:00,6").demand == (5, 5, 6)
    repeated = "Time,Load|2024-03-05 01:00,5|2024-03-05 02:00,6|2024-03-05 02:00,8|2024-03-05 03:00,9"
    with pytest.raises(InputError, match="several values for 2024-03-05 02:00: in row 3"):
        read(repeated)
    assert [read(repeated, gaps=gaps).demand for gaps in ("fill", "drop")] == [(5, 7, 9), (5, 6, 9)]


def test_an_order_of_day_and_month_that_matters_is_asked_about(read):
    text = "Date,Load|01/02/2024,5|02/02/2024,6"
    with pytest.raises(InputError, match="day or the month first"):
        read(text)
    case = read(text, columns=("hour:day first=Date",))
    assert (case.start, case.period_hours) == ("2024-02-01 00:00", 24)


def test_series_are_joined_by_time_with_their_energy(read):
    load = stamped("Load", "2024-03-05 01:00", 60, [500, 600])
    assert read(load, stamped("Wind", "2024-03-05 00:00", 30, [1, 2, 10, 20, 30, 50, 9])).wind == (15, 40)
    short = stamped("Wind", "2024-03-05 02:00", 60, [30, 40])
    with pytest.raises(InputError, match="wind runs from 2024-03-05 02:00"):
        read(load, short)
    for answer in ({"gaps": "drop"}, {"start": "2024-03-05 02:00"}):
        case = read(load, short, **answer)
        assert (case.demand, case.wind, case.start) == ((600,), (30,), "2024-03-05 02:00")


def test_a_stretch_is_taken_before_the_limit_on_size(read, tmp_path):
    fleet = tmp_path / "fleet.csv"
    fleet.write_text("Unit,Pmin,Pmax,Cost\n" + "".join(f"G{i},0,50,{10 + i}\n" for i in range(400)))
    load = stamped("Load", "2024-01-01 00:00", 5, range(1000, 7000))
    with pytest.raises(InputError, match="--start and --hours"):
        read(load, fleet=fleet)
    assert read(load, fleet=fleet, start="2024-01-02", hours=0.25).demand == (1288, 1289, 1290)


def test_a_mapping_of_format_1_works_and_stays_format_1(tmp_path):
    saved = FAULTS.parent / "saved_mappings"
    case = open_case(saved / "plant.csv", ImportOptions(mapping=saved / "format_1.json")).case
    assert (case.demand, [unit.p_max for unit in case.units]) == ((300, 350, 320), [200, 250])
    save_mapping(load_mapping(saved / "format_1.json"), tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads((saved / "format_1.json").read_text())


def test_a_mapping_of_format_2_keeps_its_answers(tmp_path):
    saved = FAULTS.parent / "saved_mappings"
    case = open_case(saved / "plant.csv", ImportOptions(mapping=saved / "format_2.json")).case
    assert (case.demand, case.period_hours) == ((400, 420, 440), 0.5)
    save_mapping(mapping := load_mapping(saved / "format_2.json"), tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text())["mapping_version"] == 2
    assert load_mapping(tmp_path / "again.json") == mapping
