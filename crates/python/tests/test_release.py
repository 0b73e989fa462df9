"""Programs as they were written against the release a6b4e28, the first with this package.

Later changes leave this file alone: a failure here is a broken promise. New keywords, attributes
and keys may appear, a reach may grow, and `auto` may pick another algorithm.
"""

import math
import pickle
import subprocess
import sys
from fractions import Fraction
from importlib import import_module

import galois
import numpy as np
import pytest

import lpdec

CODE = lpdec.Code(17, 8, 2, twists="points")
SENT = [7, 1, 16, 1, 7, 0, 14, 15]
NOISY = [7.4, 0.1, 16.8, 1.3, 6.2, -0.6, None, 15.4]


def test_names_and_the_command():
    names = {"Code", "OutOfReach", "Outcome", "Outcomes", "Plan", "lattice_sum", "rates"}
    assert names | {"transmit"} <= set(lpdec.__all__) and lpdec.__version__ >= "0.1.0"
    line = [sys.executable, "-m", "lpdec", "encode", "-q", "7", "-n", "3", "-k", "2"]
    assert subprocess.run(line, input=b"1 2", capture_output=True).stdout == b"3 5 0\n"


@pytest.mark.parametrize(
    ("code", "message", "codeword"),
    [
        (CODE, [5, 2], SENT),
        (lpdec.Code(7, 3, 2, twists="roth-siegel"), [1, 2], [5, 2, 0]),
        (lpdec.Code(q=7, k=2, points=[-7, 3, 5], twists=[2, 1, 6]), [1, 2], [2, 0, 3]),
        (lpdec.Code(17, k=2, points=range(-1, 3), systematic=True), [1, 2], [1, 2, 3, 4]),
        (lpdec.Code(929, n=4, k=2, generator=3, first_root=-2), [5, 17], [5, 17, 416, 513]),
        (
            lpdec.Code(17, 4, 2, points="roots", root=4, coset=3, bit_reversed=True),
            [1, 2],
            [7, 12, 8, 11],
        ),
        (lpdec.Code("2^255-19", 2, 2), [2**254, 1], [2**254 + 1, 2**254 + 2]),
        (lpdec.Code("bn254", 2, 2), [1, 2], [3, 5]),
    ],
)
def test_codes(code, message, codeword):
    assert code.encode(message).tolist() == codeword
    assert code.unencode([codeword, codeword]).tolist() == [message, message]
    assert code.encode(message).dtype == (np.int64 if code.q < 2**63 else object)
    assert (code.n, code.k) == (len(codeword), len(message))
    listed = lpdec.Code(
        code.q, k=code.k, points=code.points, twists=code.twists, systematic=code.systematic
    )
    assert listed == code == pickle.loads(pickle.dumps(code)) and hash(listed) == hash(code)


def test_basis():
    rows = [[1, 0, 14, 9], [0, 1, 3, 6], [0, 0, 17, 0], [0, 0, 0, 17]]
    assert lpdec.Code(17, 4, 2, twists="points").basis().tolist() == rows


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"radius": 2, "max_memory": 2**30},
        {"delta": 0.6, "metric": "lee", "outliers": 1, "best_effort": True},
        {"radius": 1, "metric": "inf", "algorithm": "exhaustive"},
        {"metric": 1.5, "algorithm": "lattice", "max_nodes": 1e6},
        {"radius": 2, "weights": "paper", "scale": 2.5, "max_work": 1e6},
        {"channel": "gaussian", "sigma": 0.6},
        {"channel": 1.5, "width": 1.5, "weights": "paper", "alpha": 0.5},
    ],
)
def test_keywords_of_decode(options):
    outcome = CODE.decode(NOISY, **options)
    assert (outcome.message.tolist(), outcome.codeword.tolist()) == ([5, 2], SENT)
    assert (outcome.log_likelihoods is not None) == ("channel" in options)


def test_attributes_of_an_outcome():
    steps = []
    outcome = CODE.decode(NOISY, radius=1.75, algorithm="gs", progress=steps.append)
    assert isinstance(outcome, lpdec.Outcome) and sum(steps) == pytest.approx(1)
    assert (outcome.messages.tolist(), outcome.codewords.tolist()) == ([[5, 2]], [SENT])
    assert outcome.distances.tolist() == pytest.approx([math.sqrt(2.86)])
    assert outcome.error_positions[0].tolist() == [1, 2, 4, 5]
    assert (len(outcome), outcome.ties, outcome.redundancy, outcome.algorithm) == (1, 1, 5, "gs")
    assert outcome.complete is True and isinstance(outcome.unique, bool)
    assert outcome.radius == outcome.certified_radius == 1.75
    assert outcome.work == (outcome.list_bound + 1) ** 2 * outcome.constraints > 0
    assert outcome.correlations is outcome.certified_tolerance is outcome.failure_bound is None
    assert pickle.loads(pickle.dumps(outcome)) == outcome
    assert CODE.decode(SENT, channel="laplace", width=1, discrete=True).complete


def test_batches():
    words = np.array([SENT, [1, 1, 1, 1, 9, 9, 9, 9]])
    outcomes = CODE.decode_batch(words, metric="hamming", radius=1, progress=lambda _: None)
    assert isinstance(outcomes[1:], lpdec.Outcomes) and outcomes[1].message is None
    assert outcomes.best_messages.tolist() == [[5, 2], [None, None]]
    assert outcomes.complete.tolist() == [True, True] and list(map(len, outcomes)) == [1, 0]


