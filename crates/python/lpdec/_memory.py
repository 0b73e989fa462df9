"""Keeping the native module within the memory that the system allows.

Native code cannot survive an allocation that fails. So under `ulimit -v` or `ulimit -d` each call
first checks that what it needs is free, and a decode gets a limit that fits what is left.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from . import _native

try:
    import resource

    # Each limit, with the column of /proc/self/statm that counts against it.
    _LIMITS = [(resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)]
except ImportError:
    _LIMITS = []

_DEFAULT = 4 << 30

# For the stacks of threads, and for whatever is too small to count.
MARGIN = 16 << 20

# With less than this to spare, the freed memory that the allocator keeps is worth getting back.
_TIGHT = 128 << 20

# The bytes that calls in progress, on any thread, may still take.
_claims: list[int] = []


def room() -> int | None:
    """Return the bytes that are left under the process's limits, if it has any."""
    left = None
    for kind, column in _LIMITS:
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY and os.path.exists("/proc/self/statm"):
            with open("/proc/self/statm", "rb", buffering=0) as file:
                own = limit - int(file.read(256).split()[column]) * resource.getpagesize()
            left = own if left is None else min(left, own)
    return None if left is None else left - sum(_claims)


def require(count: int, subject: str) -> int | None:
    """Raise `MemoryError` unless `count` bytes are free, and return how many more are."""
    left = room()
    if left is not None and left < count + _TIGHT:
        _native.trim()
        left = room()
    if left is None:
        return None
    if left < count + MARGIN:
        raise MemoryError(
            f"{subject} needs about {(count + MARGIN) >> 20} MiB, but the system's limit (ulimit) "
            f"leaves {max(left, 0) >> 20} MiB"
        )
    _native.set_room(left)
    return left - count - MARGIN


@contextmanager
def claim(count: int, subject: str) -> Iterator[None]:
    """As `require`, and keep calls on other threads from counting on those bytes meanwhile."""
    if require(count, subject) is None:
        yield
        return
    _claims.append(count)
    try:
        yield
    finally:
        _claims.remove(count)


@cache
def _default() -> int:
    allowed = _native.group_memory()
    return _DEFAULT if allowed is None else min(_DEFAULT, allowed // 2)


def decoder_limit(asked: int | None, fixed: int) -> tuple[int, bool]:
    """Return a decoder's limit beside `fixed` bytes, and whether the system has one of its own."""
    limit, left = asked or _default(), require(fixed, "the decode")
    if left is None:
        return limit, False
    # A power of two seldom changes from call to call, so the decoder and its tables are kept.
    return min(limit, 1 << max(left // 2, 1).bit_length() - 1), True
