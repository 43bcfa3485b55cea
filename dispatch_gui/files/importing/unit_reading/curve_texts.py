"""An equation's terms as a cost or a heat input for each hour."""

from dispatch_gui.files.importing.vocabulary import Equation, parse_equation
from dispatch_gui.model import InputError


def parse_curve(text: str, meaning: str, place: str, decimal: str, factor: float, output_mw: float) -> Equation:
    """`factor` multiplies the curve, and `output_mw` is the size of the unit that its P is counted in."""
    if (equation := parse_equation(text, decimal)) is None:
        raise InputError(f"{place}: '{text[:60]}' is not an equation such as 450 + 12 P + 0.003 P^2.")
    terms = {power: value * factor / output_mw**power for power, value in equation.terms.items() if value}
    if meaning == "heat_rate_equation":
        terms = {power + 1: value for power, value in terms.items()}
    elif meaning == "marginal_equation" and min(terms, default=0) >= 0:
        terms = {power + 1: value / (power + 1) for power, value in terms.items()}
    if unsupported := terms.keys() - {0, 1, 2}:
        what = "a cubic term" if 3 in unsupported else f"a term in P^{max(unsupported)}"
        raise InputError(f"{place}: '{text[:60]}' gives the cost {what}, which is not supported. Fit a quadratic.")
    return Equation(
        terms,
        equation.valve_amplitude and equation.valve_amplitude * factor,
        equation.valve_frequency and equation.valve_frequency / output_mw,
        equation.valve_origin and equation.valve_origin * output_mw,
    )
