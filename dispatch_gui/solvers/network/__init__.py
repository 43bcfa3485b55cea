"""The network as rows of shift factors, each added only when its limit is broken or nearly so."""

from dispatch_gui.solvers.network.lines import INTACT, Injected, Lines, NetworkRows

__all__ = ["INTACT", "Injected", "Lines", "NetworkRows"]