def test_soft_input():
    code = lpdec.Code(7, 4, 2)
    rows = [{3: 0.9, 4: 0.1}, {5: 1}, {0: 0.6, 1: 0.4}, [0, 0, 1, 1, 0, 0, 0]]
    likely = code.decode_soft(rows, algorithm="auto", max_nodes=1e6)
    assert likely.complete and likely.log_likelihoods[0] == pytest.approx(math.log(0.54))
    listed = code.decode_soft(rows, tolerance=0.1, best_effort=True, max_work=1e8)
    assert listed.correlations[0] == pytest.approx(0.840027) and listed.certified_tolerance <= 0.1
    assert likely.message.tolist() == listed.message.tolist() == [1, 2]
    assert listed.distances is listed.error_positions is None


def test_plan():
    plan = CODE.plan(delta=1, metric="euclidean", outliers=0, max_nodes=1e8)
    assert isinstance(plan, lpdec.Plan) and isinstance(plan.algorithm, str)
    assert (plan.metric, plan.within_limits, plan.roth_siegel_radius) == ("euclidean", True, None)
    figures = [plan.adjusted_rate, plan.radius, plan.delta, plan.paper_limit_delta]
    assert figures == pytest.approx([0.125, math.sqrt(8), 1, 1.9355176])
    assert plan.optimal_limit_delta == pytest.approx(2.144385)
    assert plan.min_distance_bound == 2 * plan.unique_radius >= 3.7996
    assert plan.auto_radius >= 24.04 and plan.auto_delta >= 8.5
    assert plan.largest_radius >= 5.714 and plan.largest_delta >= 2.02
    assert min(plan.constraints, plan.list_bound, plan.work, plan.memory) > 0
    bare = CODE.plan(max_work=1e4)
    assert bare.radius is bare.delta is bare.within_limits is bare.work is None


def test_refusals():
    with pytest.raises(lpdec.OutOfReach) as refusal:
        CODE.decode_batch([NOISY], radius=100, max_work=1e4)
    assert (refusal.value.word, refusal.value.tolerance) == (0, None)
    assert CODE.decode(NOISY, radius=refusal.value.radius, max_work=1e4).complete
    for error, call in [
        (ValueError, lambda: lpdec.Code(15, 3, 2)),
        (ValueError, lambda: CODE.decode(SENT[1:])),
        (ValueError, lambda: CODE.unencode([1] * 8)),
        (TypeError, lambda: CODE.decode(SENT, no_such_keyword=1)),
    ]:
        with pytest.raises(error):
            call()


def test_seeded_noise():
    def send(q=17, **noise):
        return lpdec.transmit([1, None, 3, 4], q=q, seed=1, **noise)

    assert send(metric="lee", radius=5, discrete=True)[[0, 2, 3]].tolist() == [2, 1, 2]
    assert send(channel="laplace", width=4, discrete=True)[[0, 2, 3]].tolist() == [0, 15, 4]
    assert send(channel="gaussian", sigma=1)[0] == pytest.approx(0.7391660)
    assert send(delta=1)[3] == pytest.approx(3.1921296) and math.isnan(send(delta=1)[1])
    assert isinstance(send(q="bn254", delta=1)[0], Fraction)


def test_formulas():
    for row, keys, key, value in [
        (
            lpdec.rates(q=17, delta=0.5, average_case=True),
            "delta scale optimal closed_form corollary unique mook_peikert roth_siegel "
            "wu_kuijper_udaya width channel_paper posterior",
            "paper",
            0.4786755,
        ),
        (
            lpdec.rates(q=17, metric="euclidean", width=1, discrete=False),
            "width paper scale closed_form corollary",
            "posterior",
            0.6969917,
        ),
        (
            lpdec.lattice_sum(q=17, scale=2, metric="lee"),
            "roughness h_roughness integer_roughness norm_lower_bound closed_form sum_bound "
            "factor h_roughness_bound",
            "sum",
            1.3130368,
        ),
    ]:
        assert set(keys.split()) <= row.keys() and row[key] == pytest.approx(value)


def test_codes_of_galois():
    theirs = galois.ReedSolomon(6, 2, field=galois.GF(7, compile="python-calculate"))
    assert lpdec.Code.from_galois(theirs).encode([1, 2]).tolist() == theirs.encode([1, 2]).tolist()
    assert lpdec.Code.from_galois(theirs, n=5).k == 1


def test_codes_and_the_decoder_of_sage():
    # SageMath's symbolic ring cannot load after its other modules, and other tests need it.
    import_module("passagemath_symbolics")
    registered = import_module("lpdec.sage").LpDecoder
    field = import_module("sage.all__sagemath_modules").GF(17)
    points = [field(x) for x in range(1, 9)]
    theirs = import_module("sage.coding.grs_code").GeneralizedReedSolomonCode(points, 2, points)
    assert lpdec.Code.from_sage(theirs) == CODE
    decoder = theirs.decoder("lpdec", metric="lee", radius=3, algorithm="auto", max_nodes=1e8)
    word = theirs.ambient_space()([9, *SENT[1:]])
    assert isinstance(decoder, registered) and decoder.decoding_radius() == 3
    assert [list(codeword) for codeword in decoder.decode_to_code(word)] == [SENT]
    assert [list(message) for message in decoder.decode_to_message(word)] == [[5, 2]]
