"""The decoder and the conversions, against the real passagemath."""

import pickle
import random
from importlib import import_module

import pytest

import lpdec

# SageMath's own list decoder needs the symbolic ring, which has to load first.
import_module("passagemath_symbolics")
sage = import_module("sage.all__sagemath_modules")
GRS = import_module("sage.coding.grs_code").GeneralizedReedSolomonCode
LpDecoder = import_module("lpdec.sage").LpDecoder
import_module("sage.coding.guruswami_sudan.gs_decoder")

F = sage.GF(31)
C = GRS([F(x) for x in range(20)], 3, [F(x) for x in range(5, 25)])


def test_hamming_lists_are_those_of_sage():
    ours, theirs = C.decoder("lpdec", radius=12), C.decoder("GuruswamiSudan", tau=12)
    rng, lengths = random.Random(1), set()
    for shared in (10, 10, 8, 3, 0):
        a, b = (C.encode(sage.vector(F, rng.choices(range(31), k=3))) for _ in range(2))
        noise = rng.choices(range(31), k=20 - 2 * shared)
        word = sage.vector(F, [*a[:shared], *b[shared : 2 * shared], *noise])
        assert sorted(ours.decode_to_code(word)) == sorted(theirs.decode_to_code(word))
        assert sorted(ours.decode_to_message(word)) == sorted(theirs.decode_to_message(word))
        lengths.add(len(ours.decode_to_code(word)))
    assert lengths >= {0, 2}
    assert ours.decoder_type() == theirs.decoder_type() == LpDecoder.decoder_type()
    assert ours.message_space() == theirs.message_space()
    assert ours.input_space() == theirs.input_space()


def test_it_behaves_as_a_decoder():
    decoder = C.decoder("lpdec")
    radius, polynomial = decoder.decoding_radius(), decoder.message_space()([1, 2, 3])
    assert "lpdec" in C.decoders_available() and isinstance(radius, int) and 8 < radius < 14
    codeword = decoder.connected_encoder().encode(polynomial)
    word = codeword + sage.vector(F, [i + 1 if i < radius else 0 for i in range(20)])
    assert codeword in C.decode_to_code(word, "lpdec")
    assert polynomial in decoder.decode_to_message(word)
    same = LpDecoder(C, "hamming", sage.Integer(radius))
    assert decoder == same == pickle.loads(pickle.dumps(decoder)) and hash(decoder) == hash(same)
    assert decoder != LpDecoder(C, radius=1) and decoder != LpDecoder(C, "lee", radius)
    assert decoder != C.decoder("Gao")
    assert repr(decoder) == f"lpdec list decoder (metric hamming, radius {radius}) for {C}"


def test_other_metrics_take_real_words():
    codeword = C.encode(sage.vector(F, [1, 2, 3]))
    decoder = C.decoder("lpdec", metric="euclidean")
    for ring in (sage.QQ, sage.RR, sage.RDF):
        word = sage.vector(ring, [x.lift() + sage.QQ(5) / 8 for x in codeword])
        assert decoder.decode_to_code(word) == [codeword]
    assert "soft-decision" in decoder.decoder_type() - LpDecoder.decoder_type()
    assert "hard-decision" not in decoder.decoder_type()


@pytest.mark.parametrize("q", [31, 2**61 - 1, 2**127 - 1])
def test_from_sage_keeps_its_messages(q):
    field = sage.GF(q)
    theirs = GRS([field(-x) for x in range(8)], 3, [field(-x) for x in range(1, 9)])
    code, message = lpdec.Code.from_sage(theirs), sage.vector(field, [-1, 2, -3])
    codeword = theirs.encode(message)
    assert code.encode(message).tolist() == list(map(int, codeword))
    outcomes = code.decode_batch(sage.matrix([codeword, codeword]), metric="hamming")
    assert outcomes.best_messages.tolist() == [list(map(int, message))] * 2


def test_refusals():
    extension = sage.GF(9, "a")
    with pytest.raises(ValueError, match="prime field"):
        LpDecoder(GRS(list(extension), 2))
    with pytest.raises(ValueError, match="37 elements, but q = 31"):
        LpDecoder(C).decode_to_code(sage.vector(sage.GF(37), range(20)))
    with pytest.raises(ValueError, match="radius is -1"):
        LpDecoder(C, radius=-1)
    with pytest.raises(import_module("sage.coding.decoder").DecodingError) as refusal:
        LpDecoder(C, radius=16, algorithm="gs").decode_to_code(C.zero())
    assert isinstance(refusal.value, lpdec.OutOfReach) and refusal.value.radius == 14
