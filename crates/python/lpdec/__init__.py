"""Certified list decoding of Reed-Solomon codes in the Lee, Euclidean and other metrics.

>>> import lpdec
>>> code = lpdec.Code(17, 8, 2, twists="points")
>>> outcome = code.decode([7.4, 0.1, 16.8, 1.3, 6.2, -0.6, None, 15.4])
>>> outcome.message.tolist(), outcome.complete
([5, 2], True)

`Code` encodes and decodes, `transmit` adds noise, and `rates` and `lattice_sum` evaluate the
paper's formulas. `lpdec.sage` has a decoder for SageMath.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._errors import OutOfReach
from ._native import VERSION as _VERSION

__version__ = _VERSION
__all__ = ["Code", "OutOfReach", "Outcome", "Outcomes", "Plan", "lattice_sum", "rates", "transmit"]

# These load on first use, so that the command starts without NumPy.
_HOMES = {
    "Code": "._code",
    "Outcome": "._outcome",
    "Outcomes": "._outcome",
    "Plan": "._plan",
    "lattice_sum": "._formulas",
    "rates": "._formulas",
    "transmit": "._noise",
}

if _TYPE_CHECKING:
    from ._code import Code
    from ._formulas import lattice_sum, rates
    from ._noise import transmit
    from ._outcome import Outcome, Outcomes
    from ._plan import Plan
else:

    def __getattr__(name: str) -> object:
        if name == "sage":
            return _import_module(".sage", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module 'lpdec' has no attribute {name!r}")
        return globals().setdefault(name, getattr(_import_module(_HOMES[name], __name__), name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
