"""Reading words and symbols from lists, NumPy, galois and SageMath, with nothing rounded.

A value is read as a symbol plus a real number, and NaN as that number is an erasure. An integer
is all symbol and a float all real, so neither passes through the other's type.
"""

import math
import operator
import sys
from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _memory
from ._checks import shown, wrong_type
from ._field import Field, Limbs


class Values(NamedTuple):
    """A vector or a matrix, flattened. A part that is `None` counts as zeros."""

    shape: tuple[int, ...]
    symbols: Limbs | None
    reals: NDArray[np.float64] | None

    def native(self) -> dict[str, object]:
        """Return the rows as the native module takes words."""
        count, length = math.prod(self.shape[:-1]), self.shape[-1]
        return {"count": count, "length": length, "symbols": self.symbols, "reals": self.reals}

    def size(self) -> int:
        """Return the bytes of the arrays."""
        return sum(part.nbytes for part in (self.symbols, self.reals) if part is not None)

    def place(self, name: str, index: int) -> str:
        """Return the subscripted `name` of the value at a flat `index`."""
        return f"{name}[{', '.join(map(str, np.unravel_index(index, self.shape)))}]"


def is_sage(value: object) -> bool:
    """Return whether `value` is an element of one of SageMath's structures."""
    return callable(getattr(type(value), "parent", None)) and hasattr(value, "base_ring")


def _check_field(field: Field, name: str, value: Any) -> None:
    """Refuse what galois or SageMath holds to be over another finite ring."""
    if isinstance(value, np.ndarray):
        order = type(value).order if hasattr(type(value), "irreducible_poly") else field.q  # type: ignore[attr-defined]
    elif is_sage(value):
        ring = value.base_ring() if hasattr(value, "__len__") else value.parent()
        order = ring.cardinality() if ring.characteristic() else field.q
    else:
        return
    if order != field.q:
        raise ValueError(f"{name} is over a ring of {order} elements, but q = {field.q}")


def _is_row(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return hasattr(value, "__len__") and not isinstance(value, str | Mapping | Set)


def _split(field: Field, name: str, value: Any) -> tuple[int, float]:
    """Return one value as a symbol and a real number."""
    _check_field(field, name, value)
    if value is None or (isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value)):
        return 0, math.nan
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _split(field, name, np.asarray(value)[()])
    if isinstance(value, float):
        return 0, value
    if isinstance(value, np.bool_):
        return int(value), 0.0
    if isinstance(value, Decimal):
        if not value.is_finite():
            return 0, math.nan if value.is_nan() else float(value)
        _memory.require(0, "reading a Decimal")
        try:
            symbol, offset = field.native.split(str(value))
        except ValueError as error:
            raise ValueError(f"{name} is {shown(value)}: {error}") from None
        return int(symbol), offset
    try:
        return operator.index(value), 0.0
    except TypeError:
        if not hasattr(value, "as_integer_ratio"):
            raise wrong_type(name, value, "a real number, or None for an erasure") from None
    try:
        numerator, denominator = map(int, value.as_integer_ratio())
    except (ValueError, OverflowError):
        # Only NaN and the infinities have no ratio.
        return 0, float(value)
    nearest = (2 * numerator + denominator) // (2 * denominator)
    rest = numerator - nearest * denominator
    # As in the command, the least normal float stands for any smaller offset but 0.
    size = max(abs(rest) / denominator, sys.float_info.min)
    return nearest, size if rest > 0 else -size if rest else 0.0


def _read_items(field: Field, name: str, items: Sequence[Any], shape: tuple[int, ...]) -> Values:
    types = set(map(type, items))
    if types <= {int}:
        return Values(shape, field.pack(items), None)
    if types == {float}:
        return Values(shape, None, np.array(items, dtype=np.float64))
    blank, pairs = Values(shape, None, None), []
    for index, item in enumerate(items):
        try:
            pairs.append(_split(field, "", item))
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"{blank.place(name, index)}{error}") from None
    symbols, reals = zip(*pairs, strict=True)
    return Values(shape, field.pack(symbols), np.array(reals, dtype=np.float64))


def _read_array(field: Field, name: str, source: NDArray[Any]) -> Values:
    array = np.asarray(source)
    flat, kind = array.ravel(), array.dtype.kind
    if kind not in "biufO":
        raise TypeError(f"{name} has the dtype {array.dtype}, but must hold real numbers")
    mask = np.ma.getmaskarray(source).ravel() if isinstance(source, np.ma.MaskedArray) else None
    if mask is not None:
        # What lies under the mask need not be a number.
        flat = flat.copy()
        flat[mask] = 0
    if kind in "biu":
        values = Values(array.shape, field.pack_array(flat), None)
    elif kind == "f" and array.itemsize <= 8:
        values = Values(array.shape, None, np.require(flat, np.float64, ["C", "A"]))
    else:
        values = _read_items(field, name, list(flat), array.shape)
    if mask is None:
        return values
    reals = np.where(mask, np.nan, 0.0 if values.reals is None else values.reals)
    return values._replace(reals=reals)


