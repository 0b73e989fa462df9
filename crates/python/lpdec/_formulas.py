"""The paper's formulas."""

from typing import SupportsFloat

from . import _checks, _native
from ._field import Modulus, field_of
from ._options import Metric, metric_name


def rates(
    *,
    q: Modulus,
    metric: Metric = "euclidean",
    delta: SupportsFloat | None = None,
    width: SupportsFloat | None = None,
    discrete: bool = False,
    average_case: bool = False,
) -> dict[str, float | None]:
    """Return the largest adjusted rates (k - 1)/n that decode: one row of `lpdec rates`.

    A rate is `None` where its formula does not apply.

    Args:
        q: The modulus, as `Code` takes it.
        metric: "euclidean", "lee" or an exponent p; with a delta also "hamming" or "inf".
        delta: A relative radius.
        width: In its place, the width of the channel with the metric's exponent.
        discrete: That channel's noise is on the integers.
        average_case: Add the rates under the channel whose noise concentrates at the delta.
    """
    field, name = field_of(q).native, metric_name(metric)
    discrete = _checks.flag("discrete", discrete)
    average_case = _checks.flag("average_case", average_case)
    _checks.exclusive(delta=delta, width=width)
    if delta is not None:
        _checks.absent("needs a width", discrete=discrete)
        return _native.radius_rates(field, name, _checks.real("delta", delta), average_case)
    if width is None:
        raise ValueError("the rates need a delta or a width")
    _checks.absent("needs a delta", average_case=average_case)
    return _native.width_rates(field, name, _checks.real("width", width), discrete)


def lattice_sum(
    *, q: Modulus, scale: SupportsFloat, metric: Metric = "euclidean"
) -> dict[str, float | None]:
    """Return the sum of f_s over the lattice L_q, with the other figures of `lpdec lattice`.

    Args:
        q: The modulus, as `Code` takes it.
        scale: The s of f_s(x) = exp(-(c_p * |x| / s)^p).
        metric: "euclidean", "lee", or an exponent p from 0.05 to 2.
    """
    field = field_of(q).native
    return _native.lattice_sum(field, metric_name(metric), _checks.real("scale", scale))
