"""The error that users' input can cause."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause, and is fit to show as it is."""


def name_some(names: list[str], most: int = 8) -> str:
    """'G1, G2, G3 and 5 more'."""
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def counted(count: int, noun: str, plural: str = "") -> str:
    """'1 unit', '1,200 units'."""
    return f"{count:,} {noun if count == 1 else plural or f'{noun}s'}"
