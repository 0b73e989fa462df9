"""The package gives the command's results."""

import dataclasses
import json
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import lpdec


def command(name, keywords, stdin=""):
    arguments = [sys.executable, "-m", "lpdec", name, "--json"]
    for key, value in keywords.items():
        flag = f"-{key}" if len(key) == 1 else f"--{key.replace('_', '-')}"
        text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
        arguments += [flag] if value is True else [flag, text]
    done = subprocess.run(arguments, input=stdin, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def lines(rows):
    """Every digit of each float, so that the command gets the very same words."""
    exact = [[Decimal(x) if isinstance(x, float) else x for x in row] for row in rows.tolist()]
    return "\n".join(" ".join(map(str, row)) for row in exact)


def build(name):
    return lpdec.Code(name["q"], **{key: name[key] for key in name if key != "q"})


def assert_same(outcome, line):
    report = json.loads(line)
    entries = report.pop("list")
    for key in report.keys() - {"word", "tolerance"}:
        assert getattr(outcome, key) == pytest.approx(report[key]), key
    assert len(outcome) == len(entries)
    for key in ("message", "codeword"):
        assert getattr(outcome, f"{key}s").tolist() == [list(map(int, e[key])) for e in entries]
    for index, entry in enumerate(entries):
        for key in ("distance", "log_likelihood", "correlation"):
            figures = getattr(outcome, f"{key}s")
            assert (None if figures is None else figures[index]) == pytest.approx(entry.get(key))
        if "error_positions" in entry:
            assert (outcome.error_positions[index] + 1).tolist() == entry["error_positions"]


def compare(name, noise, options):
    code = build(name)
    messages = np.random.default_rng(1).integers(2**62, size=(3, code.k))
    words = lpdec.transmit(code.encode(messages), q=code.q, seed=2, **noise)
    reports = command("decode", name | options, lines(words))
    outcomes = code.decode_batch(words, **options)
    for outcome, report, message in zip(outcomes, reports, messages.tolist(), strict=True):
        assert_same(outcome, report)
        assert [symbol % code.q for symbol in message] in outcome.messages.tolist()
    assert_same(code.decode(words[0], **options), reports[0])


@pytest.mark.parametrize(
    "name",
    [
        dict(q=17, n=16, k=3),
        dict(q=17, n=16, k=3, twists="points", systematic=True),
        dict(q=17, n=16, k=3, twists="roth-siegel"),
        dict(q=101, k=2, points=[0, 5, 7, 100, 9, 3, 44], twists=[1, 2, 3, 4, 5, 6, 99]),
        dict(q=97, n=16, k=4, points="roots"),
        dict(q=97, n=8, k=2, points="roots", root=8, coset=5, bit_reversed=True, twists="points"),
        dict(q=929, n=12, k=5, generator=3),
        dict(q=929, n=12, k=5, generator=3, first_root=0),
        dict(q="goldilocks", n=8, k=2, points="roots"),
        dict(q="2^127-1", n=8, k=2),
        dict(q="bn254", n=8, k=2, points="roots", coset=5),
        dict(q=2**521 - 1, n=8, k=2, systematic=True),
    ],
    ids=lambda name: str(name)[:70],
)
def test_codes(name):
    compare(name, dict(metric="hamming", radius=2), dict(metric="hamming", radius=2))
    rows = [json.loads(line)["vector"] for line in command("basis", name)]
    assert build(name).basis().tolist() == [list(map(int, row)) for row in rows]


REAL = dict(channel="gaussian", sigma=0.5)
WHOLE = dict(metric="lee", radius=4, discrete=True)


@pytest.mark.parametrize(
    ("noise", "options"),
    [
        (REAL, {}),
        (REAL, dict(delta=1.1)),
        (REAL, dict(radius=3.5, algorithm="gs")),
        (REAL, dict(radius=7, algorithm="lattice", max_nodes=1e8)),
        (REAL, dict(radius=9, algorithm="exhaustive")),
        (REAL, dict(metric="inf", radius=2)),
        (REAL, dict(metric=0.5, delta=0.8)),
        (REAL, dict(metric=3, outliers=2)),
        (REAL, dict(radius=3.5, weights="paper", scale=2.5, max_memory=10**8)),
        (REAL, dict(radius=40, max_work=1e5, best_effort=True)),
        (REAL, dict(channel="gaussian", sigma=0.5)),
        (REAL, dict(channel="laplace", width=1.5, weights="paper", alpha=0.4)),
        (WHOLE, dict(channel=1.5, width=1, discrete=True)),
        (WHOLE, dict(metric="lee", radius=12, algorithm="roth-siegel")),
        (WHOLE, dict(metric="lee", radius=5, weights="wu-kuijper-udaya")),
        (WHOLE, dict(metric="hamming", radius=6, algorithm="syndrome")),
    ],
    ids=str,
)
def test_targets_metrics_and_algorithms(noise, options):
    compare(dict(q=17, n=16, k=3, twists="roth-siegel"), noise, options)


@pytest.mark.parametrize("options", [{}, dict(tolerance=0.2), dict(tolerance=0.2, algorithm="gs")])
def test_soft(options):
    name = dict(q=17, n=12, k=3)
    code = build(name)
    dense = np.random.default_rng(3).random((12, 17)).round(2) ** 8 / 4
    dense[range(12), code.encode([1, 2, 3])] = 1
    outcome = code.decode_soft(dense, **options)
    assert_same(outcome, command("soft", name | options, json.dumps(dense.tolist()))[0])
    assert outcome.message.tolist() == [1, 2, 3] and outcome.distances is None
    assert code.decode_soft([dict(enumerate(row)) for row in dense], **options) == outcome


@pytest.mark.parametrize("q", [257, 2**31 - 1, 2**255 - 19])
@pytest.mark.parametrize(
    "noise", [REAL, WHOLE, dict(delta=2), dict(channel=0.7, width=9, discrete=True)], ids=str
)
def test_transmit(q, noise):
    words = [[0, 1, None, q - 1, 5, 0], [q - 2, 0, 0, 0, 1, 2]]
    ours = lpdec.transmit(words, q=q, seed=7, **noise)
    printed = command("transmit", dict(q=q, seed=7) | noise, lines(np.array(words, object)))
    for row, line in zip(ours.tolist(), printed, strict=True):
        for value, text in zip(row, json.loads(line, parse_float=str)["received"], strict=True):
            if text in (None, "?"):
                assert value is None or np.isnan(value)
            else:
                assert abs(Fraction(value) - Fraction(text)) < 1e-12


@pytest.mark.parametrize("options", [{}, dict(metric="lee", delta=0.5, outliers=1)], ids=str)
def test_plan(options):
    name, options = dict(q=17, n=16, k=8, twists="roth-siegel"), options | dict(max_work=1e6)
    figures = dataclasses.asdict(build(name).plan(**options))
    assert figures == dict.fromkeys(figures) | json.loads(command("plan", name | options)[0])


@pytest.mark.parametrize("metric", ["lee", "euclidean", 1.5])
def test_formulas(metric):
    for name, function, keywords in [
        ("rates", lpdec.rates, dict(delta=0.6, average_case=True)),
        ("rates", lpdec.rates, dict(delta=0.3)),
        ("rates", lpdec.rates, dict(width=3, discrete=True)),
        ("lattice", lpdec.lattice_sum, dict(scale=4)),
    ]:
        keywords |= dict(q=257, metric=metric)
        assert function(**keywords) == json.loads(command(name, keywords)[0])


def test_the_command_keeps_its_exit_codes_and_loads_no_numpy():
    arguments = [sys.executable, "-X", "importtime", "-m", "lpdec", "encode", "-q4", "-n2", "-k1"]
    done = subprocess.run(arguments, input="", capture_output=True, text=True)
    assert done.returncode == 2 and "prime" in done.stderr
    assert "lpdec._native" in done.stderr and "numpy" not in done.stderr
