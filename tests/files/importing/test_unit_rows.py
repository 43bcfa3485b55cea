from dispatch_gui import load_case


def test_mw_per_minute_under_a_header_is_its_unit(tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text("Unit,Pmin,Pmax,Linear,Ramp up\n,MW,MW,$/MWh,MW/min\nA,200,450,5.3,2\nB,150,350,5.5,3\n")
    assert [unit.ramp_up for unit in load_case(path).units] == [120, 180]
