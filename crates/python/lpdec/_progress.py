"""Turning the native module's reports into the increments that a progress bar takes."""

from collections.abc import Callable
from typing import Any, TypeAlias

from . import _checks, _native

Progress: TypeAlias = Callable[[Any], object]

# A power of two, so that the increments of one word add up to exactly 1.
_PARTS = 64


def watch(
    progress: Progress | None,
    count: int | None,
    decode: Callable[[Progress | None], _native.Outcomes],
) -> _native.Outcomes:
    """Run `decode` on a batch of `count` words or on a lone one, and keep `progress` told."""
    if progress is None:
        return decode(None)
    if not callable(progress):
        raise _checks.wrong_type("progress", progress, "a function, such as a tqdm bar's update")
    told: float = 0

    def tell(done: float) -> None:
        nonlocal told
        # The threads of a batch may report out of order.
        done = int(done * _PARTS) / _PARTS if count is None else max(int(done), told)
        amount, told = done - told, done
        if amount:
            progress(amount)

    outcomes = decode(tell)
    tell(1 if count is None else count)
    return outcomes
