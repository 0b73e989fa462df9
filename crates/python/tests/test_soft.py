"""Likelihoods in batches, sets, a deviation for each symbol, and weight functions."""

import math

import numpy as np
import pytest

import lpdec

CODE = lpdec.Code(31, 30, 15, twists="random")
RNG = np.random.default_rng(1)
MESSAGES = RNG.integers(31, size=(12, 15))
SIGMAS = RNG.uniform(0.2, 1.3, size=(12, 30))
WORDS = CODE.encode(MESSAGES) + SIGMAS * RNG.normal(size=SIGMAS.shape)
ERRORS = (WORDS[..., None] - np.arange(31) + 15.5) % 31 - 15.5
LOGS = -((ERRORS / SIGMAS[..., None]) ** 2) / 2


def test_a_batch_of_likelihoods_is_its_words():
    outcomes = CODE.decode_soft_batch(LOGS, log=True)
    assert outcomes.complete.all() and np.array_equal(outcomes.best_messages, MESSAGES)
    assert np.array_equal(CODE.decode_soft_batch(np.exp(LOGS)).best_messages, MESSAGES)
    sparse = [dict(enumerate(row)) for row in LOGS[0]]
    assert outcomes[0] == CODE.decode_soft(LOGS[0], log=True) == CODE.decode_soft(sparse, log=True)
    assert outcomes[0] == CODE.decode_soft_batch([sparse], log=True)[0]
    assert len(CODE.decode_soft_batch([])) == 0


def test_a_bad_word_leaves_the_rest_of_the_batch():
    words = np.exp(LOGS[:4])
    words[0, 2, 5], words[1, 0, 0] = np.nan, -1
    outcomes = CODE.decode_soft_batch([*words, words[3, :, :30]])
    causes = ["position 2: the symbol 5 has the likelihood NaN", "likelihood -1.0", "30 values"]
    assert list(outcomes.errors) == [0, 1, 4] and np.array_equal(outcomes[3].message, MESSAGES[3])
    assert all(c in str(e) for c, e in zip(causes, outcomes.errors.values(), strict=True))
    with pytest.raises(ValueError, match="word 0: position 2"):
        CODE.decode_soft_batch(words, errors="raise")
    with pytest.raises(ValueError, match=r"must be \(N, 30, 31\)"):
        CODE.decode_soft_batch(words[0])


def test_sigma_may_be_an_array():
    outcomes = CODE.decode_batch(WORDS, channel="gaussian", sigma=SIGMAS)
    assert outcomes.complete.all() and np.array_equal(outcomes.best_messages, MESSAGES)
    assert outcomes[0] == CODE.decode(WORDS[0], channel="gaussian", sigma=list(SIGMAS[0]))
    assert outcomes[0] == CODE.decode_batch(WORDS[:2], channel="gaussian", sigma=SIGMAS[0])[0]
    scale = -np.log(SIGMAS[0] * math.sqrt(math.tau)).sum()
    assert outcomes[0].log_likelihoods[0] == pytest.approx(
        scale + LOGS[0, range(30), outcomes[0].codeword].sum()
    )
    with pytest.raises(ValueError, match=r"shape \(3,\), but must be one number or \(30,\)"):
        CODE.decode(WORDS[0], channel="gaussian", sigma=[1, 2, 3])
    with pytest.raises(ValueError, match="position 0: sigma is -1"):
        CODE.decode(WORDS[0], channel="gaussian", sigma=[-1] * 30)


def test_sets():
    code, sets = lpdec.Code(101, 5, 2), [{3, 50}, [5, 8], np.array([7, 77]), (0,), None]
    fewest = code.decode_sets(sets)
    assert (fewest.messages.tolist(), fewest.misses.tolist(), fewest.complete) == (
        [[1, 2]],
        [1],
        True,
    )
    assert [len(code.decode_sets(sets, misses=most)) for most in range(3)] == [0, 1, 16]
    with pytest.raises(lpdec.OutOfReach) as refusal:
        code.decode_sets(sets, misses=4, algorithm="information-sets")
    assert refusal.value.radius == 2
    with pytest.raises(TypeError, match=r"sets\[1\] is 5"):
        code.decode_sets([[3], 5, [7], [0], []])


def test_a_weight_function_steers_interpolation():
    code = lpdec.Code(17, 16, 3, twists="random")
    word = code.encode([3, 0, 7]) + np.arange(16) % 2

    def cost(weights):
        outcome = code.decode(word, radius=4, weights=weights)
        assert outcome.complete and outcome.messages.tolist() == [[3, 0, 7]]
        return outcome.constraints

    assert cost(lambda e: math.exp(-e * e / 4)) < cost(lambda e: max(0, 1 - abs(e) / 5))
    with pytest.raises(ValueError, match=r"weights\(-9.0\) is -9.0"):
        cost(lambda e: e)
    with pytest.raises(ZeroDivisionError):
        cost(lambda e: 1 / abs(e))
