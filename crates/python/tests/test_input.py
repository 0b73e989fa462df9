"""Every form of number is read exactly, and bad input is refused with its cause."""

import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import lpdec
from lpdec import Code

CODE = Code(17, 8, 2)
WORD = [7, 9, 11, 13, 15, 0, 2, 4]
PRIMES = [17, 2**61 - 1, 2**63 + 29, 2**64 - 59, 2**89 - 1, 2**255 - 19, 2**521 - 1]


def symbols(q, values):
    """What `values` are read as: a code with k = n holds every word."""
    return Code(q, len(values), len(values)).decode(values).codeword.tolist()


@pytest.mark.parametrize("q", PRIMES)
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("kind", ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"])
def test_integer_arrays(q, order, kind):
    limits = np.iinfo(kind)
    for values in ([limits.min, limits.max, 1], [0, limits.max - 1, 5]):
        array = np.array(values, order + kind)
        assert symbols(q, array) == [value % q for value in values]
        assert Code(q, 3, 3, systematic=True).encode(array).tolist() == symbols(q, values)


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f4", "f8", ">f8", np.longdouble, object])
def test_float_arrays(dtype):
    word = np.array([7.25, 9, 10.5, 13, np.nan, -0.75, 19, 4], dtype)
    outcome = CODE.decode(word, metric="lee")
    assert outcome.message.tolist() == [5, 2]
    assert (outcome.distances.tolist(), outcome.redundancy) == ([1.5], 5)


@pytest.mark.parametrize("dtype", ["i8", ">u2", "f8", object])
def test_layouts(dtype):
    messages = np.arange(12).reshape(6, 2)
    words = CODE.encode(messages).astype(dtype)
    layouts = [np.asfortranarray(words), words[::-1, ::-1].copy()[::-1, ::-1], list(words)]
    layouts += [np.repeat(words, 3, axis=1)[:, ::3], words.tolist(), words.view(np.matrix)]
    if dtype is not object:
        layouts.append(np.frombuffer(b"?" + words.tobytes(), dtype, offset=1).reshape(6, 8))
    for layout in layouts:
        assert CODE.decode_batch(layout).best_messages.tolist() == messages.tolist()
        assert CODE.unencode(layout).tolist() == messages.tolist()


@pytest.mark.parametrize("q", PRIMES[1:])
def test_large_values_stay_exact_beside_floats(q):
    big = q - 12345
    word = [big, 0.25, Fraction(4 * big + 1, 4), Decimal(f"-{big}.25"), -big, np.uint64(2**64 - 1)]
    assert symbols(q, word) == [big, 0, big, 12345, 12345, (2**64 - 1) % q]
    assert Code(q, 6, 6).decode(word, metric="lee").distances.tolist() == [0.75]
    assert symbols(q, [Decimal("1e100000"), 2.0**80]) == [pow(10, 100000, q), 2**80 % q]
    assert Code(q, 2, 2, systematic=True).encode([big, -3.0]).tolist() == [big, q - 3]


def test_erasures():
    mask = [True, False] * 4
    masked = np.ma.array(np.where(mask, 1, WORD), mask=mask)
    words = [masked, masked.astype(float), masked.astype(object), list(masked)]
    for mark in (None, float("nan"), np.float32("nan"), Decimal("NaN")):
        words.append([mark if erased else x for erased, x in zip(mask, WORD, strict=True)])
    for outcome in [*map(CODE.decode, words), *CODE.decode_batch(words)]:
        assert (outcome.codeword.tolist(), outcome.redundancy) == (WORD, 2)
        assert outcome.distances.tolist() == [0]


def test_short_and_empty_input():
    assert CODE.encode([5]).tolist() == [5] * 8
    assert Code("bn254", 4, 3).encode([[5], [6]]).tolist() == [[5] * 4, [6] * 4]
    assert CODE.encode(np.zeros((0, 2), int)).shape == (0, 8)
    assert CODE.decode_batch([]).best_messages.shape == (0, 2)
    assert lpdec.transmit(np.zeros((0, 8)), q=17, radius=1).shape == (0, 8)
    assert symbols(2, np.array([True, False])) == [1, 0]


VALUES = [
    (lambda: Code(15, 4, 2), "15"),
    (lambda: Code(-17, 4, 2), "q is -17"),
    (lambda: Code(10**5000, 4, 2), "576 bits"),
    (lambda: Code("bn255", 4, 2), "bn255"),
    (lambda: Code(17, 18, 2), "18"),
    (lambda: Code(17, 8, 0), "k is 0"),
    (lambda: Code(17, 2**70, 2), f"n is {2**70}"),
    (lambda: Code(17, k=1, points=range(10**30)), "n is at most"),
    (lambda: Code(17, 4, 2, points=[1, 2, 3]), "n is 4, but there are 3 points"),
    (lambda: Code(17, k=2, points=[1, 2, 18]), "points[0] and points[2] are both 1"),
    (lambda: Code(17, 3, 2, twists=[1, 17, 1]), "twists[1] is 0"),
    (lambda: Code(17, 17, 2, twists="points"), "points[16] is 0"),
    (lambda: Code(17, 3, 2, twists=[1, 2]), "twists"),
    (lambda: Code(17, 8, 2, twists="point"), "unknown twists 'point'"),
    (lambda: Code(17, 8, 2, coset=0), "coset=0 needs points='roots'"),
    (lambda: Code(17, 8, 2, first_root=0), "first_root=0 needs a generator"),
    (lambda: Code(17, 8, 2, generator=3, twists="points"), "does not go with a generator"),
    (lambda: Code(17, 8, 2, generator=16), "order 2"),
    (lambda: CODE.encode([1, 2, 3]), "3 symbols, but k = 2"),
    (lambda: Code(17, 8, 2, generator=3).encode([1]), "1 symbols, but k = 2"),
    (lambda: CODE.encode([1, 2.5]), "message[1] has the fractional part 0.5"),
    (lambda: CODE.encode([None, 1]), "message[0] is missing"),
    (lambda: CODE.encode([1e20, 1]), "may have lost digits"),
    (lambda: CODE.unencode([WORD, [1] + WORD[1:]]), "word 1: "),
    (lambda: CODE.decode(WORD[1:]), "7 values, but n = 8"),
    (lambda: CODE.decode([WORD]), "decode_batch"),
    (lambda: CODE.decode([np.inf] + WORD[1:]), "word[0] is inf"),
    (lambda: CODE.decode([Decimal("-inf")] + WORD[1:]), "word[0] is -inf"),
    (lambda: CODE.decode([0.5] + WORD[1:], metric="hamming"), "position 0: the Hamming metric"),
    (lambda: CODE.decode(WORD, metric="manhattan"), "manhattan"),
    (lambda: CODE.decode(WORD, algorithm="fast"), "fast"),
    (lambda: CODE.decode(WORD, radius=-1), "-1"),
    (lambda: CODE.decode(WORD, radius=10**400), "too large"),
    (lambda: CODE.decode(WORD, delta=float("nan")), "NaN"),
    (lambda: CODE.decode(WORD, radius=1, delta=1), "radius=1.0 and delta=1.0"),
    (lambda: CODE.decode(WORD, sigma=1), "sigma=1.0 needs a channel"),
    (lambda: CODE.decode(WORD, discrete=True), "needs a channel"),
    (lambda: CODE.decode(WORD, channel="gaussian"), "needs a width or a sigma"),
    (lambda: CODE.decode(WORD, channel="gaussian", sigma=1, metric="lee"), "metric='lee'"),
    (lambda: CODE.decode(WORD, outliers=-1), "outliers is -1"),
    (lambda: CODE.decode(WORD, max_memory=0), "max_memory is 0"),
    (lambda: CODE.decode_batch(WORD), "shape (8,)"),
    (lambda: CODE.decode_batch([WORD, WORD[1:]]), "words[1] has 7 values"),
    (lambda: CODE.decode_batch(np.zeros((2, 2, 8))), "(2, 2, 8)"),
    (lambda: CODE.decode_batch([WORD, [0.5] * 8], metric="hamming"), "word 1: position 0"),
    (lambda: CODE.decode_batch([], radius=-1), "-1"),
    (lambda: CODE.decode_soft(np.ones((8, 16))), "rows[0] has 16 values, but q = 17"),
    (lambda: CODE.decode_soft(np.ones((7, 17))), "7 rows"),
    (lambda: CODE.decode_soft([{1: -1}] * 8), "position 0"),
    (lambda: CODE.decode_soft(np.full((8, 17), np.nan)), "NaN"),
    (lambda: CODE.decode_soft([{1: 1, 18: 1}] * 8), "position 0"),
    (lambda: CODE.decode_soft([{1: 1}] * 8, tolerance=0), "tolerance"),
    (lambda: CODE.decode_soft([{1: 1}] * 8, tolerance=0.1, algorithm="lattice"), "no soft input"),
    (lambda: lpdec.transmit(WORD, q=17), "needs a size"),
    (lambda: lpdec.transmit(WORD, q=17, radius=1, seed=-1), "seed is -1"),
    (lambda: lpdec.transmit(WORD, q=17, metric="hamming", radius=9), "9"),
    (lambda: lpdec.rates(q=17), "a delta or a width"),
    (lambda: lpdec.lattice_sum(q=17, metric="hamming", scale=1), "hamming"),
]

TYPES = [
    (lambda: Code(17.0, 8, 2), "q is 17.0"),
    (lambda: Code(17, 8), "k is required"),
    (lambda: Code(17, k=2), "n is required"),
    (lambda: Code(17, 8, 2, systematic="no"), "systematic is 'no'"),
    (lambda: Code(17, k=2, points={1, 2, 3}), "points is {1, 2, 3}"),
    (lambda: Code.from_sage(CODE), "GeneralizedReedSolomonCode"),
    (lambda: CODE.decode("7 9 11 13"), "'7 9 11 13'"),
    (lambda: CODE.decode(7), "word is 7"),
    (lambda: CODE.decode(WORD[:7] + ["4"]), "word[7] is '4'"),
    (lambda: CODE.decode(WORD[:7] + [4j]), "word[7] is 4j"),
    (lambda: CODE.decode(WORD[:7] + [[4]]), "word[7] is [4]"),
    (lambda: CODE.decode(np.array(WORD, complex)), "complex128"),
    (lambda: CODE.decode(np.array(WORD, "m8[s]")), "timedelta64"),
    (lambda: CODE.decode(WORD, radius="3"), "radius is '3'"),
    (lambda: CODE.decode(WORD, outliers=1.5), "outliers is 1.5"),
    (lambda: CODE.decode(WORD, raduis=3), "no keyword 'raduis'"),
    (lambda: CODE.decode(WORD, progress=True), "progress is True"),
    (lambda: CODE.decode_soft(WORD), "rows[0] is 7"),
    (lambda: CODE.plan(channel="gaussian"), "no keyword 'channel'"),
]


@pytest.mark.parametrize(
    ("kind", "call", "words"),
    [(ValueError, *case) for case in VALUES] + [(TypeError, *case) for case in TYPES],
)
def test_refusals(kind, call, words):
    with pytest.raises(kind, match=re.escape(words)):
        call()
