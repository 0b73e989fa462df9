"""Threads, processes, signals and progress. Deadlines only tell a hang from an answer."""

import io
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import joblib
import numpy as np
import pytest
from tqdm import tqdm

import lpdec

DEADLINE = 20
CODE = lpdec.Code(257, 256, 32, twists="points")
MESSAGES = np.random.default_rng(1).integers(257, size=(8, 32))
WORDS = lpdec.transmit(CODE.encode(MESSAGES), q=257, channel="gaussian", sigma=1, seed=1)

# On a few cores each runs far past the deadline, unless it is stopped.
ENDLESS = {
    "gs": dict(delta=2.1, algorithm="gs", max_work=1e13),
    "lattice": dict(delta=4.5, algorithm="lattice", max_nodes=1e13),
}


class Stop(Exception):
    pass


def stop(*_):
    raise Stop


@pytest.mark.parametrize("algorithm", ENDLESS)
@pytest.mark.parametrize("call", ["decode(words[0],", "decode_batch(words,"])
def test_ctrl_c_stops_the_call_and_its_threads(call, algorithm):
    script = f"""
import os, signal, threading, time, lpdec
signal.signal(signal.SIGINT, signal.default_int_handler)
code = lpdec.{CODE!r}
words = lpdec.transmit([[0] * 256] * 500, q=257, delta=2, seed=1)
try:
    # The timer only runs if the call releases the GIL.
    threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
    code.{call} **{ENDLESS[algorithm]})
except KeyboardInterrupt:
    used = -1
    while time.process_time() - used > 0.01:
        used = time.process_time()
        time.sleep(0.3)
    print(code.decode([0] * 256).complete)
"""
    arguments = [sys.executable, "-c", script]
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=DEADLINE)
    assert done.stdout == "True\n", done.stderr


def test_ctrl_c_ends_the_command():
    with subprocess.Popen(
        [sys.executable, "-m", "lpdec", "encode", "-q17", "-n4", "-k1"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(b"1\n2\n3\n")
        process.stdin.flush()
        assert process.stdout.readline().split() == [b"1"] * 4
        process.send_signal(signal.SIGINT)
        assert process.wait(DEADLINE) == -signal.SIGINT


def test_progress_adds_up_on_the_calling_thread():
    with tqdm(total=len(WORDS), file=io.StringIO()) as bar:
        CODE.decode_batch(WORDS, progress=bar.update)
    assert bar.n == len(WORDS)
    calls = []
    CODE.decode(WORDS[0], progress=lambda amount: calls.append((amount, threading.get_ident())))
    amounts, threads = zip(*calls, strict=True)
    assert sum(amounts) == 1 and set(threads) == {threading.get_ident()}


def test_progress_comes_before_the_end_and_can_stop_a_decode():
    amounts = []

    def note(amount):
        amounts.append(amount)
        stop()

    with pytest.raises(Stop):
        CODE.decode_batch(np.tile(WORDS, (500, 1)), delta=1.5, algorithm="gs", progress=note)
    with pytest.raises(Stop):
        CODE.decode(WORDS[0], delta=2, algorithm="gs", progress=note)
    assert 1 <= amounts[0] < 4000 and 0 < amounts[1] < 1


def test_threads_share_a_code():
    with ThreadPoolExecutor(4) as pool:
        outcomes = list(pool.map(CODE.decode, WORDS, timeout=DEADLINE))
    assert outcomes == [CODE.decode(word) for word in WORDS]


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="needs Linux's thread statistics")
def test_a_batch_uses_every_thread():
    script = f"""
import pathlib, lpdec
words = lpdec.transmit([[0] * 256] * 30, q=257, delta=1, seed=1)
lpdec.{CODE!r}.decode_batch(words, delta=1.5, algorithm="gs")
stats = [path.read_text().split() for path in pathlib.Path("/proc/self/task").glob("*/stat")]
print(sum(stat[1].startswith("(lpdec-") and int(stat[13]) > 0 for stat in stats))
"""
    environment = os.environ | {"RAYON_NUM_THREADS": "3"}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment) == b"3\n"


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_child_decodes_after_its_parent_did(method):
    expected = CODE.decode_batch(WORDS)
    assert expected.best_messages.tolist() == MESSAGES.tolist()
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(CODE.decode_batch, (WORDS,)).get(DEADLINE) == expected
        with pytest.raises(lpdec.OutOfReach, match="256 erasures"):
            pool.apply_async(CODE.decode, ([None] * 256,)).get(DEADLINE)


def test_joblib():
    jobs = (joblib.delayed(CODE.decode)(word) for word in WORDS[:2])
    outcomes = joblib.Parallel(n_jobs=2, timeout=3 * DEADLINE)(jobs)
    assert [outcome.message.tolist() for outcome in outcomes] == MESSAGES[:2].tolist()
