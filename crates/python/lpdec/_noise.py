"""Adding seeded noise to words."""

import math
import secrets
from fractions import Fraction
from typing import SupportsFloat, SupportsIndex

import numpy as np

from . import _checks, _memory
from ._arrays import read_values
from ._field import Array, Field, Modulus, field_of
from ._options import Metric, metric_name, size_of

# Below this a float64 holds a value mod q to within 2^-34.
_FLOAT_MODULUS = 2**20


def _join(field: Field, symbols: Array, offsets: Array) -> Array:
    """Return the sums in [0, q), in the plainest type that holds them."""
    if not offsets.any():
        return symbols
    if field.q < _FLOAT_MODULUS:
        # Just below 0, the first remainder rounds to q.
        sums: Array = (symbols + offsets) % field.q % field.q
        return sums

    def exact(symbol: int, offset: float) -> int | Fraction | None:
        if math.isnan(offset):
            return None
        return (symbol + Fraction(offset)) % field.q if offset else symbol

    return np.array(list(map(exact, symbols.tolist(), offsets.tolist())), dtype=object)


def transmit(
    word: object,
    /,
    *,
    q: Modulus,
    channel: Metric | None = None,
    width: SupportsFloat | None = None,
    sigma: SupportsFloat | None = None,
    metric: Metric | None = None,
    radius: SupportsFloat | None = None,
    delta: SupportsFloat | None = None,
    discrete: bool = False,
    seed: SupportsIndex | None = None,
) -> Array:
    """Add random noise mod q to a word, or to each row of a matrix. An erasure stays one.

    Args:
        q: The modulus, as `Code` takes it.
        channel: "gaussian", "laplace", or an exponent p from 0.05 to 2.
        width, sigma: The channel's width r, or its standard deviation.
        metric: In place of a channel, the metric of an error of a given length.
        radius, delta: That length, absolute or relative.
        discrete: Add only integers.
        seed: The same seed gives the noise of `lpdec transmit --seed`. The default is random.

    Returns:
        An array of the same shape. It holds integers if every value is one. If not, it is of
        `float64` for q < 2^20, and else of exact `Fraction`s, with `None` for an erasure.
    """
    options = {"channel": channel, "width": width, "sigma": sigma, "metric": metric}
    size = size_of({**options, "radius": radius, "delta": delta, "discrete": discrete})
    if channel is None and radius is None and delta is None:
        raise ValueError("the noise needs a size: give a channel, a radius or a delta")
    key = secrets.randbits(64) if seed is None else _checks.bounded("seed", seed, 0, 2**64 - 1)
    field = field_of(q)
    values = read_values(field, "word", word)
    if 0 in values.shape:
        return field.unpack(field.pack([])).reshape(values.shape)
    # The native module copies the words, makes the noisy ones, and works on one at a time.
    count = 16 * (field.width + 1) * (math.prod(values.shape) + 8 * values.shape[-1])
    with _memory.claim(count, "the noise"):
        received = field.native.transmit(values.native(), metric_name(metric), size, key)
    return _join(field, field.unpack(received["symbols"]), received["reals"]).reshape(values.shape)
