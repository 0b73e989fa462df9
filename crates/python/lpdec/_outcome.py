"""What a decode returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple, SupportsIndex, cast, overload

import numpy as np
from numpy.typing import NDArray

from . import _checks, _memory, _native
from ._field import Array, Field


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Outcome:
    """A list of codewords, best first, and what is proven of it. Its `len` is the list's.

    Attributes:
        messages: One row of k symbols for each entry.
        codewords: One row of n symbols for each entry.
        distances: The distance of each from the word; `None` for soft input.
        log_likelihoods: For a channel or rows of likelihoods, and else `None`.
        correlations: For soft input with a tolerance, and else `None`.
        misses: For sets, how many of them each entry misses, and else `None`.
        error_positions: For each entry, the positions from 0 at which the word rounds to another
            symbol. Erasures are not among them. It is `None` for soft input.
        ties: How many entries are as good as the first, itself included.
        complete: Whether it is proven that nothing is missing: within the radius or the tolerance,
            or else as good as the first entry.
        unique: Whether the minimum distance rules out two codewords in such a ball.
        radius: The radius that was asked for, if any. For sets, radii count misses.
        certified_radius: A radius within which every codeword is listed.
        certified_tolerance: A tolerance for which every codeword is listed.
        failure_bound: For a channel and the paper's weights, a bound on the probability that the
            word sent is missing.
        algorithm: The one that gave the proof, or else the best codeword.
        redundancy: n - k, less the erasures and outliers. At 0 nothing was checked.
        constraints, list_bound, work: The size of the largest interpolation, or 0 if none ran.
        log2_chance: If there is a codeword, log2 of a bound on the probability that a word
            unrelated to the code has one as good. Above -10, the best one may be luck.
        advised_effort: For an unproven outcome outside a batch, an `effort` that would do more.
        advised_radius: If there is no codeword, about the radius to which that effort would search.
    """

    messages: Array
    codewords: Array
    distances: NDArray[np.float64] | None
    log_likelihoods: NDArray[np.float64] | None
    correlations: NDArray[np.float64] | None
    error_positions: list[NDArray[np.int64]] | None
    ties: int
    complete: bool
    unique: bool
    radius: float | None
    certified_radius: float | None
    certified_tolerance: float | None
    failure_bound: float | None
    algorithm: str
    redundancy: int
    constraints: int
    list_bound: int
    work: float
    misses: NDArray[np.int64] | None = None
    log2_chance: float | None = None
    advised_effort: float | None = field(default=None, compare=False)
    advised_radius: float | None = field(default=None, compare=False)

    @property
    def message(self) -> Array | None:
        """The best message, or `None` if the list is empty."""
        return self.messages[0] if len(self) else None

    @property
    def codeword(self) -> Array | None:
        """The best codeword, or `None` if the list is empty."""
        return self.codewords[0] if len(self) else None

    def __len__(self) -> int:
        return len(self.messages)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Outcome):
            return NotImplemented
        names = [each.name for each in fields(self) if each.compare]
        return all(_plain(getattr(self, name)) == _plain(getattr(other, name)) for name in names)

    def __repr__(self) -> str:
        parts = [f"{len(self)} codeword{'s' * (len(self) != 1)}"]
        if self.radius is not None:
            parts[0] += f" within radius {self.radius:g}"
        parts.append("complete" if self.complete else "INCOMPLETE")
        if self.message is not None:
            parts.append(f"message {_checks.shown(self.message[:7].tolist())}")
            if self.distances is not None:
                parts[-1] += f" at distance {self.distances[0]:g}"
        return f"<Outcome: {', '.join(parts)}>"


def _plain(value: object) -> object:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray) else value


class Reader(NamedTuple):
    """Turns the native outcomes of one kind of decode into Python's."""

    field: Field
    n: int
    k: int
    figures: tuple[str, ...]
    """Those of distances, log_likelihoods, correlations and misses that this kind has."""
    messages: Callable[[Array], Array] | None
    """The way from codewords to messages, if it is not the native code's."""

    def outcome(self, native: _native.Outcomes, index: int) -> Outcome:
        """Return the outcome at `index`."""
        # Each entry has a small array of its own, which takes many times its bytes.
        with _memory.claim(native.size(index) * (4 + 64 // (self.n + self.k)), "the list"):
            record, claims = native.record(index)
        measures = dict(record.pop("measures"))
        record["codewords"] = self.field.unpack(record["codewords"]).reshape(-1, self.n)
        if self.messages is None:
            record["messages"] = self.field.unpack(record["messages"]).reshape(-1, self.k)
        else:
            record["messages"] = self.messages(record["codewords"])
        for name in ("distances", "log_likelihoods", "correlations"):
            record[name] = measures.get(name, np.zeros(0)) if name in self.figures else None
        if "misses" in self.figures:
            record["misses"] = measures.get("misses", np.zeros(0)).astype(np.int64)
        return Outcome(**record, **claims)


class Outcomes(Sequence[Outcome]):
    """The outcomes of a batch, in the order of its words. Each is made when it is first read.

    Under `errors="keep"`, a word that failed has its exception in place of an outcome.
    """

    def __init__(
        self,
        items: list[Outcome | Exception | None],
        template: Array,
        source: tuple[Reader, _native.Outcomes] | None = None,
    ) -> None:
        """Only the batches of `Code` make these."""
        self._items, self._source = items, source
        # No rows, but the width and the dtype of messages.
        self._template = template

    def __len__(self) -> int:
        return len(self._items)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Outcome: ...
    @overload
    def __getitem__(self, index: slice) -> "Outcomes": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "Outcome | Outcomes":
        if isinstance(index, slice):
            return Outcomes([self[at] for at in range(len(self))[index]], self._template)
        if not -len(self) <= (at := _checks.integer("the index", index)) < len(self):
            raise IndexError(f"the index is {at}, but there are {len(self)} outcomes")
        outcome = self._items[at]
        if outcome is None:
            assert self._source is not None
            reader, native = self._source
            outcome = self._items[at] = reader.outcome(native, at % len(self))
        return cast(Outcome, outcome)

    @property
    def errors(self) -> dict[int, Exception]:
        """The exception of each word that failed, by its index."""
        return {at: item for at, item in enumerate(self._items) if isinstance(item, Exception)}

    @cached_property
    def _summary(self) -> tuple[Array, NDArray[np.bool_], NDArray[np.bool_]]:
        k = self._template.shape[1]
        if self._source is not None and self._source[0].messages is None:
            with _memory.claim(
                len(self) * (8 * k * self._source[0].field.width + 2), "the summary"
            ):
                limbs, found, complete = self._source[1].summary()
            return self._source[0].field.unpack(limbs).reshape(-1, k), found, complete
        messages = np.zeros((len(self), k), self._template.dtype)
        found, complete = np.zeros(len(self), bool), np.zeros(len(self), bool)
        for at, outcome in enumerate(self):
            if isinstance(outcome, Outcome):
                messages[at] = 0 if outcome.message is None else outcome.message
                found[at], complete[at] = len(outcome) > 0, outcome.complete
        return messages, found, complete

    @property
    def best_messages(self) -> "np.ma.MaskedArray[Any, Any]":
        """The best message of each word as an (N, k) array, masked where the list is empty."""
        messages, found, _ = self._summary
        mask = np.repeat(~found[:, None], messages.shape[1], axis=1)
        masked: Any = np.ma.masked_array
        return masked(messages, mask)  # type: ignore[no-any-return]

    @property
    def complete(self) -> NDArray[np.bool_]:
        """Whether the outcome of each word is complete."""
        return self._summary[2]

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Outcomes) else NotImplemented

    def __reduce__(self) -> tuple[type, tuple[list[Outcome], Array]]:
        return Outcomes, (list(self), self._template)

    def __repr__(self) -> str:
        _, found, complete = self._summary
        counts = f"{found.sum()} with a codeword, {complete.sum()} complete"
        counts += f", {len(self.errors)} failed" if self.errors else ""
        return f"<Outcomes of {len(self)} word{'s' * (len(self) != 1)}: {counts}>"
