"""List-decode words with fplll, block by block, for `cargo xtask compare`.

Standard input is one JSON object: `q`, `radius`, the `generators` of the blocks in
systematic form over all n coordinates, the `blocks` of coordinates, and `words` of real
numbers. Standard output is one JSON object: `version`, the `seconds` of the set-up and of the
searches, and the `lists` of codewords. Only fplll's own calls are timed, and it gets the
block size of BKZ that is fastest for the whole batch.
"""

import json
import math
import sys
import time
from importlib import import_module, metadata
from typing import Any

BLOCK_SIZES = (20, 24)
MOST_POINTS = 10_000

Rows = list[list[int]]


def reduced(fpylll: Any, q: int, generator: Rows, block: list[int], size: int) -> tuple[Any, float]:
    """The Gram-Schmidt data of a block's reduced basis, and the time that they took."""
    rows = [[row[i] for i in block] for row in generator]
    rows += [[q * (i == j) for j in range(len(block))] for i in range(len(rows), len(block))]
    basis = fpylll.IntegerMatrix.from_matrix(rows)
    start = time.perf_counter()
    fpylll.LLL.reduction(basis)
    fpylll.BKZ.reduction(basis, fpylll.BKZ.Param(size, flags=fpylll.BKZ.AUTO_ABORT))
    data = fpylll.GSO.Mat(basis)
    data.update_gso()
    return data, time.perf_counter() - start


def points(fpylll: Any, data: Any, target: list[float], budget: float) -> tuple[Rows, float]:
    """The lattice points within a squared distance of the target, and the time of the search."""
    centres = data.from_canonical(target)
    strategy = fpylll.EvaluatorStrategy.FIRST_N_SOLUTIONS
    search = fpylll.Enumeration(data, nr_solutions=MOST_POINTS, strategy=strategy)
    start = time.perf_counter()
    try:
        found = search.enumerate(0, data.d, budget, 0, centres)
    except fpylll.EnumerationError:
        found = []
    seconds = time.perf_counter() - start
    vectors = (data.B.multiply_left([round(x) for x in xs]) for _, xs in found)
    return [[int(x) for x in vector] for vector in vectors], seconds


def decode(fpylll: Any, case: dict[str, Any], size: int) -> dict[str, Any]:
    q, radius = case["q"], case["radius"] * (1 + 1e-9)
    lists: list[set[tuple[int, ...]]] = [set() for _ in case["words"]]
    set_up = searches = 0.0
    for generator, block in zip(case["generators"], case["blocks"], strict=True):
        data, seconds = reduced(fpylll, q, generator, block, size)
        set_up += seconds
        for word, listed in zip(case["words"], lists, strict=True):
            budget = radius**2 / len(case["blocks"])
            found, seconds = points(fpylll, data, [word[i] for i in block], budget)
            searches += seconds
            for point in found:
                columns = zip(*generator, strict=True)
                codeword = [sum(map(int.__mul__, point, column)) % q for column in columns]
                errors = [(y - c + q / 2) % q - q / 2 for y, c in zip(word, codeword, strict=True)]
                if math.hypot(*errors) <= radius:
                    listed.add(tuple(codeword))
    return {"size": size, "seconds": [set_up, searches], "lists": [sorted(x) for x in lists]}


def main() -> None:
    fpylll, case = import_module("fpylll"), json.load(sys.stdin)
    answers = [decode(fpylll, case, size) for size in BLOCK_SIZES]
    best = min(answers, key=lambda answer: sum(answer["seconds"]))
    json.dump({"version": metadata.version("fpylll"), **best}, sys.stdout)


if __name__ == "__main__":
    main()
