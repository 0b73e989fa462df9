"""Checks of single arguments. Each refusal names the argument and its value."""

import operator
import reprlib
from typing import Any

import numpy as np

_SHORT = reprlib.Repr()
_SHORT.maxother = _SHORT.maxstring = 60


def shown(value: object) -> str:
    """Return `value` as a message shows it."""
    if isinstance(value, int) and value.bit_length() > 1024:
        return f"an integer of {value.bit_length()} bits"
    return _SHORT.repr(value)


def wrong_type(name: str, value: object, expected: str) -> TypeError:
    """Return the refusal of a value that is not what was `expected`."""
    return TypeError(f"{name} is {shown(value)} ({type(value).__name__}), but must be {expected}")


def integer(name: str, value: Any) -> int:
    """Return `value` as an `int`, if it is any library's integer."""
    try:
        if not isinstance(value, bool | np.bool_):
            return operator.index(value)
    except TypeError:
        pass
    raise wrong_type(name, value, "an integer")


def bounded(name: str, value: object, least: int, most: int) -> int:
    """Return `value` as an integer from `least` to `most`."""
    number = integer(name, value)
    if not least <= number <= most:
        raise ValueError(f"{name} is {shown(number)}, but must be from {least} to {most}")
    return number


def real(name: str, value: Any) -> float:
    """Return `value` as a `float`, if it is any library's real number."""
    try:
        if not isinstance(value, str | bytes | bool | np.bool_ | np.complexfloating):
            return float(value)
    except TypeError:
        pass
    except OverflowError:
        raise ValueError(f"{name} is {shown(value)}, which is too large for a float") from None
    raise wrong_type(name, value, "a real number")


def flag(name: str, value: object) -> bool:
    """Return `value`, if it is true or false."""
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, value, "True or False")
    return bool(value)


def text(name: str, value: object) -> str:
    """Return `value`, if it is a string."""
    if not isinstance(value, str):
        raise wrong_type(name, value, "a string")
    return value


def exclusive(**arguments: object) -> None:
    """Refuse more than one of the `arguments` that is not `None`."""
    given = [f"{name}={shown(value)}" for name, value in arguments.items() if value is not None]
    if len(given) > 1:
        raise ValueError(f"{' and '.join(given)} do not go together: give only one")


def absent(reason: str, **arguments: object) -> None:
    """Refuse, for the `reason`, any of the `arguments` that is neither `None` nor `False`."""
    for name, value in arguments.items():
        if value is not None and value is not False:
            raise ValueError(f"{name}={shown(value)} {reason}")
