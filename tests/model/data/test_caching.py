import weakref
from dataclasses import replace

from dispatch_gui.model import cached_by_identity, findings, groups_in_use
from tests.support.cases import three_units, with_units


class Unhashable(tuple):
    __hash__ = None


def test_checks_never_hash_a_series_and_see_its_edits():
    case = with_units(three_units((700.0, 800.0)), available=Unhashable((300.0, 300.0)))
    assert findings(case) == []
    assert groups_in_use(case) == groups_in_use(three_units((700.0, 800.0)))
    edited = replace(case, units=(replace(case.units[0], available=Unhashable((300.0, -1.0))), *case.units[1:]))
    assert [finding.place.row for finding in findings(edited)] == [1]


def test_only_the_latest_objects_are_held():
    calls = []

    @cached_by_identity(2)
    def count(items, label):
        calls.append(label)
        return len(items)

    first = {1}
    held = weakref.ref(first)
    assert [count(first, "a"), count(first, "a"), count(first, "b")] == [1, 1, 1]
    del first
    assert held() is not None
    assert [count({1}, "a"), count({1, 2}, "a")] == [1, 2]
    assert (calls, held()) == (["a", "b", "a", "a"], None)
