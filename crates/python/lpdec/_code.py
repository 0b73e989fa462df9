"""The code, with its encoder and decoders."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, SupportsIndex

import numpy as np

from . import _checks, _galois, _memory, _native, _options
from ._arrays import read_symbols, read_values, read_words
from ._field import Array, Limbs, Modulus, field_of
from ._jobs import Job, soft_job, soft_kind, word_job
from ._options import DecodeOptions, PlanOptions, SoftOptions
from ._outcome import Outcome, Outcomes, Reader
from ._plan import Plan
from ._progress import Progress, watch
from ._recipe import keywords_of, recipe_of
from ._soft import read_batch, read_rows

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A decoder holds its reduced lattices and tables, which repeated calls should not make again.
_KEPT_DECODERS = 8

# The bytes of a code's tables for each limb of its points, and more for each bit of its length.
_TABLE_BYTES = (400, 40)

# The bytes of a word that failed, with its exception.
_FAILURE_BYTES = 2048


def _decoder(code: _native.Code, process: int, /, **settings: object) -> _native.Decoder:
    """Build a decoder. `process` keeps a child from one whose locks were held at the fork."""
    return code.decoder(settings)


class Code:
    """A generalized Reed-Solomon code of length n and dimension k over the prime field F_q.

    Symbol i of the codeword of a polynomial m is twists[i] * m(points[i]). A message is the k
    coefficients of m, constant term first, unless the code is systematic. A code is immutable,
    hashable and picklable, and threads may share it.

    Args:
        q: A prime of up to 576 bits, an expression such as "2^255-19", or a name such as "bn254".
        n: The length. Listed points imply it.
        k: The dimension.
        points: A sequence, or "roots" for the n-th roots of unity. The default is 1, ..., n.
        twists: A sequence, "random", "random:SEED", "points" or "roth-siegel". The default is all 1.
        systematic: A message is the first k symbols of its codeword.
        generator: An element A, for the systematic code of PDF417 and galois: a word is a
            polynomial, highest degree first, with the roots A^C, ..., A^(C+n-k-1).
        first_root: That exponent C. The default is 1.
        root: With points="roots", the points are its powers.
        coset: With points="roots", the points are multiplied by it.
        bit_reversed: With points="roots", the exponents go in bit-reversed order.
    """

    def __init__(
        self,
        q: Modulus,
        n: SupportsIndex | None = None,
        k: SupportsIndex | None = None,
        *,
        points: object = None,
        twists: object = None,
        systematic: bool = False,
        generator: SupportsIndex | None = None,
        first_root: SupportsIndex | None = None,
        root: SupportsIndex | None = None,
        coset: SupportsIndex | None = None,
        bit_reversed: bool = False,
    ) -> None:
        keywords = {"points": points, "twists": twists, "systematic": systematic}
        keywords |= {"generator": generator, "first_root": first_root}
        keywords |= {"root": root, "coset": coset, "bit_reversed": bit_reversed}
        self._field = field_of(q)
        recipe = recipe_of(self._field, n, k, keywords)
        self._n: int = recipe["n"]
        each = _TABLE_BYTES[0] + _TABLE_BYTES[1] * self._n.bit_length()
        self._table_bytes = self._n * self._field.width * each
        with self._claim(0, "the code"):
            self._native = _native.Code(self._field.native, recipe)
        self._k: int = recipe["k"]
        self._systematic: bool = recipe["systematic"]
        self._keywords = keywords_of(self._field, recipe)
        self._quotient: _galois.Quotient | None = None
        self._decoders = lru_cache(_KEPT_DECODERS)(partial(_decoder, self._native))

    @classmethod
    def from_sage(cls, code: Any, /) -> Code:
        """Return SageMath's `GeneralizedReedSolomonCode`, with the messages of its `encode`."""
        if not hasattr(code, "column_multipliers"):
            raise _checks.wrong_type("the code", code, "a SageMath GeneralizedReedSolomonCode")
        field = code.base_field()
        if not field.is_prime_field():
            raise ValueError(f"the code is over a {field}, but lpdec needs a prime field")
        twists = code.column_multipliers() if code.is_generalized() else None
        return cls(
            field.order(), k=code.dimension(), points=code.evaluation_points(), twists=twists
        )

    @classmethod
    def from_galois(cls, code: Any, /, *, n: SupportsIndex | None = None) -> Code:
        """Return a `galois.ReedSolomon` code, with its messages. A smaller `n` shortens it."""
        arguments, quotient = _galois.describe(code, n)
        result = cls(**arguments)
        result._quotient = quotient
        return result

    @property
    def q(self) -> int:
        """The modulus."""
        return self._field.q

    @property
    def n(self) -> int:
        """The length."""
        return self._n

    @property
    def k(self) -> int:
        """The dimension."""
        return self._k

    @property
    def points(self) -> Array:
        """The n points."""
        with self._claim(0, "the points"):
            return self._field.unpack(self._native.points())

    @property
    def twists(self) -> Array:
        """The n twists."""
        with self._claim(0, "the twists"):
            return self._field.unpack(self._native.twists())

    @property
    def systematic(self) -> bool:
        """Whether a message is the first k symbols of its codeword."""
        return self._systematic and self._quotient is None

    def _claim(self, symbols: int, subject: str) -> AbstractContextManager[None]:
        """Claim the memory of the code's tables, and of so many `symbols` more."""
        return _memory.claim(self._table_bytes + 8 * self._field.width * symbols, subject)

    def _rows(self, limbs: Limbs, length: int) -> Array:
        return self._field.unpack(limbs).reshape(-1, length)

    def encode(self, message: object, /) -> Array:
        """Return the codeword of a message, or of each row of an (N, k) array.

        A polynomial may leave out its highest coefficients. Other messages have all k symbols.
        """
        shape, limbs = read_symbols(self._field, "message", message)
        missing, width = self.k - shape[-1], self._field.width
        if missing < 0 or (missing and self._systematic):
            raise ValueError(f"the message has {shape[-1]} symbols, but k = {self.k}")
        if missing:
            rows = limbs.reshape(shape[0] if len(shape) == 2 else 1, shape[-1] * width)
            limbs = np.pad(rows, ((0, 0), (0, missing * width))).ravel()
        if self._quotient is None:
            with self._claim(3 * self.n * (shape[0] if len(shape) == 2 else 1), "encoding"):
                codewords = self._rows(self._native.encode(limbs), self.n)
        else:
            codewords = self._quotient.codewords(self._rows(self._field.reduce(limbs), self.k))
        return codewords.reshape(*shape[:-1], self.n)

    def unencode(self, codeword: object, /) -> Array:
        """Return the message of a codeword, or of each row of an (N, n) array.

        Raises:
            ValueError: If a word is not in the code.
        """
        shape, limbs = read_symbols(self._field, "codeword", codeword)
        if shape[-1] != self.n:
            raise ValueError(f"the codeword has {shape[-1]} symbols, but n = {self.n}")
        with self._claim(3 * len(limbs) // self._field.width, "unencoding"):
            messages = self._rows(self._native.unencode(limbs), self.k)
        if self._quotient is not None:
            messages = self._quotient.messages(self._rows(self._field.reduce(limbs), self.n))
        return messages.reshape(*shape[:-1], self.k)

    def basis(self) -> Array:
        """Return n rows that generate the lattice of integer vectors that are codewords mod q."""
        with self._claim(self.n**2, "the basis"):
            return self._rows(self._native.basis(), self.n)

    @contextmanager
    def _decoder(
        self, options: Mapping[str, object], size: int = 0
    ) -> Iterator[tuple[_native.Decoder, int | None]]:
        """Give a decoder for input of `size` bytes, and under `ulimit` what each word needs free."""
        settings, fixed = _options.settings_of(options, self.q), self._table_bytes + size
        limit, is_capped = _memory.decoder_limit(settings["max_memory"], fixed)
        with _memory.claim(limit + fixed, "the decode") if is_capped else nullcontext():
            decoder = self._decoders(os.getpid(), **settings | {"max_memory": limit})
            yield decoder, limit + self._table_bytes + _memory.MARGIN if is_capped else None

    def _run(self, job: Job, options: Mapping[str, object], progress: Progress | None) -> Outcomes:
        """Decode the inputs of `job`."""
        hints = options.get("metric") is None and options.get("channel") is None
        with self._decoder(options, job.size) as (decoder, reserve):
            handling = {
                "lone": job.words is None,
                "hints": hints,
                "keeps": job.keeps,
                "reserve": reserve,
            }
            found = watch(progress, job.words, partial(decoder.decode, job.inputs, handling))
        if found.hamming_hint is not None:
            word, errors = found.hamming_hint
            warnings.warn(
                f"{'' if job.words is None else f'word {word}: '}a codeword differs in only {errors} "
                f"of the {self.n} symbols; if only the number of errors matters, try metric='hamming'",
                stacklevel=3,
            )
        items: list[Outcome | Exception | None] = [None] * (1 if job.words is None else job.words)
        if job.keeps:
            with _memory.claim(found.failure_count() * _FAILURE_BYTES, "the exceptions"):
                for index, error in {**dict(found.failures()), **job.failures}.items():
                    items[index] = error
        messages = None if self._quotient is None else self._quotient.messages
        reader = Reader(self._field, self.n, self.k, job.figures, messages)
        return Outcomes(items, self._rows(self._field.pack([]), self.k), (reader, found))

    def decode(
        self, word: object, /, *, progress: Progress | None = None, **options: Unpack[DecodeOptions]
    ) -> Outcome:
        """List the codewords near a word of n real numbers mod q.

        NaN, `None` and masked entries are erasures. Without a radius, a delta or a channel, this
        finds the nearest codeword and its ties. Look at `complete` before trusting the list.

        Keyword Args:
            metric: "euclidean" (the default), "lee", "hamming", "inf", or an exponent p > 0.
            radius: List every codeword within it, bound included.
            delta: The same for the radius delta * g^(1/p), with g symbols that are neither erased
                nor outliers; delta * g for "hamming", and delta for "inf".
            outliers: The distance ignores this many of the worst coordinates.
            channel: Rank by likelihood under "gaussian" or "laplace" noise, or that of an exponent.
            width, sigma: The channel's width r, or its standard deviation. `sigma` may also be n
                numbers, one for each symbol, or for a batch an (N, n) array.
            discrete: The channel's noise is on the integers.
            algorithm: "auto", "gs", "lattice", "syndrome", "information-sets", "roth-siegel" or
                "exhaustive". The default is "auto", and "gs" under weights, scale, alpha, or
                max_work without effort.
            weights: "optimal", "paper", "posterior", "mook-peikert", "wu-kuijper-udaya" or "hard".
                Or a function from an error, the received value less a symbol, to that symbol's weight.
            scale, alpha: The s and the alpha of the paper's weights.
            effort: One limit for all algorithms: about so many seconds a word, from counted work.
            max_work, max_nodes: Its parts: the limits on interpolation and on enumeration.
            max_memory: The limit in bytes. The default is 4 GiB, or half of what a control group
                allows. Under `ulimit` it is at most half of what is left.
            best_effort: A radius out of reach gives an incomplete list, and no exception.
            progress: Called with increments that add up to 1, as a tqdm bar's `update` takes them.
                They follow the step in hand, so one is negative when another step starts.

        Raises:
            OutOfReach: If the radius is past the limits, or more than n - k symbols are missing.
        """
        _options.check_names("decode", options, DecodeOptions)
        values = read_values(self._field, "word", word)
        if len(values.shape) != 1:
            raise ValueError(f"the word has the shape {values.shape}; decode_batch takes matrices")
        if values.shape != (self.n,):
            raise ValueError(f"the word has {values.shape[0]} values, but n = {self.n}")
        return self._run(word_job(values, options), options, progress)[0]

    def decode_batch(
        self,
        words: object,
        /,
        *,
        errors: Literal["raise", "keep"] = "raise",
        progress: Progress | None = None,
        **options: Unpack[DecodeOptions],
    ) -> Outcomes:
        """Decode each row of an (N, n) array on all cores, with the keywords of `decode`.

        `progress` is called with the number of words done since its last call. The first word that
        is refused raises its exception, which gives its index. With `errors="keep"` the other words
        are decoded, and that exception stands in place of its outcome.
        """
        _options.check_names("decode_batch", options, DecodeOptions)
        keeps = _options.keeps(errors)
        values, failures = read_words(self._field, words, self.n, keeps)
        job = word_job(values, options)._replace(
            words=values.shape[0], keeps=keeps, failures=failures
        )
        return self._run(job, options, progress)

    def decode_soft(
        self,
        rows: object,
        /,
        *,
        tolerance: SupportsFloat | None = None,
        log: bool = False,
        progress: Progress | None = None,
        **options: Unpack[SoftOptions],
    ) -> Outcome:
        """Decode n rows, each of q numbers or a dict from symbols to numbers. `None` is all 0.

        With a `tolerance` the numbers are weights, and the list has every codeword whose
        correlation with them is at least sqrt((k - 1)/n) + tolerance. Without one they are
        likelihoods, a row of zeros is an erasure, and `complete` proves the first entry most likely.
        With `log=True` they are the natural logarithms of likelihoods, and may be -inf.

        It also takes algorithm, best_effort, progress and the limits, as `decode` does.
        """
        _options.check_names("decode_soft", options, SoftOptions)
        kind, bound = soft_kind(tolerance, log)
        job = soft_job(read_rows(self._field, self.n, rows, kind), kind, bound)
        return self._run(job, options, progress)[0]

    def decode_soft_batch(
        self,
        words: object,
        /,
        *,
        tolerance: SupportsFloat | None = None,
        log: bool = False,
        errors: Literal["raise", "keep"] = "keep",
        progress: Progress | None = None,
        **options: Unpack[SoftOptions],
    ) -> Outcomes:
        """Decode an (N, n, q) array or a sequence of words on all cores, as `decode_soft` does each.

        A word that is refused has its exception in place of its outcome, and the others are
        decoded. With `errors="raise"` the first such exception is raised.
        """
        _options.check_names("decode_soft_batch", options, SoftOptions)
        (kind, bound), keeps = soft_kind(tolerance, log), _options.keeps(errors)
        rows, failures = read_batch(self._field, self.n, words, kind, keeps)
        job = soft_job(rows, kind, bound)
        job = job._replace(words=len(rows.counts) // self.n, keeps=keeps, failures=failures)
        return self._run(job, options, progress)

    def decode_sets(
        self,
        sets: object,
        /,
        *,
        misses: SupportsIndex | None = None,
        progress: Progress | None = None,
        **options: Unpack[SoftOptions],
    ) -> Outcome:
        """List the codewords whose symbols lie in n sets. An empty set or `None` is an erasure.

        The list has every codeword that misses at most `misses` of the sets, or without that those
        that miss the fewest. It takes the other keywords of `decode_soft`.

        Raises:
            OutOfReach: If the misses are past the limits. Its `radius` is a number that works.
        """
        _options.check_names("decode_sets", options, SoftOptions)
        bound = None if misses is None else _checks.bounded("misses", misses, 0, 2**31)
        job = soft_job(read_rows(self._field, self.n, sets, "sets", "sets"), "sets", bound)
        return self._run(job, options, progress)[0]

    def plan(self, **options: Unpack[PlanOptions]) -> Plan:
        """Say how far the code decodes, and what a radius or a delta would cost.

        It takes metric, radius, delta, outliers, weights, scale and the limits, as `decode` does.
        """
        _options.check_names("plan", options, PlanOptions)
        with self._decoder(options) as (decoder, _):
            return Plan(**decoder.plan(_options.target_of(options)))

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        with self._claim(0, "the points"):
            lists = self._native.points().tobytes(), self._native.twists().tobytes()
        return self.q, self.k, self._systematic, self._quotient, *lists

    def __eq__(self, other: object) -> bool:
        return self._identity == other._identity if isinstance(other, Code) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[object, ...]:
        build = partial(type(self), self.q, self.n, self.k, **self._keywords)  # type: ignore[arg-type]
        return build, (), {"_quotient": self._quotient}

    def __repr__(self) -> str:
        keywords = "".join(
            f", {name}={_checks.shown(value) if isinstance(value, list) else repr(value)}"
            for name, value in self._keywords.items()
        )
        text = f"Code({self.q}, {self.n}, {self.k}{keywords})"
        return text if self._quotient is None else f"<{text}, with galois's unsystematic messages>"
