"""Every method, by name."""

from collections.abc import Callable
from typing import Any

from dispatch_gui.model import InputError
from dispatch_gui.solvers import auto, lambda_iteration
from dispatch_gui.solvers.metaheuristics import ba, de, ga, gwo, hsflaga, mba, msfla, pso, pso_gwo, sfla, sfla_crossover
from dispatch_gui.solvers.metaheuristics.own import is_method_file, own_method
from dispatch_gui.solvers.runs import Method, OwnMethod, Settings

_MODULES = (auto, sfla, sfla_crossover, msfla, hsflaga, ba, mba, pso, gwo, pso_gwo, ga, de, lambda_iteration)
METHODS: dict[str, Method] = {module.METHOD.name: module.METHOD for module in _MODULES}


def method_named(name: str) -> Method:
    """Any name but ours is taken for an own method's, so that its kept results can be shown without its code."""
    return METHODS.get(name) or own_method(name)


def require_method(settings: Settings) -> None:
    name = settings.method
    if name in METHODS or settings.own_method:
        return
    if is_method_file(name):
        raise InputError(
            f"{name} runs only when you choose it: under Analysis > Methods, or with --method or --methods. "
            "From Python, pass its function."
        )
    raise InputError(f"There is no method '{name}'. The methods are {', '.join(METHODS)}.")


def method_from_function(search: Callable[[Any, Any], object]) -> OwnMethod:
    name = getattr(search, "__name__", type(search).__name__)
    return OwnMethod(f"{name}()" if name in METHODS else name, lambda: search)


def method_title(label: str) -> str:
    """What a person reads for a run's label: 'PSO + polish' for 'pso + polish'. A method's `title` spells it out."""
    code, space, rest = label.partition(" + ")
    if (method := METHODS.get(code)) is None:
        stem = code.removesuffix(".py")  # An own method goes by its file's name, unless that is one of ours.
        return label if stem.lower() in METHODS else stem + space + rest
    is_abbreviated = method not in (auto.METHOD, lambda_iteration.METHOD)
    return (code.upper().replace("-CROSSOVER", " with crossover") if is_abbreviated else method.title) + space + rest
