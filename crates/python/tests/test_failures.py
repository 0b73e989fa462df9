"""A call that cannot succeed ends with an exception, and loses no more than it must."""

import pickle
import subprocess
import sys
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import lpdec

CODE = lpdec.Code(17, 8, 2)
GOOD = CODE.encode([5, 2]).tolist()
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")

# Each of these has to give an answer or an exception, however little memory is left.
CALLS = """
Code(17, 8, 2).decode_batch(np.zeros((10**5, 8))).best_messages
Code(257, 16, 8).decode(np.arange(16) ** 3 * 0.37, radius=43)
Code(257, 16, 8).decode(np.arange(16) ** 3 * 0.37, radius=33, max_memory=1e12)
Code(1009, 6, 2).decode_batch(np.zeros((300, 6)), radius=200)[0]
Code(17, 8, 2).decode_batch(np.full((10**5, 8), np.nan), errors="keep")
Code(17, 16, 2).encode(np.ones((10**6, 2), int))
Code(17, 16, 2).unencode(np.ones((3 * 10**5, 16), int))
Code("goldilocks", 2**14, 2**13, twists="roth-siegel").decode(np.arange(2**14), metric="hamming", radius=9)
Code("bn254", 2**12, 2**11, generator=5).encode(np.arange(2**11))
Code("babybear", 2**20, 4).points
Code(65537, 5000, 2).basis()
Code(257, 256, 32).decode(np.arange(256) * 0.37, delta=1.9, algorithm="gs", best_effort=True, effort=0.3)
Code(1009, 1000, 2).decode_soft(np.ones((1000, 1009)), tolerance=0.5)
transmit(np.zeros((3 * 10**5, 8)), q=17, radius=1)
"""


def run_with_room(megabytes, body):
    script = f"""
import resource, numpy as np, lpdec
from lpdec import Code, transmit
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + ({megabytes} << 20),) * 2)
{body}"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.split()


@linux
@pytest.mark.parametrize("megabytes", [4, 25, 60, 150])
def test_no_call_ends_the_interpreter(megabytes):
    body = f"""
for call in {CALLS.strip().splitlines()}:
    try:
        eval(call)
        print("done", flush=True)
    except (MemoryError, lpdec.OutOfReach) as error:
        print(type(error).__name__, flush=True)
"""
    results = run_with_room(megabytes, body)
    assert len(results) == len(CALLS.strip().splitlines()) and "MemoryError" in results
    assert ("done" in results) == (megabytes > 4) or megabytes == 25


@linux
def test_an_outcome_of_a_short_word_takes_under_300_bytes():
    body = """
words = np.zeros((3 * 10**5, 8))
before = int(open("/proc/self/statm").read().split()[1])
outcomes = Code(17, 8, 2).decode_batch(words)
after = int(open("/proc/self/statm").read().split()[1])
print((after - before) * resource.getpagesize() // len(words), outcomes.complete.all())
"""
    size, complete = run_with_room(400, body)
    assert int(size) < 300 and complete == "True"


def test_a_batch_can_keep_its_other_words():
    words = [GOOD, [None] * 7 + [1], GOOD[:5], [np.inf, *GOOD[1:]], ["x", *GOOD[1:]], GOOD]
    with pytest.raises(lpdec.OutOfReach, match="word 1: 7 erasures"):
        CODE.decode_batch(words[:2])
    outcomes = CODE.decode_batch(words, errors="keep")
    kinds = {index: type(error) for index, error in outcomes.errors.items()}
    assert kinds == {1: lpdec.OutOfReach, 2: ValueError, 3: ValueError, 4: TypeError}
    assert outcomes[1] is outcomes.errors[1] and outcomes[1].word == 1
    assert outcomes[0] == outcomes[-1] == CODE.decode(GOOD)
    for each in (outcomes, outcomes[:], pickle.loads(pickle.dumps(outcomes))):
        assert each.best_messages.tolist() == [[5, 2], *[[None, None]] * 4, [5, 2]]
        assert each.complete.tolist() == [True, False, False, False, False, True]
    assert repr(outcomes).endswith("2 complete, 4 failed>")
    with pytest.raises(ValueError, match="must be \\(N, 8\\)"):
        CODE.decode_batch(np.zeros((3, 7)), errors="keep")
    with pytest.raises(ValueError, match="'raise' or 'keep'"):
        CODE.decode_batch([GOOD], errors="ignore")


def test_a_barcode_word_in_the_default_metric_warns():
    code, word = lpdec.Code(929, 9, 5, generator=3), [17, 850, 3, 88, 902, 477, 881, 486, 274]
    with pytest.warns(UserWarning, match="only 1 of the 9 symbols.*metric='hamming'"):
        assert code.decode(word).message.tolist() == [17, 846, 7, 83, 894]
    with pytest.warns(UserWarning, match="^word 1: "):
        code.decode_batch([[0] * 9, word])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        code.decode(word, metric="euclidean")
        code.decode([0] * 8 + [1])


def test_a_number_that_underflows_is_not_taken_for_zero():
    code = lpdec.Code(7, 2, 1)
    for tiny in (Decimal("1e-400"), Fraction(1, 10**400)):
        with pytest.raises(ValueError, match="too small for a 64-bit float; give logarithms"):
            code.decode_soft([{3: tiny}, {3: 0.4, 5: 0.6}])
        with pytest.raises(ValueError, match="64-bit float cannot hold"):
            code.decode([tiny, 0], metric=0.001, radius=1)
    assert code.decode_soft([{3: -921.0}, {3: -0.9, 5: -0.5}], log=True).message.tolist() == [3]
    assert code.decode_soft([{3: 5e-324}, {3: 0.4, 5: 0.6}]).message.tolist() == [3]


def test_random_twists_are_those_of_the_command():
    code = lpdec.Code(1009, 4, 2, twists="random:7")
    arguments = [
        sys.executable,
        "-m",
        "lpdec",
        "encode",
        "-q1009",
        "-n4",
        "-k2",
        "--twists=random:7",
    ]
    printed = subprocess.check_output(arguments, input="1 0", text=True)
    assert code.twists.tolist() == list(map(int, printed.split()))
    assert code == pickle.loads(pickle.dumps(code)) != lpdec.Code(1009, 4, 2, twists="random")
    with pytest.raises(ValueError, match="unknown twists 'random:x'"):
        lpdec.Code(1009, 4, 2, twists="random:x")
