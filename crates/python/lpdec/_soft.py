"""Reading soft input: for each coordinate, the weights or likelihoods of its symbols, or a set."""

import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _checks
from ._arrays import read_vector
from ._field import Field, Limbs

Kind: TypeAlias = Literal["weights", "likelihoods", "logarithms", "sets"]


class Rows(NamedTuple):
    """Rows one after another. Row i has the next `counts[i]` of the symbols, with their values."""

    counts: NDArray[np.uint64]
    symbols: Limbs
    values: NDArray[np.float64]

    @staticmethod
    def joined(parts: "list[Rows]") -> "Rows":
        """Return the rows of all the `parts`."""
        nothing = Rows(np.zeros(0, np.uint64), np.zeros(0, np.uint64), np.zeros(0))
        return Rows(*map(np.concatenate, zip(nothing, *parts, strict=True)))

    def size(self) -> int:
        """Return the bytes of the arrays."""
        return sum(part.nbytes for part in self)


def _numbers(name: str, source: Any, kind: Kind) -> NDArray[np.float64]:
    """Return `source` as floats. A likelihood may not underflow on the way."""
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
    for at in np.flatnonzero(np.abs(numbers) < sys.float_info.min) if kind == "likelihoods" else ():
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


def _dense(field: Field, matrix: NDArray[np.float64], kind: Kind) -> Rows:
    """Return the rows of a `matrix` with q columns, without the values that say nothing."""
    says = matrix != (-np.inf if kind == "logarithms" else 0)
    symbols = np.broadcast_to(np.arange(field.q, dtype=np.uint64), matrix.shape)[says]
    return Rows(says.sum(axis=-1, dtype=np.uint64).ravel(), symbols, matrix[says])


def _row(field: Field, name: str, row: Any, kind: Kind) -> Rows:
    if kind == "sets":
        if isinstance(row, str | Mapping) or not isinstance(row, Iterable | None):
            raise _checks.wrong_type(name, row, "a set or a sequence of symbols")
        symbols = read_vector(
            field, name, list(row) if isinstance(row, Set) else [] if row is None else row
        )
        values = np.ones(len(symbols) // field.width)
    elif row is None or isinstance(row, Mapping):
        symbols = read_vector(field, f"the keys of {name}", list(row or {}))
        values = _numbers(name, (row or {}).values(), kind)
    else:
        _check_sequence(name, row, "q numbers, or a dict from symbols to numbers")
        if len(row) != field.q:
            raise ValueError(f"{name} has {len(row)} values, but q = {field.q}")
        return _dense(field, _numbers(name, row, kind)[None], kind)
    return Rows(np.array([len(values)], np.uint64), symbols, values)


def _as_array(source: Any) -> Any:
    is_plain = hasattr(source, "__array__") and not isinstance(source, np.ma.MaskedArray)
    return np.asarray(source) if is_plain else source


def _is_floats(source: Any, shape: tuple[int, ...]) -> bool:
    """Return whether `source` is an array of this `shape` whose values are exact as floats."""
    is_plain = type(source) is np.ndarray and source.dtype.kind in "biuf" and source.itemsize <= 8
    return is_plain and source.shape == shape


def read_rows(field: Field, n: int, source: Any, kind: Kind, name: str = "rows") -> Rows:
    """Return the n rows of one word."""
    source = source if kind == "sets" else _as_array(source)
    if kind != "sets" and _is_floats(source, (n, field.q)):
        return _dense(field, source.astype(np.float64, copy=False), kind)
    _check_sequence(name, source, "a sequence or an array of n rows")
    if len(source) != n:
        raise ValueError(f"there are {len(source)} {name}, but the length is n = {n}")
    return Rows.joined([_row(field, f"{name}[{at}]", row, kind) for at, row in enumerate(source)])


def read_batch(
    field: Field, n: int, source: Any, kind: Kind, keeps: bool
) -> tuple[Rows, dict[int, Exception]]:
    """Return the rows of many words. If it `keeps` a bad word, that has empty rows and an exception."""
    source = _as_array(source)
    _check_sequence("the batch", source, "a sequence of words, or an (N, n, q) array")
    if _is_floats(source, (len(source), n, field.q)):
        return _dense(field, source.astype(np.float64, copy=False), kind), {}
    if (
        isinstance(source, np.ndarray)
        and source.dtype != object
        and source.shape[1:] != (n, field.q)
    ):
        raise ValueError(f"the batch has the shape {source.shape}, but must be (N, {n}, {field.q})")
    words: list[Rows] = []
    failures: dict[int, Exception] = {}
    for index, word in enumerate(source):
        try:
            words.append(read_rows(field, n, word, kind))
        except (TypeError, ValueError) as error:
            kind_of_error = TypeError if isinstance(error, TypeError) else ValueError
            failures[index] = kind_of_error(f"word {index}: {error}")
            if not keeps:
                raise failures[index] from None
            words.append(read_rows(field, n, [None] * n, kind))
    return Rows.joined(words), failures
