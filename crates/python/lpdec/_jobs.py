"""The inputs of one call, as the native module takes them."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from . import _checks, _options
from ._arrays import Values
from ._soft import Kind, Rows


class Job(NamedTuple):
    """Inputs, with their bytes and the figures that their entries have."""

    inputs: dict[str, object]
    size: int
    figures: tuple[str, ...]
    words: int | None = None
    """How many there are, in a batch."""
    keeps: bool = False
    """Whether the batch goes on after a word that fails."""
    failures: Mapping[int, Exception] = MappingProxyType({})
    """The exception of each word that could not be read."""


def word_job(values: Values, options: Mapping[str, Any]) -> Job:
    """Return the job of decoding received words."""
    sigmas = _options.sigmas_of(options, values.shape)
    # With a deviation for each symbol, the channel's own plays no part.
    size = _options.target_of(options if sigmas is None else {**options, "sigma": 1.0})
    inputs: dict[str, object] = {
        "kind": "words",
        "words": values.native(),
        "size": size,
        "sigmas": sigmas,
    }
    if sigmas is not None:
        return Job(inputs, values.size() + sigmas.nbytes, ("log_likelihoods",))
    return Job(
        inputs, values.size(), ("distances", *["log_likelihoods"] * (size["channel"] is not None))
    )


def soft_kind(tolerance: object, log: object) -> tuple[Kind, float | None]:
    """Return what the values of soft input are, and the tolerance of weights."""
    bound = None if tolerance is None else _checks.real("tolerance", tolerance)
    _checks.exclusive(tolerance=bound, log=_checks.flag("log", log) or None)
    if bound is not None and not 0 < bound < math.inf:
        raise ValueError(f"the tolerance is {bound}, but it must be finite and above 0")
    return "weights" if bound is not None else "logarithms" if log else "likelihoods", bound


def soft_job(rows: Rows, kind: Kind, bound: float | None) -> Job:
    """Return the job of decoding soft input, to a `bound` that is a tolerance or the misses."""
    figure = {"weights": "correlations", "sets": "misses"}.get(kind, "log_likelihoods")
    return Job({"kind": kind, "rows": tuple(rows), "bound": bound}, 4 * rows.size(), (figure,))
