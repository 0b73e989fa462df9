"""Reading soft input: for each coordinate, the weights or likelihoods of its symbols."""

import sys
from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks
from ._arrays import read_vector
from ._field import Field, Limbs


def _numbers(name: str, source: Any, is_plain: bool) -> NDArray[np.float64]:
    """Return `source` as floats. If they are `is_plain` likelihoods, none may underflow."""
    if np.ma.is_masked(source):
        raise ValueError(f"{name} has masked entries: give 0, or None in place of the whole row")
    if isinstance(source, np.ndarray) and source.ndim == 1 and source.dtype.kind in "biuf":
        with np.errstate(over="ignore", under="ignore"):
            numbers = np.asarray(source, dtype=np.float64)
        if source.itemsize <= 8:
            return numbers
    else:
        source = list(source)
        numbers = np.array([_checks.real(f"a value of {name}", x) for x in source], np.float64)
    for at in np.flatnonzero(np.abs(numbers) < sys.float_info.min) if is_plain else ():
        if source[at] != float(numbers[at]):
            raise ValueError(
                f"{name} has the likelihood {_checks.shown(source[at])}, which is too small for a "
                "64-bit float; give logarithms, with log=True"
            )
    return numbers


def _check_sequence(name: str, source: object, expected: str) -> None:
    is_sized = hasattr(source, "__len__") and getattr(source, "ndim", 1) > 0
    if not is_sized or isinstance(source, str | Mapping | Set):
        raise _checks.wrong_type(name, source, expected)


def _row(field: Field, name: str, row: Any, kind: str) -> tuple[Limbs, NDArray[np.float64]]:
    if row is None:
        row = {}
    if isinstance(row, Mapping):
        keys = read_vector(field, f"the keys of {name}", list(row))
        return keys, _numbers(name, row.values(), kind == "likelihoods")
    _check_sequence(name, row, "q numbers, or a dict from symbols to numbers")
    if len(row) != field.q:
        raise ValueError(f"{name} has {len(row)} values, but q = {field.q}")
    values = _numbers(name, row, kind == "likelihoods")
    symbols = np.flatnonzero(values != (-np.inf if kind == "logarithms" else 0))
    return field.pack_array(symbols), values[symbols]


def read_rows(field: Field, n: int, source: Any, kind: str) -> dict[str, Any]:
    """Return n rows of "weights", "likelihoods" or "logarithms", as the native module takes them."""
    if hasattr(source, "__array__") and not isinstance(source, np.ma.MaskedArray):
        source = np.asarray(source)
    _check_sequence("rows", source, "a sequence or an array of n rows")
    if len(source) != n:
        raise ValueError(f"there are {len(source)} rows, but the length is n = {n}")
    rows = [_row(field, f"rows[{index}]", row, kind) for index, row in enumerate(source)]
    return {
        "counts": [len(values) for _, values in rows],
        "symbols": np.concatenate([symbols for symbols, _ in rows]),
        "values": np.concatenate([values for _, values in rows]),
    }
