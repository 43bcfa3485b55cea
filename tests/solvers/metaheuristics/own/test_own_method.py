import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from dispatch_gui import InputError, load_case, solve
from dispatch_gui.cli import main
from dispatch_gui.files.native.runs import Kept, Label, Origin
from dispatch_gui.files.native.runs.kept import kept_to_bytes, read_kept
from dispatch_gui.files.reports import export_result, export_study
from dispatch_gui.solvers import Settings, Stop, method_from_file, method_from_function, method_title
from dispatch_gui.studies import StudyDesign, run_study, solve_case

CASE = load_case("u3_valve")
BEGINNING = "def search(problem, rng):\n    problem.evaluate(problem.lower)\n"


def at_random(problem, rng):
    while problem.running:
        problem.evaluate(rng.uniform(problem.lower, problem.upper))


def heedless(problem, rng):
    while True:
        problem.evaluate(rng.uniform(problem.lower, problem.upper))


def catching_all(problem, rng):
    while True:
        try:  # noqa: SIM105
            problem.evaluate(rng.uniform(problem.lower, problem.upper))
        except BaseException:
            pass


def hanging(problem, rng):
    problem.evaluate(problem.lower)
    while True:
        time.sleep(0.001)


def from_file(path, text):
    path.write_text(text, encoding="utf-8")
    return Settings(path.name, evaluations=50, own_methods=(method_from_file(path),))


def test_the_result_is_the_best_candidate_as_repaired():
    seen = []

    def de(problem, rng):
        while problem.running:
            seen.append(problem.evaluate(rng.uniform(problem.lower, problem.upper)))

    result = solve(CASE, de, evaluations=200)
    best, least = min(seen, key=lambda pair: pair[1])
    assert (result.method, result.evaluations, len(seen), result.error) == ("de()", 200, 200, "")
    assert result.cost == pytest.approx(least) and result.dispatch[0] == pytest.approx(best)
    evaluations, seconds, values = np.array(result.history).T
    assert (evaluations[-1], values[-1]) == (200, result.cost)
    assert (np.diff(values) <= 0).all() and (np.diff(seconds) >= 0).all()
    assert result.cost == solve(CASE, at_random, evaluations=200).cost
    assert result.cost != solve(CASE, at_random, evaluations=200, seed=2).cost


@pytest.mark.parametrize("search", [heedless, catching_all])
def test_the_budget_ends_a_method_that_ignores_it(search):
    result = solve(CASE, search, evaluations=40)
    assert (result.evaluations, result.status, result.error) == (40, "feasible", "")


@pytest.mark.parametrize("search", [heedless, hanging])
def test_the_time_limit_and_stop_end_a_method_that_ignores_them(search):
    assert solve(CASE, search, time_limit=0.4).status == "feasible"
    stop, own = Stop(), method_from_function(search)
    settings = Settings(own.name, evaluations=10**12, own_methods=(own,))
    result = solve_case(CASE, settings, stop, lambda _: threading.Timer(0.02, stop.set).start())
    assert result.stopped and result.status == "feasible"


def test_stagnation_ends_it():
    def standing(problem, rng):
        while problem.running:
            problem.evaluate(problem.lower)

    own = method_from_function(standing)
    assert 5 < solve_case(CASE, Settings(own.name, stagnation=5, own_methods=(own,))).evaluations < 100


@pytest.mark.parametrize(
    ("text", "words", "has_schedule"),
    [
        (BEGINNING + "    1 / 0", ", line 3: ZeroDivisionError", True),
        (BEGINNING + "    problem.evaluate([1, 2])", ", line 3: ValueError: evaluate takes 3 numbers", True),
        (BEGINNING + "    problem.evaluate([1, float('nan'), 2])", ", line 3: ValueError: evaluate takes finite", True),
        (BEGINNING + "    import sys; sys.exit(3)", ", line 3: It called sys.exit(3).", True),
        ("\nimport not_installed", ", line 2: ModuleNotFoundError", False),
        ("\ndef search(problem): pass", ", line 2: TypeError", False),
        ("def search(problem, rng): pass", ", line 1: It returned without calling", False),
        (BEGINNING + "    while problem.running: pass", ", line 3: It keeps reading problem.running", True),
        ("", ": It must define a function", False),
    ],
)
def test_an_error_is_shown_with_its_line(tmp_path, text, words, has_schedule):
    result = solve_case(CASE, from_file(tmp_path / "my method.py", text))
    assert result.error.startswith(f"my method.py{words}") and result.error in result.explanation
    assert (result.cost is not None) == has_schedule and "The method failed" in result.verdict


def test_a_syntax_error_is_shown_before_anything_runs(tmp_path):
    with pytest.raises(InputError, match=r"^mine\.py, line 3: SyntaxError"):
        from_file(tmp_path / "mine.py", BEGINNING + "    if")


def test_a_file_goes_by_its_name_unless_that_is_taken():
    assert [*map(method_title, ("Proposed.py", "Proposed.py + polish", "PSO.py"))] == [
        "Proposed",
        "Proposed + polish",
        "PSO.py",
    ]


def test_a_rolled_run_has_the_error_and_a_history():
    def failing(problem, rng):
        problem.evaluate(problem.lower)
        raise KeyError("x")

    result = solve(load_case("u3_valve", demand=[800, 850, 900, 850]), failing, window=2)
    assert "test_own_method.py, line" in result.error and result.history[-1][2] == result.cost


def test_a_kept_study_shows_the_method_and_cannot_run_it(tmp_path):
    file = tmp_path / "mine.py"
    plan = StudyDesign(("mine.py", "de"), 2, from_file(file, BEGINNING + "    1 / 0"))
    with ThreadPoolExecutor(2) as pool:
        study = run_study(CASE, plan, pool)
    (tmp_path / "kept").write_bytes(kept_to_bytes(Kept(Label(Origin("", "")), study)))
    kept = read_kept(tmp_path / "kept").content
    assert [run.cost for run in kept.results] == [run.cost for run in study.results] and len(kept.results) == 4
    assert "mine.py failed in 2 of 2 runs, first with seed 1. mine.py, line 3" in kept.refusal
    export_study(kept, tmp_path / "study.xlsx")
    export_result(kept.runs_of("mine.py")[0], tmp_path / "run.xlsx")
    for settings in (kept.plan.settings("mine.py", 0), study.runs_of("mine.py")[0].settings, Settings(str(file))):
        with pytest.raises(InputError, match="runs only when you choose it"):
            solve_case(CASE, settings)


def test_the_command_line_takes_files(tmp_path, capsys):
    good, bad = tmp_path / "good.py", tmp_path / "bad.py"
    good.write_text(BEGINNING, encoding="utf-8-sig")
    bad.write_text("def search(problem, rng):\n    1 / 0", encoding="utf-8")
    assert main(["study", "u3_valve", "--methods", f"{good},{bad},de", "--runs", "2", "--evaluations", "60"]) == 1
    out, err = capsys.readouterr()
    assert "good" in out and "bad.py, line 2: ZeroDivisionError" in err
    statuses = [main(["solve", "u3_valve", "--method", str(file)]) for file in (good, bad, tmp_path / "none.py")]
    assert statuses == [0, 1, 2]
