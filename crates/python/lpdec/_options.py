"""The keywords of a decode: their types, and which of them go together."""

from collections.abc import Callable, Mapping
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks
from ._weights import tabulate

Metric: TypeAlias = str | SupportsFloat


class Limits(TypedDict, total=False):
    """What a decode may cost."""

    effort: SupportsFloat | None
    max_work: SupportsFloat | None
    max_nodes: SupportsFloat | None
    max_memory: SupportsFloat | None


class PlanOptions(Limits, total=False):
    """The keywords of `Code.plan`."""

    metric: Metric | None
    radius: SupportsFloat | None
    delta: SupportsFloat | None
    outliers: SupportsIndex
    weights: str | Callable[[float], SupportsFloat] | None
    scale: SupportsFloat | None


class SoftOptions(Limits, total=False):
    """The keywords of a decode of soft input."""

    algorithm: str | None
    best_effort: bool


class DecodeOptions(PlanOptions, total=False):
    """The keywords of `Code.decode` and `Code.decode_batch`."""

    algorithm: str | None
    best_effort: bool
    channel: Metric | None
    width: SupportsFloat | None
    sigma: SupportsFloat | ArrayLike | None
    discrete: bool
    alpha: SupportsFloat | None


_CHANNELS = {"gaussian": 2.0, "normal": 2.0, "awgn": 2.0, "laplace": 1.0, "laplacian": 1.0}
_EXPONENTS = {"euclidean": 2.0, "lee": 1.0}
_MOST = 2**63 - 1


def check_names(function: str, options: Mapping[str, object], known: type) -> None:
    """Refuse a keyword that the dictionary type `known` lacks."""
    for name in options:
        if name not in known.__annotations__:
            choices = ", ".join(sorted(known.__annotations__))
            raise TypeError(f"{function}() has no keyword {name!r}; it takes {choices}")


def _optional(options: Mapping[str, Any], name: str, check: Callable[[str, Any], Any]) -> Any:
    return None if options.get(name) is None else check(name, options[name])


def metric_name(metric: object) -> str:
    """Return a metric's name or exponent as the native module parses it."""
    if metric is None:
        return "euclidean"
    return metric if isinstance(metric, str) else repr(_checks.real("metric", metric))


def _exponent(text: str, names: Mapping[str, float]) -> float | None:
    text = text.strip().lower()
    try:
        return names[text] if text in names else float(text.removeprefix("l"))
    except ValueError:
        return None


def _channel(name: str, channel: object) -> float:
    if not isinstance(channel, str):
        return _checks.real(name, channel)
    if (p := _exponent(channel, _CHANNELS)) is None:
        raise ValueError(f"unknown channel {channel!r}: use 'gaussian', 'laplace', or a number p")
    return p


def _bytes(name: str, value: object) -> int:
    if not (count := _checks.real(name, value)) >= 1:
        raise ValueError(f"{name} is {_checks.shown(value)}, but must be at least 1 byte")
    return int(min(count, _MOST))


def size_of(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the radius, the delta or the channel, as the native module takes it."""
    names = ("radius", "delta", "width", "sigma")
    size = {name: _optional(options, name, _checks.real) for name in names}
    size["discrete"] = _checks.flag("discrete", options.get("discrete", False))
    size["channel"] = p = _optional(options, "channel", _channel)
    channel, metric = options.get("channel"), options.get("metric")
    _checks.exclusive(radius=size["radius"], delta=size["delta"], channel=channel)
    _checks.exclusive(width=size["width"], sigma=size["sigma"])
    if p is None:
        _checks.absent("needs a channel", width=size["width"], sigma=size["sigma"])
    elif size["width"] is None and size["sigma"] is None:
        raise ValueError(f"channel={channel!r} needs a width or a sigma")
    elif metric is not None and _exponent(metric_name(metric), _EXPONENTS) != p:
        raise ValueError(f"metric={metric!r} does not go with a channel whose exponent is {p}")
    return size


def target_of(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the size that a decode looks within."""
    size = size_of(options)
    if size["channel"] is None:
        _checks.absent("needs a channel", discrete=size["discrete"])
    return size


def sigmas_of(options: Mapping[str, Any], shape: tuple[int, ...]) -> NDArray[np.float64] | None:
    """Return the deviation of each symbol of words of this `shape`, if `sigma` is not one number."""
    sigma = options.get("sigma")
    if (
        isinstance(sigma, str | bytes)
        or not hasattr(sigma, "__len__")
        or not getattr(sigma, "ndim", 1)
    ):
        return None
    try:
        sigmas = np.ma.filled(np.ma.asarray(sigma, dtype=np.float64), np.nan)
    except (TypeError, ValueError):
        raise _checks.wrong_type("sigma", sigma, "a real number, or an array of them") from None
    if sigmas.shape not in (shape, shape[-1:]):
        allowed = " or ".join(map(str, {shape[-1:]: 0, shape: 0}))
        raise ValueError(f"sigma has the shape {sigmas.shape}, but must be one number or {allowed}")
    return np.ascontiguousarray(sigmas).ravel()


def keeps(errors: object) -> bool:
    """Return whether a batch goes on after a word that fails."""
    if _checks.text("errors", errors) not in ("raise", "keep"):
        raise ValueError(f"errors is {errors!r}, but must be 'raise' or 'keep'")
    return errors == "keep"


def settings_of(options: Mapping[str, Any], q: int) -> dict[str, Any]:
    """Return what a native decoder mod `q` is built from."""
    weights = options.get("weights")
    numbers = ("scale", "alpha", "effort", "max_work", "max_nodes")
    return {
        "metric": metric_name(options.get("metric")),
        "outliers": _checks.bounded("outliers", options.get("outliers", 0), 0, 2**31),
        "algorithm": _optional(options, "algorithm", _checks.text),
        "weights": None if callable(weights) else _optional(options, "weights", _checks.text),
        "table": tabulate(weights, q) if callable(weights) else None,
        **{name: _optional(options, name, _checks.real) for name in numbers},
        "max_memory": _optional(options, "max_memory", _bytes),
        "best_effort": _checks.flag("best_effort", options.get("best_effort", False)),
    }
