import pytest

from dispatch_gui.files.importing.vocabulary import Equation, parse_equation


@pytest.mark.parametrize(
    "text",
    [
        "500+5.3P+0.004P^2",
        "0.004*P**2 + 5.3*P + 500",
        "F1(P1) = 0.004 P1² + 5.3 P1 + 500 $/h",
        "500 + 5,3 Pg + 0,004 Pg^2",
        "4e-3x^2+5.3x+500",
        "500 + 5.3·P + 4×10⁻³·P²",
        "500 + 5.3P + 0.004P2",
        "500 + 5.3*P + 0.004*P*P",
        "2 * (250 + 2.65 P + .002 P^2)",
        "600 − 100 + 5.3(P) + 0.004(P)^2",
    ],
)
def test_spellings_of_one_curve(text):
    assert parse_equation(text).terms == pytest.approx({0: 500, 1: 5.3, 2: 0.004})


def test_a_valve_point_term_and_a_reciprocal():
    assert parse_equation("9P + |300 sin(0.035(Pmin - P))|") == Equation({1: 9}, 300, 0.035)
    assert parse_equation("510/P + 7.2").terms == {-1: 510, 0: 7.2}


@pytest.mark.parametrize(
    "text", ["", "coal", "5P +", "2P + 3Q", "exp(P)", "5 3P", "P/0", "1e999P", "9^9^9", "print(1)"]
)
def test_other_text_is_no_equation(text):
    assert parse_equation(text) is None
