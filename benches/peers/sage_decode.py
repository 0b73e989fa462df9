"""Decode words with SageMath's Guruswami-Sudan decoder, for `cargo xtask compare`.

Standard input is one JSON object: `q`, `k`, `errors`, `points` and `words`, with field
elements as decimal strings. Standard output is one JSON object: `version`, and for each
word its least time in `seconds` and its `lists` of messages. Building the code and the decoder
is not timed, and neither is one decode that warms them up.
"""

import json
import sys
import time
from importlib import import_module, metadata

ROUNDS = 2


def main() -> None:
    # The order matters: the decoder needs the symbolic ring to choose its parameters.
    import_module("passagemath_symbolics")
    sage = import_module("sage.all__sagemath_modules")
    codes = import_module("sage.coding.grs_code")
    decoders = import_module("sage.coding.guruswami_sudan.gs_decoder")

    case = json.load(sys.stdin)
    k: int = case["k"]
    field = sage.GF(sage.Integer(case["q"]))
    points = [field(int(x)) for x in case["points"]]
    code = codes.GeneralizedReedSolomonCode(points, k)
    decoder = decoders.GRSGuruswamiSudanDecoder(code, tau=case["errors"])

    words = [sage.vector(field, [int(y) for y in symbols]) for symbols in case["words"]]
    decoder.decode_to_message(words[0])

    seconds: list[float] = []
    lists: list[list[list[str]]] = []
    for word in words:
        times: list[float] = []
        for _ in range(ROUNDS):
            start: float = time.perf_counter()
            messages = decoder.decode_to_message(word)
            times.append(time.perf_counter() - start)
        seconds.append(min(times))
        lists.append([[str(c) for c in m.padded_list(k)] for m in messages])
    version: str = metadata.version("passagemath-modules")
    json.dump({"version": version, "seconds": seconds, "lists": lists}, sys.stdout)


if __name__ == "__main__":
    main()
