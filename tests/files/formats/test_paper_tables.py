import openpyxl
import pytest

from dispatch_gui.cli import main
from dispatch_gui.files import save_case
from dispatch_gui.files.formats import parse_audited, read_audited
from dispatch_gui.model import InputError
from dispatch_gui.studies import References, Submission, audit_submission
from tests.support.cases import three_units

ROWS = [
    ["Unit", "GA [3]", "PSO", "New"],
    ["P1 (MW)", "410", "400.0", "–"],
    ["P2 (MW)", "240", "250", "–"],
    ["P3 (MW)", "150", "149.5", "–"],
    ["Total power output (MW)", "800", "800.1", "-"],
    ["Ploss", "0", "—", "-"],
    ["Total cost ($/h)", "6683.5", "6678.25", "6600*"],
    ["CPU time (s)", "1.5", "NA", "2"],
]


def joined(separator, rows=ROWS):
    return "\n".join(separator.join(row) for row in rows)


def check(table):
    assert [name for name, _ in table.methods] == ["GA [3]", "PSO", "New"]
    ga, pso, new = (each for _, each in table.methods)
    assert (ga.dispatch.tolist(), ga.cost, ga.generation, ga.losses) == ([[410, 240, 150]], 6683.5, 800, 0)
    assert (pso.dispatch.tolist(), pso.cost, pso.losses) == ([[400, 250, 149.5]], 6678.25, None)
    assert (new.dispatch, new.cost, new.unprinted) == (None, 6600, ())
    assert "CPU time" in table.remarks[0]


@pytest.mark.parametrize(
    "text",
    [
        *map(joined, ["\t", " ", "   ", ",", ";", " | "]),
        joined(";").replace(".", ","),
        joined(" ").replace("6683.5", "6,683.5"),
        joined("\t", zip(*ROWS, strict=True)),
        joined("\t", [ROWS[0], ["", "(MW)", "(MW)", "(MW)"], *ROWS[1:]]),
        "Table 3: Best results for 800 MW\n\n" + joined(" "),
        *(
            joined(gap)
            .replace("P1", f"{word}1")
            .replace("P2", f"{word}2")
            .replace("P3", f"{word}3")
            .replace(" (MW)", "")
            for gap in " \t"
            for word in ("Unit ", "PG", "")
        ),
    ],
)
def test_a_table_reads_the_same_however_it_is_printed(text):
    check(parse_audited(text, three_units()))


def test_a_workbook_with_a_title_a_margin_and_limits(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Table 3"])
    for row, limit in zip(ROWS, ["Pmax", 450, 350, 225, *[None] * 4], strict=True):
        book.active.append([None, row[0], limit, *row[1:]])
    book.save(tmp_path / "t.xlsx")
    check(read_audited(tmp_path / "t.xlsx", three_units()))


def test_a_missing_output_is_not_taken_as_zero():
    case = three_units()
    (_, ga), *_ = parse_audited(joined(" ").replace("240", "-"), case).methods
    assert list(audit_submission(case, ga, References(), 0.01).statements()) == [
        "The table gives no value for P2 (MW)."
    ]


def test_names_that_cannot_be_told_apart_are_not_guessed():
    table = parse_audited(joined(" ").replace("New", "Our own"), three_units())
    assert [name for name, _ in table.methods] == ["Column B", "Column C", "Column D"]


def test_one_method_is_a_schedule_with_its_claims():
    read = parse_audited(joined(" ", [row[:2] for row in ROWS]), three_units())
    assert isinstance(read, Submission)
    assert (read.dispatch.tolist(), read.cost, read.generation) == ([[410, 240, 150]], 6683.5, 800)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (joined(" ").replace(" 240", ""), "Line 3 has 2 values, but the table has 3 columns"),
        (joined("\t").replace("240", "24O"), "Line 3, column B: '24O' is not a number"),
        (joined("\t").replace("($/h)", "(x10^3 $/h)"), "Line 7, column A: .* another measure"),
        (joined("\t", ROWS + ROWS), "occurs twice"),
        ("Hour,P1,P2,P3\n1,400,250,150\n2,400,250,150", "outputs for 2 hours"),
    ],
)
def test_errors_name_the_place(text, message):
    with pytest.raises(InputError, match=message):
        parse_audited(text, three_units())


def test_the_command_judges_each_method(tmp_path, capsys):
    save_case(three_units(), tmp_path / "case.json")
    (tmp_path / "table.txt").write_text(joined(" "), encoding="utf-8")
    assert main(["audit", str(tmp_path / "case.json"), str(tmp_path / "table.txt")]) == 1
    out = capsys.readouterr().out
    _, ga, pso, new, *_ = (" ".join(line.split()) for line in out.splitlines())
    assert ga.startswith("GA [3] 6,683.50 6,683.50 0.00 1.00 All constraints met")
    assert "-4.25 1 violation (0.5 MW)" in pso
    assert "not printed stated cost is 82.50 $ below the proven optimum" in new
    assert "The outputs add up to 799.5 MW, not the stated 800.1." in out
