"""Economic dispatch. The names in `__all__` are the public interface; every module below is internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dispatch_gui.about import VERSION as __version__

if TYPE_CHECKING:
    from dispatch_gui.api import load_case, solve
    from dispatch_gui.model import InputError

__all__ = ["InputError", "__version__", "load_case", "solve"]

_HOMES = {"load_case": "api", "solve": "api", "InputError": "model"}


def __getattr__(name: str) -> Any:
    """Import on first use, so that importing any one module does not load numba and the solvers."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
