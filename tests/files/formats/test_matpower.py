import pytest

from dispatch_gui import InputError, load_case
from dispatch_gui.files.opening import open_case
from dispatch_gui.model import Fuel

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
    assert "no network" in opened.notices[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MATPOWER + "mpc.bus(:, 3) = mpc.bus(:, 3) + 1;", "line 15 .* with code"),
        (MATPOWER.replace("80 10", "Inf 10"), "row 1"),
        (MATPOWER.replace("0 3 0.1", "0 4 0.1"), "degree 3"),
        (MATPOWER.replace("gencost", "x"), "no matrix mpc.gencost"),
        (MATPOWER.replace("60 0", "2*x 0"), "not a number"),
        (MATPOWER.replace("0];", "0] / 1000;"), "with code"),
    ],
)
def test_matpower_refusals(tmp_path, text, message):
    (tmp_path / "bad.m").write_text(text)
    with pytest.raises(InputError, match=message):
        load_case(tmp_path / "bad.m")
