"""MATPOWER and RTS-GMLC, on fixtures of our own and, where they are present, on other people's files."""

import pytest

from dispatch_gui import InputError, load_case, solve
from dispatch_gui.files.opening import ImportOptions, open_case
from dispatch_gui.model.case import Fuel
from tests.support.sheets import text_file

MATPOWER = """function mpc = tiny
system('touch executed');
mpc.bus = [1 3 60 0; 2 1 40 0; 3 4 999 0];
mpc.gen = [
  1 0 0 0 0 1 100 1 80 10;  % a comment ]
  2 0 0 0 0 1 100 1 50 0
  2, 0, 0, 0, 0, 1, 100, ...
     0, 50, 0;
];
mpc.gencost = [
  2 0 0 3 0.1 5 150 0 0 0;
  1 0 0 3 0 0 20 200 40 600;
  2 0 0 2 7 1 0 0 0 0;
];
"""


def test_matpower(tmp_path):
    (tmp_path / "tiny.m").write_text(MATPOWER)
    opened = open_case(tmp_path / "tiny.m")
    first, second, third = opened.case.units
    assert (opened.case.demand, first.fuels, third.in_service) == ((100,), (Fuel(10, 80, 150, 5, 0.1),), False)
    assert [(fuel.p_to, fuel.constant, fuel.linear) for fuel in second.fuels] == [(20, 0, 10), (50, -200, 20)]
    assert "network is left out" in opened.notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MATPOWER + "mpc.bus(:, 3) = mpc.bus(:, 3) / 1e3;", "computes mpc.bus with code"),
        (MATPOWER.replace("80 10", "Inf 10"), "row 1"),
        (MATPOWER.replace("0 3 0.1", "0 4 0.1"), "degree 3"),
        (MATPOWER.replace("gencost", "x"), "no matrix mpc.gencost"),
        (MATPOWER.replace("60 0", "2*30 0"), "not a number"),
        (MATPOWER.replace("0];", "0] / 1000;"), "with code"),
    ],
)
def test_matpower_refusals(tmp_path, text, message):
    (tmp_path / "bad.m").write_text(text)
    with pytest.raises(InputError, match=message):
        load_case(tmp_path / "bad.m")


def test_rts_gmlc(tmp_path):
    header = "GEN UID,Fuel,PMax MW,PMin MW,Ramp Rate MW/Min,Fuel Price $/MMBTU,"
    header += "Output_pct_0,Output_pct_1,Output_pct_2,HR_avg_0,HR_incr_1,VOM"
    rows = [
        [header],
        ["CT", "NG", 100, 50, 2, 4, 0.5, 1, "NA", 10_000, 8000, 1],
        ["PV", "Solar", 9, 0, 0, 0, 0, 0, "NA", 0, 0, 0],
    ]
    opened = open_case(text_file(tmp_path / "gen.csv", rows), ImportOptions(demand=(60,)))
    assert [(unit.name, unit.ramp_up) for unit in opened.case.units] == [("CT", 120)]
    assert solve(opened.case).cost == pytest.approx(50 * 41 + 10 * 33)
    assert "1 Solar" in opened.notices[1]


@pytest.mark.parametrize(
    ("file", "options", "cost"),
    [
        ("matpower/case9Q.m", {}, 5216.03),
        ("matpower/case30pwl.m", {}, 5732.80),
        ("matpower/pglib_opf_case24_ieee_rts.m", {}, 61_001.24),
        ("matpower/pglib_opf_case118_ieee.m", {}, 93_026.73),
        ("rts_gmlc/gen.csv", {"demand": (6000,)}, 179_309.60),
        ("sheets/Economic_Dispach_Data.csv", {"demand": (800,)}, 6682.50),
        ("sheets/project.xlsx", {"demand": (50,)}, 35 + 50 + 200 + 400),
        ("sheets/simple_demo.xlsx", {"demand": (300,)}, 2400 + 600 + 200),
        ("text/valve13_one_column.txt", {"accept": True}, 24_164.05),  # Its unit 3 has an amplitude of 150.
    ],
)
def test_real_files_give_their_optima(shared, file, options, cost):
    assert solve(open_case(shared / "real" / file, ImportOptions(**options)).case).cost == pytest.approx(
        cost, abs=0.006
    )


@pytest.mark.parametrize(
    ("file", "refusal", "options", "shape"),
    [
        ("sheets/input.xlsx", "no headers", {"accept": True}, (4, 0)),
        ("sheets/excel2017.xls", "no base", {"base_mva": 100}, (6, 24)),
        ("sheets/Assignment3_ValidationSystem.xlsx", "blocks", {"accept": True}, (3, 6)),
        ("text/deed5_units.txt", "no headers", {"accept": True}, (5, 24)),
        (
            "text/deed6_pu_units.txt",
            "no headers",
            {"accept": True, "base_mva": 100, "order": "constant-first"},
            (6, 24),
        ),
        ("sheets/summaryGeneratorsType.csv", "not look like generator data", None, None),
        ("text/deed5_B.txt", "not look like generator data", None, None),
    ],
)
def test_real_files_that_need_a_decision_or_are_refused(shared, file, refusal, options, shape):
    with pytest.raises(InputError, match=refusal):
        open_case(shared / "real" / file)
    if options:
        case = open_case(shared / "real" / file, ImportOptions(**options)).case
        assert (len(case.units), case.periods) == shape


def test_real_text_files_give_the_built_in_system(shared):
    folder, example = shared / "real" / "text", load_case("day_u5_losses")
    case = open_case(
        folder / "deed5_units.txt", ImportOptions(accept=True, additions=(("losses", folder / "deed5_B.txt"),))
    ).case
    assert (case.demand, case.losses) == (example.demand, example.losses)
    assert solve(case, objective="emission").emission == pytest.approx(17_852.96, abs=0.01)


def test_the_rts_gmlc_day_spills_wind(shared):
    folder = shared / "real" / "rts_gmlc"
    additions = (("demand", folder / "load_2020-07-06.csv"), ("wind", folder / "wind_2020-07-06.csv"))
    case = open_case(folder / "gen.csv", ImportOptions(additions=additions)).case
    result = solve(case)
    assert (len(case.units), case.periods, result.status) == (73, 24, "optimal")
    assert result.wind_used.sum() < sum(case.wind) - 300
