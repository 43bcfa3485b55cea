import pytest

from dispatch_gui import solve
from dispatch_gui.ui.replanning.corrections import Corrections
from dispatch_gui.ui.replanning.tables import PastGrid, StateGrid
from tests.support.town_and_river import RIVER, TOWN


def column(grid, label):
    return [field.label for field in grid.fields].index(label)


def test_heat_is_typed_over_the_plans(qtbot):
    state, past = StateGrid(own := Corrections(solve(TOWN), 2)), PastGrid(own)
    state.set_texts("", {(1, column(state, "Output")): "12"})
    assert state.value(1, column(state, "Heat")) == 24
    past.set_texts("", {(1, column(past, "CHP heat")): "21"})
    assert state.value(1, column(state, "Heat")) == 21
    assert state.is_tinted(1, column(state, "Heat"))


def test_a_volume_may_be_in_per_cent(qtbot):
    state = StateGrid(own := Corrections(solve(RIVER), 2))
    state.set_texts("", {(3, column(state, "Volume")): "62,5 %"})
    assert own.volumes == {0: pytest.approx(0.625 * RIVER.reservoirs[0].volume_max)}


def test_a_volume_is_typed_over_the_plans(qtbot):
    state = StateGrid(own := Corrections(solve(RIVER), 2))
    state.set_texts("", {(3, column(state, "Volume")): "3.5"})
    assert own.replanner()(RIVER).reservoirs[0].volume_initial == pytest.approx(3.5)
