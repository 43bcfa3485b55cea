"""Remembers what was worked out for the parts of a case that an edit leaves alone."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _Same:
    """A key that holds its object, so that no other can take its id."""

    __slots__ = ("held",)

    def __init__(self, held: object) -> None:
        self.held = held

    def __hash__(self) -> int:
        return id(self.held)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.held is self.held


def cached_by_identity(most: int) -> Callable[[_Function], _Function]:
    """Like `lru_cache`, but the first argument is never hashed: it may hold a year of values."""

    def decorate(function: _Function) -> _Function:
        @lru_cache(maxsize=most)
        def remembered(first: _Same, *others: Hashable) -> Any:
            return function(first.held, *others)

        @wraps(function)
        def cached(first: object, *others: Hashable) -> Any:
            return remembered(_Same(first), *others)

        return cast(_Function, cached)

    return decorate
