"""The conventions of the galois library's Reed-Solomon codes."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from . import _checks
from ._field import Array


@dataclass(frozen=True)
class Quotient:
    """The messages of a code that is not systematic: a codeword over the generator polynomial.

    Polynomials go highest degree first, and galois does their arithmetic.
    """

    q: int
    divisor: tuple[int, ...]

    def _map(self, rows: Array, sign: int) -> Array:
        galois = import_module("galois")
        field = galois.GF(self.q)
        divisor = galois.Poly(list(self.divisor), field=field)
        images = np.zeros((len(rows), rows.shape[1] + sign * divisor.degree), rows.dtype)
        for image, row in zip(images, rows.tolist(), strict=True):
            given = galois.Poly(row, field=field)
            result = given * divisor if sign > 0 else given // divisor
            image[:] = result.coefficients(len(image)).tolist()
        return images

    def codewords(self, messages: Array) -> Array:
        """Return the codeword of each row."""
        return self._map(messages, 1)

    def messages(self, codewords: Array) -> Array:
        """Return the message of each row."""
        return self._map(codewords, -1)


def describe(rs: Any, n: object) -> tuple[dict[str, Any], Quotient | None]:
    """Return the arguments of the code `rs`, shortened to `n`, and its messages if they differ."""
    if not isinstance(rs, import_module("galois").ReedSolomon):
        raise _checks.wrong_type("the code", rs, "a galois.ReedSolomon")
    if rs.field.degree != 1:
        raise ValueError(f"the code is over {rs.field.name}, but lpdec needs a prime field")
    q, redundancy = int(rs.field.order), rs.n - rs.k
    length = rs.n if n is None else _checks.bounded("n", n, redundancy + 1, rs.n)
    arguments = {"q": q, "n": length, "k": length - redundancy}
    arguments |= {"generator": int(rs.alpha), "first_root": rs.c}
    if rs.is_systematic:
        return arguments, None
    return arguments, Quotient(q, tuple(rs.generator_poly.coeffs.tolist()))
