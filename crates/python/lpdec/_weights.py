"""A weight function of the caller's, as the table that the native module interpolates.

Weights only choose the multiplicities, and the proof does not rest on them. So a table serves as
well as the function, and the decoder's threads never have to call back into Python.
"""

import math
from collections.abc import Callable
from typing import Any

from . import _checks

# No weight is asked for past this error, and one under this share of the largest counts as 0.
_MAX_REACH = 256
_NEGLIGIBLE = 1e-6

# The entries for each step of the error.
_RESOLUTION = 16


def _weight(function: Callable[[float], Any], error: float) -> float:
    weight = _checks.real(f"weights({error})", function(error))
    if not 0 <= weight < math.inf:
        raise ValueError(f"weights({error}) is {weight}, but must be finite and at least 0")
    return weight


def tabulate(function: Callable[[float], Any], q: int) -> tuple[int, tuple[float, ...]]:
    """Return an error past which the weights vanish, and those at even steps up to it on both sides."""
    most = min(q // 2 + 1, _MAX_REACH)
    coarse = {half: _weight(function, half / 2) for half in range(-2 * most, 2 * most + 1)}
    floor = _NEGLIGIBLE * max(coarse.values())
    last = max((abs(half) for half, weight in coarse.items() if weight > floor), default=0)
    reach = min(last // 2 + 1, most)
    steps = range(-reach * _RESOLUTION, reach * _RESOLUTION + 1)
    table = tuple(_weight(function, step / _RESOLUTION) for step in steps)
    if not any(table):
        raise ValueError("the weights are 0 for every error")
    return reach, table