def _stacked(field: Field, name: str, rows: Sequence[Values]) -> Values:
    (length,) = rows[0].shape
    for index, row in enumerate(rows):
        if row.shape != (length,):
            raise ValueError(f"{name}[{index}] has {row.shape[0]} values, but {name}[0] {length}")

    def joined(parts: list[Any], zeros: NDArray[Any]) -> Any:
        if all(part is None for part in parts):
            return None
        return np.concatenate([zeros if part is None else part for part in parts])

    symbols = joined([row.symbols for row in rows], np.zeros(length * field.width, np.uint64))
    reals = joined([row.reals for row in rows], np.zeros(length))
    return Values((len(rows), length), symbols, reals)


def _read(field: Field, name: str, source: Any, most_axes: int) -> Values:
    if is_sage(source) and hasattr(source, "rows"):
        source = source.rows()
    elif hasattr(source, "iloc"):
        # Left to itself, pandas would turn integers beside floats into floats.
        source = source.to_numpy(dtype=object, na_value=None)
    if not _is_row(source):
        raise wrong_type(name, source, "a sequence or an array of numbers")
    _check_field(field, name, source)
    if hasattr(source, "__array__") and not is_sage(source):
        array = np.asanyarray(source)
        if array.ndim > 1 or array.dtype != object or not array.size or not _is_row(array[0]):
            if not 1 <= array.ndim <= most_axes:
                raise ValueError(f"{name} has the shape {array.shape}, with too many axes")
            return _read_array(field, name, array)
    items = list(source)
    if not items or not _is_row(items[0]):
        return _read_items(field, name, items, (len(items),))
    if most_axes == 1:
        raise ValueError(f"{name}[0] is {shown(items[0])}, but must be one number")
    rows = [_read(field, f"{name}[{index}]", item, 1) for index, item in enumerate(items)]
    return _stacked(field, name, rows)


def read_values(field: Field, name: str, source: object) -> Values:
    """Read a vector or a matrix of real numbers and erasures."""
    values = _read(field, name, source, 2)
    if values.reals is not None and (infinite := np.isinf(values.reals)).any():
        index = int(infinite.argmax())
        place, value = values.place(name, index), values.reals[index]
        raise ValueError(f"{place} is {value}, but must be finite; NaN marks an erasure")
    return values


def read_words(
    field: Field, source: Any, n: int, keeps: bool
) -> tuple[Values, dict[int, Exception]]:
    """Read rows of n values. If it `keeps` a bad row, that is all erasures, and has an exception."""
    try:
        values = read_values(field, "words", source)
        if values.shape == (0,):
            return values._replace(shape=(0, n)), {}
        if values.shape[1:] != (n,):
            raise ValueError(f"the words have the shape {values.shape}, but must be (N, {n})")
        return values, {}
    except (TypeError, ValueError):
        if hasattr(source, "iloc"):
            source = source.to_numpy(dtype=object, na_value=None)
        if not keeps or not isinstance(source, Sequence | np.ndarray) or not _is_row(source):
            raise
        if not any(_is_row(row) and len(row) == n for row in source):
            raise
    rows: list[Values] = []
    failures: dict[int, Exception] = {}
    for index, item in enumerate(source):
        try:
            rows.append(read_values(field, f"words[{index}]", item))
            if rows[-1].shape != (n,):
                raise ValueError(f"words[{index}] has the shape {rows.pop().shape}, but n = {n}")
        except (TypeError, ValueError) as error:
            rows.append(Values((n,), None, np.full(n, np.nan)))
            failures[index] = error
    return _stacked(field, "words", rows), failures


def read_symbols(field: Field, name: str, source: object) -> tuple[tuple[int, ...], Limbs]:
    """Read a vector or a matrix of integers, and return its shape and its limbs."""
    values = read_values(field, name, source)
    shape, symbols, reals = values
    if symbols is None:
        symbols = np.zeros(math.prod(shape) * field.width, np.uint64)
    if reals is None or not reals.any():
        return shape, symbols
    if (wrong := (reals != np.rint(reals)) | (np.abs(reals) >= 2**53)).any():
        index = int(wrong.argmax())
        real = reals[index]
        if np.isnan(real):
            cause = "is missing"
        elif abs(real) >= 2**53:
            cause = f"is the float {real}, which may have lost digits"
        else:
            cause = f"has the fractional part {real % 1}"
        raise ValueError(f"{values.place(name, index)} {cause}, but must be an integer")
    # A whole real comes with the symbol 0.
    floats = field.pack_array(reals.astype(np.int64))
    return shape, np.where(np.repeat(reals != 0, field.width), floats, symbols)


def read_vector(field: Field, name: str, source: object) -> Limbs:
    """Read one vector of integers."""
    shape, limbs = read_symbols(field, name, source)
    if len(shape) != 1:
        raise ValueError(f"{name} has the shape {shape}, but must be one vector")
    return limbs


def read_symbol(field: Field, name: str, value: Any) -> Limbs:
    """Read one integer or field element."""
    _check_field(field, name, value)
    try:
        return field.pack([operator.index(value)])
    except TypeError:
        raise wrong_type(name, value, "an integer") from None
