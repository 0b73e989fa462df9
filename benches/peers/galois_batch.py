"""Time `decode_batch` against galois on one thread, for `cargo xtask compare`.

Both decode the same words of the (255, 223) code over F_257, each with 16 errors: lpdec 10,000 of
them and galois the first 200. Each is warmed up, and the best of five runs counts. Standard output
is one JSON object, with the seconds a word as `lpdec_seconds` and `galois_seconds`.
`lpdec_with_messages_seconds` also counts reading the messages into an array, as galois does.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

Q, N, K, ERRORS = 257, 255, 223, 16
WORDS, GALOIS_WORDS, RUNS = 10_000, 200, 5


def fastest(run: Callable[[], Any]) -> tuple[float, Any]:
    """Return the least seconds that `run` takes after a warm-up, and its result."""
    results, seconds = [run()], []
    for _ in range(RUNS):
        results.clear()
        start = time.perf_counter()
        results.append(run())
        seconds.append(time.perf_counter() - start)
    return min(seconds), results[0]


def main() -> None:
    # The libraries read these as they load.
    for library in ("RAYON", "NUMBA", "OMP", "OPENBLAS"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    np, galois, lpdec = map(import_module, ("numpy", "galois", "lpdec"))

    # galois takes words of 255 symbols as those of its (256, 224) code, shortened.
    rs = galois.ReedSolomon(Q - 1, K + Q - 1 - N, field=galois.GF(Q))
    code = lpdec.Code.from_galois(rs, n=N)
    messages = np.random.default_rng(1).integers(Q, size=(WORDS, K))
    words = lpdec.transmit(code.encode(messages), q=Q, metric="hamming", radius=ERRORS, seed=1)
    subset = rs.field(words[:GALOIS_WORDS])

    def decode() -> Any:
        return code.decode_batch(words, metric="hamming", radius=ERRORS)

    seconds, outcomes = fastest(decode)
    with_messages, ours = fastest(lambda: decode().best_messages)
    galois_seconds, (theirs, corrected) = fastest(lambda: rs.decode(subset, errors=True))

    if not (outcomes.complete.all() and np.array_equal(ours.filled(-1), messages)):
        sys.exit("lpdec did not prove every message that was sent")
    if not (np.array_equal(ours[:GALOIS_WORDS], np.asarray(theirs)) and all(corrected == ERRORS)):
        sys.exit("galois and lpdec disagree")
    figures = {
        "galois_version": galois.__version__,
        "lpdec_words": WORDS,
        "galois_words": GALOIS_WORDS,
        "lpdec_seconds": seconds / WORDS,
        "lpdec_with_messages_seconds": with_messages / WORDS,
        "galois_seconds": galois_seconds / GALOIS_WORDS,
    }
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
