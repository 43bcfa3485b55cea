import json
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.chart import BarChart, Reference

from dispatch_gui import InputError, load_case
from dispatch_gui.files.examples import example_names
from dispatch_gui.files.opening import open_case
from dispatch_gui.files.saving import save_case, save_template
from dispatch_gui.model.case import BLANK, Unreadable
from dispatch_gui.model.fields import blank_unit, with_unit_values
from tests.support.cases import everything, three_units, unit
from tests.support.sheets import HEADER, ROWS, edited, workbook

FORMATS = pytest.mark.parametrize("suffix", [".json", ".xlsx"])


def saved(case, path):
    save_case(case, path)
    return path


@FORMATS
def test_nothing_is_lost_in_a_round_trip(tmp_path, suffix):
    for case in (everything(), *map(load_case, example_names())):
        opened = open_case(saved(case, tmp_path / f"{id(case)}{suffix}"))
        assert (opened.case, opened.notices) == (case, ())


@FORMATS
def test_files_of_format_version_1_open_whole(suffix):
    assert load_case(Path(__file__).parent / "saved" / f"version1{suffix}") == everything()


@settings(max_examples=25)
@given(st.text(st.characters(codec="utf-8"), min_size=1).map(str.strip).filter(bool), st.floats(-1e15, 1e15))
def test_any_name_and_number_survive_a_workbook(tmp_path_factory, name, number):
    case = replace(three_units(), units=(unit(name, 0.0, 1.0, number),), name=name)
    assert load_case(saved(case, tmp_path_factory.mktemp("any") / "case.xlsx")) == case


@FORMATS
def test_a_draft_keeps_its_bad_cells(tmp_path, suffix):
    draft = replace(
        three_units((BLANK, 5.0)), units=(with_unit_values(blank_unit("G"), {"linear": Unreadable("abc")}),)
    )
    assert open_case(saved(draft, tmp_path / f"draft{suffix}")).case == draft


def test_a_newer_format_is_refused(tmp_path):
    (tmp_path / "new.json").write_text(json.dumps({"format_version": 2}))
    with pytest.raises(InputError, match="newer release"):
        load_case(tmp_path / "new.json")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "Line 1"),
        ('{"units": [{"name": "A"}]}', r"units\[0\] lacks 'p_min'"),
        ('{"units": [], "demnd": [1]}', "demnd"),
        ('{"units": [], "demand": [NaN]}', r"demand\[0\].*not a finite"),
        ("[1]", "JSON object"),
    ],
)
def test_bad_json_names_the_place(tmp_path, text, message):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(InputError, match=message):
        load_case(tmp_path / "bad.json")


def test_the_template_can_be_filled_in(tmp_path):
    def fill(book):
        for row, (name, *numbers) in enumerate(ROWS, 2):
            for column, value in enumerate([name, None, *numbers], 1):
                book["Units"].cell(row, column, value)
        book["Periods"].delete_rows(3, 23)
        book["Periods"]["B2"] = 800

    save_template(tmp_path / "template.xlsx")
    assert load_case(edited(tmp_path / "template.xlsx", fill)) == three_units(name="New case")


def test_the_workbook_as_a_person_edits_it(tmp_path):
    def change(book):
        for title in ("Units", "Periods", "Case"):
            book[title].insert_rows(1, 2)
            book[title].insert_cols(1)
            book[title]["A1"] = "My title"
        units = book["Units"]
        units["G4"], units["E5"] = "5,3", " 350 "
        units.append([])
        units.append([None, "Total", None, 450, 1025])

    assert load_case(edited(saved(three_units(), tmp_path / "case.xlsx"), change)) == three_units()


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("Units", "D2", "=400+50", "cell D2 holds the formula"),
        ("Units", "D2", "inf", "cell D2: 'inf' is not a finite"),
        ("Units", "D2", "many", "Unit A, Maximum: 'many'"),
        ("Units", "D1", "Maximum [kW]", "must be in MW"),
        ("Units", "B2", "maybe", "yes or no"),
        ("Zones", "A2", "Z", "no unit 'Z'"),
        ("Units", "C1", "Foo", "no row with the headers"),
    ],
)
def test_bad_cells_are_named(tmp_path, sheet, cell, value, message):
    path = edited(saved(three_units(), tmp_path / "case.xlsx"), lambda book: book[sheet].__setitem__(cell, value))
    with pytest.raises(InputError, match=message):
        load_case(path)


def test_added_sheets_are_kept(tmp_path):
    path = edited(
        saved(three_units(), tmp_path / "case.xlsx"), lambda book: book.create_sheet("Mine").append(["x", "=1+2"])
    )
    save_case(everything(), path)
    assert list(openpyxl.load_workbook(path)["Mine"].values) == [("x", "=1+2")]
    assert load_case(path) == everything()


def add_chart(book):
    chart = BarChart()
    chart.add_data(Reference(book["Units"], 3, 2, 3, 4))
    book.create_sheet("Mine").add_chart(chart)


@pytest.mark.parametrize(
    ("prepare", "message"),
    [
        (lambda path: workbook(path, Data=[HEADER, *ROWS]), "did not write it"),
        (lambda path: path.write_bytes(b"PK\x03\x04 broken"), "cannot be checked"),
        (lambda path: edited(path, lambda book: book["Units"].cell(1, 30, "Owner")), "would lose column 'Owner'"),
        (lambda path: edited(path, add_chart), "would lose its charts"),
        (lambda path: path.chmod(0o444), "read-only"),
        (lambda path: path.with_name("~$case.xlsx").touch(), "open in Excel"),
    ],
)
def test_a_target_that_must_not_be_replaced_is_left_alone(tmp_path, prepare, message):
    path = saved(three_units(), tmp_path / "case.xlsx")
    prepare(path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=message):
        save_case(everything(), path)
    assert path.read_bytes() == before


def test_a_failed_save_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def locked(*arguments):
        raise PermissionError(13, "Access is denied")

    path = saved(three_units(), tmp_path / "case.json")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="open in another program"):
        save_case(everything(), path)
    assert load_case(path) == three_units()
    assert list(tmp_path.iterdir()) == [path]
