"""The package's one exception. The native module raises it."""


class OutOfReach(Exception):
    """The input is sound, but asks for more than the code or the limits allow.

    Attributes:
        radius: A radius that does work on this word, if one was refused and another works.
        tolerance: The same for the tolerance of soft decoding.
        word: The index of the word, in a batch.
    """

    __module__ = "lpdec"

    radius: float | None = None
    tolerance: float | None = None
    word: int | None = None
