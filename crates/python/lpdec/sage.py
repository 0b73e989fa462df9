"""A list decoder for SageMath. Importing this module registers it on GRS codes as "lpdec"."""

from __future__ import annotations

import math
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, SupportsFloat

from . import _checks
from ._code import Code
from ._errors import OutOfReach
from ._options import Limits, Metric, check_names, metric_name
from ._outcome import Outcome

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["LpDecoder"]

if find_spec("sage") is None:
    raise ModuleNotFoundError("lpdec.sage needs SageMath or passagemath-modules", name="sage")
# SageMath's modules only load in the order that one of these gives them.
import_module("sage.all" if find_spec("sage.all") else "sage.all__sagemath_modules")

_decoders = import_module("sage.coding.decoder")
_Decoder: Any = _decoders.Decoder
_GRS = import_module("sage.coding.grs_code").GeneralizedReedSolomonCode
_vector = import_module("sage.modules.free_module_element").vector

# The default radius is what interpolation reaches with this work, a 500th of the default limit.
# A unit of work costs about the square of the field's width, so wider fields get less.
_QUICK_WORK = 1e8
_NARROW_BITS = 15


class _OutOfReach(OutOfReach, _decoders.DecodingError):  # type: ignore[misc,name-defined]
    """A refusal, which SageMath's `except DecodingError` catches too."""


def _default_radius(code: Code, metric: str) -> float:
    work = _QUICK_WORK / max(1, code.q.bit_length() / _NARROW_BITS) ** 2
    plan = code.plan(metric=metric, max_work=work, max_nodes=work)
    if plan.metric == "hamming":
        redundancy = code.n - code.k
        return min(max(plan.largest_radius or 0, redundancy // 2), redundancy)
    return plan.largest_radius or plan.auto_radius or 0.0


class LpDecoder(_Decoder):  # type: ignore[misc]
    """Lists every codeword of a GRS code over a prime field within a radius, nearest first.

    As with SageMath's Guruswami-Sudan decoder, a message is a polynomial.

    Args:
        code: A `GeneralizedReedSolomonCode`.
        metric: "hamming", "lee", "euclidean", "inf", or an exponent p > 0. Outside the Hamming
            metric a word may hold real numbers.
        radius: The default is one that interpolation reaches with little work, and in the
            Hamming metric at least half the minimum distance. `decoding_radius` gives it.
        algorithm, effort, max_work, max_nodes, max_memory: As for `lpdec.Code.decode`.
    """

    _decoder_type = {"list-decoder", "always-succeed", "hard-decision"}

    def __init__(
        self,
        code: Any,
        metric: Metric = "hamming",
        radius: SupportsFloat | None = None,
        *,
        algorithm: str | None = None,
        **limits: Unpack[Limits],
    ) -> None:
        check_names("LpDecoder", limits, Limits)
        self._lpdec, name = Code.from_sage(code), metric_name(metric).strip().lower()
        if radius is None:
            radius = _default_radius(self._lpdec, name)
        self._options: dict[str, Any] = {"metric": name, "algorithm": algorithm, **limits}
        self._options["radius"] = _checks.real("radius", radius)
        # An empty batch checks the options.
        self._lpdec.decode_batch([], **self._options)
        if name == "hamming":
            self._options["radius"] = math.floor(self._options["radius"])
        else:
            self._decoder_type = self._decoder_type - {"hard-decision"} | {"soft-decision"}
        super().__init__(code, code.ambient_space(), "EvaluationPolynomial")

    def _decode(self, word: object) -> Outcome:
        try:
            outcome = self._lpdec.decode(word, **self._options)
        except OutOfReach as refusal:
            error = _OutOfReach(*refusal.args)
            error.radius = refusal.radius
            raise error from None
        if not outcome.complete:
            raise _decoders.DecodingError(f"the list is not proven complete: {outcome}")
        return outcome

    def decode_to_code(self, word: object) -> list[Any]:
        """Return the codewords within the radius of `word`.

        Raises:
            lpdec.OutOfReach: If the radius is past the limits. It is a `DecodingError` too.
        """
        field = self.code().base_field()
        return [_vector(field, row) for row in self._decode(word).codewords.tolist()]

    def decode_to_message(self, word: object) -> list[Any]:
        """Return the polynomials of the codewords within the radius of `word`."""
        return list(map(self.message_space(), self._decode(word).messages.tolist()))

    def decoding_radius(self) -> float:
        """Return the radius, which in the Hamming metric is an integer."""
        radius: float = self._options["radius"]
        return radius

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LpDecoder):
            return False
        return self._lpdec == other._lpdec and self._options == other._options

    def __hash__(self) -> int:
        return hash((self._lpdec, self._options["metric"], self._options["radius"]))

    def __reduce__(self) -> tuple[object, ...]:
        return partial(type(self), **self._options), (self.code(),)

    def _repr_(self) -> str:
        return f"{self._description()} for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._description()} for }}{self.code()._latex_()}"

    def _description(self) -> str:
        metric, radius = self._options["metric"], self._options["radius"]
        return f"lpdec list decoder (metric {metric}, radius {radius:g})"


_GRS._registered_decoders["lpdec"] = LpDecoder
