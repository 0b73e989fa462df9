"""Decode faded frames by a weighted closest vector on fplll, for `cargo xtask compare`.

Standard input is one JSON object: `q`, the `basis` of the code's lattice, and `frames`, each of which
has a received value and its standard deviation for every symbol. Standard output is one JSON object:
`version`, the `codewords`, and the `seconds` of fplll's own calls. The basis is reduced once before
the clock starts. For each frame it is scaled, reduced again, and searched.
"""

import json
import sys
import time
from importlib import import_module, metadata

# The weights are rounded to integers, of which a typical one is this large.
PRECISION = 1000


def main() -> None:
    fpylll, case = import_module("fpylll"), json.load(sys.stdin)
    reduced = fpylll.IntegerMatrix.from_matrix([[int(x) for x in row] for row in case["basis"]])
    fpylll.LLL.reduction(reduced)
    rows = [list(row) for row in reduced]
    seconds, codewords = 0.0, []
    for frame in case["frames"]:
        weights = [max(1, round(PRECISION / sigma)) for _, sigma in frame]
        scaled = [[x * weight for x, weight in zip(row, weights, strict=True)] for row in rows]
        target = [round(value * weight) for (value, _), weight in zip(frame, weights, strict=True)]
        basis = fpylll.IntegerMatrix.from_matrix(scaled)
        start = time.perf_counter()
        fpylll.LLL.reduction(basis)
        point = fpylll.CVP.closest_vector(basis, target)
        seconds += time.perf_counter() - start
        codewords.append([int(x) // w % case["q"] for x, w in zip(point, weights, strict=True)])
    version = metadata.version("fpylll")
    json.dump({"version": version, "seconds": seconds, "codewords": codewords}, sys.stdout)


if __name__ == "__main__":
    main()
