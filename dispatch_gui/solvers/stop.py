"""A request to stop that compiled code can read too."""

import weakref

import numpy as np


class Stop:
    """Setting it also sets the signals that were made from it."""

    def __init__(self, parent: "Stop | None" = None) -> None:
        self.flag = np.zeros(1, dtype=bool)
        self._children: list[weakref.ref[Stop]] = []
        if parent is not None:
            parent._children.append(weakref.ref(self))
            if parent.is_set():
                self.set()

    def set(self) -> None:
        self.flag[0] = True
        for reference in list(self._children):
            if child := reference():
                child.set()

    def is_set(self) -> bool:
        return bool(self.flag[0])
