"""A prime field, and its elements as the native module takes and gives them.

There each element is as many 64-bit limbs as q needs, least first, in one flat array.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _checks, _memory, _native

Modulus: TypeAlias = SupportsIndex | str
Limbs: TypeAlias = NDArray[np.uint64]
Array: TypeAlias = NDArray[Any]


class Field:
    """The field of `q` elements."""

    def __init__(self, text: str) -> None:
        self.native = _native.Field(text)
        self.q = int(self.native.modulus())
        self.width = -(-self.q.bit_length() // 64)

    def pack(self, integers: Iterable[int]) -> Limbs:
        """Return the limbs of `integers` mod q."""
        if self.width == 1:
            return np.array([value % self.q for value in integers], dtype=np.uint64)
        data = b"".join((value % self.q).to_bytes(8 * self.width, "little") for value in integers)
        return np.frombuffer(data, dtype="<u8").astype(np.uint64)

    def pack_array(self, array: Array) -> Limbs:
        """Return limbs that are congruent to a flat array of any integer type."""
        is_signed = array.dtype.kind == "i"
        if is_signed and array.size and array.min() < 0:
            if self.q >= 2**63:
                return self.pack(array.tolist())
            array = array.astype(np.int64, copy=False) % np.int64(self.q)
        limbs = np.require(array, np.int64 if is_signed else np.uint64, ["C", "A"]).view(np.uint64)
        if self.width > 1:
            return np.pad(limbs[:, None], ((0, 0), (0, self.width - 1))).ravel()
        return limbs

    def reduce(self, limbs: Limbs) -> Limbs:
        """Return what `pack_array` gave, mod q. In a wide field one limb is below q anyway."""
        return limbs % np.uint64(self.q) if self.width == 1 else limbs

    def unpack(self, limbs: Limbs) -> Array:
        """Return reduced limbs as a flat array: of `int64` if q fits, else of Python integers."""
        if self.q < 2**63:
            return limbs.view(np.int64)
        data, size = limbs.astype("<u8", copy=False).tobytes(), 8 * self.width
        starts = range(0, len(data), size)
        return np.array([int.from_bytes(data[at : at + size], "little") for at in starts], object)


_named = lru_cache(maxsize=32)(Field)


def field_of(q: Modulus) -> Field:
    """Return the field of a prime, an expression such as `2^255-19`, or a name."""
    _memory.require(0, "the field")
    if isinstance(q, str):
        return _named(q)
    modulus = _checks.integer("q", q)
    if modulus < 2 or modulus.bit_length() > 1024:
        raise ValueError(f"q is {_checks.shown(modulus)}, but must be a prime of up to 576 bits")
    return _named(str(modulus))
