"""Codes and arrays of the real galois."""

import pickle

import galois
import numpy as np
import pytest

import lpdec

# Compiling its kernels would take longer than these tests.
FIELD = galois.GF(31, compile="python-calculate")


@pytest.mark.parametrize("systematic", [True, False])
@pytest.mark.parametrize(("n", "first_root", "length"), [(30, 1, 30), (15, 0, 15), (30, 4, 19)])
def test_messages_are_those_of_galois(n, first_root, length, systematic):
    rs = galois.ReedSolomon(n, n - 8, field=FIELD, c=first_root, systematic=systematic)
    code = pickle.loads(pickle.dumps(lpdec.Code.from_galois(rs, n=length)))
    assert (code.n, code.k, code.systematic) == (length, length - 8, systematic)
    messages = FIELD.Random((3, code.k), seed=1)
    messages[0, :2] = 0
    codewords = rs.encode(messages)
    assert code.encode(messages).tolist() == codewords.tolist()
    assert code.unencode(codewords).tolist() == messages.tolist()
    words = FIELD(lpdec.transmit(codewords, q=31, metric="hamming", radius=4, seed=1))
    outcomes = code.decode_batch(words, metric="hamming", radius=4)
    assert outcomes.best_messages.tolist() == rs.decode(words).tolist() == messages.tolist()
    assert code.decode(list(words[0]), metric="hamming", radius=4) == outcomes[0]
    assert code.decode(words[0], metric="hamming", radius=1).messages.shape == (0, code.k)


def test_other_fields_are_refused():
    extension = galois.GF(2**3, compile="python-calculate")
    with pytest.raises(ValueError, match=r"GF\(2\^3\)"):
        lpdec.Code.from_galois(galois.ReedSolomon(7, 3, field=extension))
    for word in (FIELD(np.arange(8)), list(FIELD(np.arange(8))), extension(np.arange(8))):
        with pytest.raises(ValueError, match="elements, but q = 17"):
            lpdec.Code(17, 8, 2).decode(word)
    with pytest.raises(TypeError, match="galois.ReedSolomon"):
        lpdec.Code.from_galois(FIELD)
