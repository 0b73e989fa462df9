"""Reading soft input: for each coordinate, the weights or likelihoods of its symbols."""

from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks
from ._arrays import read_vector
from ._field import Field, Limbs


def _numbers(name: str, source: Any) -> NDArray[np.float64]:
    if np.ma.is_masked(source):
        raise ValueError(f"{name} has masked entries: give 0, or None in place of the whole row")
    if isinstance(source, np.ndarray) and source.ndim == 1 and source.dtype.kind in "biuf":
        return np.asarray(source, dtype=np.float64)
    return np.array([_checks.real(f"a value of {name}", value) for value in source], np.float64)


def _check_sequence(name: str, source: object, expected: str) -> None:
    is_sized = hasattr(source, "__len__") and getattr(source, "ndim", 1) > 0
    if not is_sized or isinstance(source, str | Mapping | Set):
        raise _checks.wrong_type(name, source, expected)


def _row(field: Field, name: str, row: Any) -> tuple[Limbs, NDArray[np.float64]]:
    if row is None:
        row = {}
    if isinstance(row, Mapping):
        return read_vector(field, f"the keys of {name}", list(row)), _numbers(name, row.values())
    _check_sequence(name, row, "q numbers, or a dict from symbols to numbers")
    if len(row) != field.q:
        raise ValueError(f"{name} has {len(row)} values, but q = {field.q}")
    values = _numbers(name, row)
    symbols = np.flatnonzero(values)
    return field.pack_array(symbols), values[symbols]


def read_rows(field: Field, n: int, source: Any) -> dict[str, object]:
    """Return n rows, dense or sparse, as the native module takes them."""
    if hasattr(source, "__array__") and not isinstance(source, np.ma.MaskedArray):
        source = np.asarray(source)
    _check_sequence("rows", source, "a sequence or an array of n rows")
    if len(source) != n:
        raise ValueError(f"there are {len(source)} rows, but the length is n = {n}")
    rows = [_row(field, f"rows[{index}]", row) for index, row in enumerate(source)]
    return {
        "counts": [len(values) for _, values in rows],
        "symbols": np.concatenate([symbols for symbols, _ in rows]),
        "values": np.concatenate([values for _, values in rows]),
    }
