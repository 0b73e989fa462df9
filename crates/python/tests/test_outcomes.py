"""Outcomes, refusals past the limits, reprs and pickles."""

import itertools
import pickle

import numpy as np
import pytest

import lpdec
from lpdec import Code

CODE = Code(17, 8, 2)
WORD = [7, 9, 11, 13, 15, 0, 2, 4]
FAR = [0, 0, 5, 5, 9, 1, 16, 3]


def copy(value):
    return pickle.loads(pickle.dumps(value))


def test_a_list_is_what_trying_every_message_gives():
    word = np.random.default_rng(1).uniform(0, 17, 8)
    near = {}
    for a, b in itertools.product(range(17), repeat=2):
        errors = (word - a - b * np.arange(1, 9) + 8.5) % 17 - 8.5
        if (distance := np.linalg.norm(errors)) <= 11:
            near[a, b] = distance
    outcome = CODE.decode(word, radius=11)
    assert len(outcome) > 5 and outcome.complete
    assert list(map(tuple, outcome.messages.tolist())) == sorted(near, key=near.get)
    assert outcome.distances == pytest.approx(sorted(near.values()))


def test_a_batch_is_a_sequence():
    outcomes = CODE.decode_batch([WORD, FAR, [3] * 8], metric="hamming", radius=1)
    for each in (outcomes, copy(outcomes), outcomes[:]):
        assert each == outcomes and [len(outcome) for outcome in each] == [1, 0, 1]
        assert each.best_messages.tolist() == [[5, 2], [None, None], [3, 0]]
        assert each.complete.tolist() == [True] * 3
        assert repr(each) == "<Outcomes of 3 words: 2 with a codeword, 3 complete>"
    assert outcomes[-1] == outcomes[::2][1] != outcomes[0]
    assert outcomes[1].message is None and outcomes[1].messages.shape == (0, 2)
    with pytest.raises(IndexError):
        outcomes[3]


def test_a_long_batch_keeps_its_order_and_names_the_word_refused():
    code = Code(65537, 2048, 2040, points="roots")
    messages = np.random.default_rng(1).integers(code.q, size=(300, code.k))
    words = lpdec.transmit(code.encode(messages), q=code.q, metric="hamming", radius=3, seed=1)
    outcomes = code.decode_batch(words, metric="hamming")
    assert outcomes.best_messages.tolist() == messages.tolist()
    (wrong,) = np.nonzero(words[299] != code.encode(messages[299]))
    words = words.astype(float)
    words[[280, 290], :9] = np.nan
    assert outcomes[299].error_positions[0].tolist() == wrong.tolist()
    with pytest.raises(lpdec.OutOfReach, match="word 280: 9 erasures") as refusal:
        code.decode_batch(words, metric="hamming")
    assert (refusal.value.word, refusal.value.radius) == (280, None)


def test_a_refusal_has_what_works():
    with pytest.raises(lpdec.OutOfReach) as refusal:
        CODE.decode(WORD, radius=12, max_work=1e4)
    radius = copy(refusal.value).radius
    assert CODE.decode(WORD, radius=radius, max_work=1e4).complete
    assert "INCOMPLETE" in repr(CODE.decode(WORD, radius=12, max_work=1e4, best_effort=True))
    rows = [{symbol: 0.7, symbol + 1: 0.3} for symbol in WORD]
    with pytest.raises(lpdec.OutOfReach) as refusal:
        CODE.decode_soft(rows, tolerance=1e-6, max_work=1e4)
    assert CODE.decode_soft(rows, tolerance=refusal.value.tolerance, max_work=1e4).complete


def test_codes_pickle_print_and_compare():
    codes = [
        CODE,
        Code(17, 8, 2, systematic=True),
        Code(17, k=2, points=np.array([18, 2, 5]), twists=[-1, 2, 3]),
        Code(17, 8, 2, generator=3, first_root=-2),
        Code(17, 4, 2, points="roots", root=3, coset=5, bit_reversed=True, twists="roth-siegel"),
        Code("bn254", 4, 2, points="roots", coset=-1),
    ]
    assert len(set(codes)) == len(codes)
    for code in codes:
        assert copy(code) == code == eval(repr(code)) and hash(copy(code)) == hash(code)
        outcome = copy(code).decode(code.encode([1, 2]), metric="hamming")
        assert copy(outcome) == outcome and outcome.message.tolist() == [1, 2]
    assert CODE == Code("2^4+1", k=2, points=range(1, 9))
    assert repr(Code(17, k=2, points=range(9))) == "Code(17, 9, 2, points=[0, 1, 2, 3, 4, 5, ...])"


def test_outcomes_and_plans_print():
    text = "<Outcome: 1 codeword within radius 1.5, complete, message [5, 2] at distance 0>"
    assert repr(CODE.decode(WORD, radius=1.5)) == text
    plan = CODE.plan(radius=1.5, max_work=1e5)
    assert copy(plan) == plan and "radius               1.5" in repr(plan)


def test_an_unproven_outcome_advises_an_effort_that_does_more():
    code = lpdec.Code(257, 256, 64)
    word = lpdec.transmit(code.encode(range(64)), q=257, metric="hamming", radius=118, seed=1)
    first = code.decode(word, metric="hamming", effort=0.001)
    assert not first.complete and first.log2_chance is None and first.advised_radius >= 118
    assert code.decode_batch([word], metric="hamming", effort=0.001)[0] == first
    second = code.decode(word, metric="hamming", effort=first.advised_effort)
    assert second.complete and second.log2_chance < -300 and second.advised_effort is None
