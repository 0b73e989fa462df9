"""The examples of the manual, the README and the docstrings run, and print what they say."""

import doctest
import re
from pathlib import Path

import lpdec

ROOT = Path(__file__).parents[3]


def test_examples_print_their_comments(capsys):
    checked = 0
    for page in ("docs/python.md", "docs/recipes.md", "README.md", "crates/python/README.md"):
        names = {}
        text = (ROOT / page).read_text(encoding="utf-8")
        for block in re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
            exec(compile(block, page, "exec"), names)
            printed = capsys.readouterr().out.splitlines()
            promised = re.findall(r"^print\(.*\) +# (.*)$", block, re.MULTILINE)
            assert printed == promised or not promised, block
            checked += len(promised)
    assert checked >= 10


def test_the_description_of_the_wheel_has_no_link_that_would_be_dead():
    (name,) = re.findall(r'^readme = "(.*)"', (ROOT / "pyproject.toml").read_text(), re.MULTILINE)
    assert "](" not in (ROOT / name).read_text(encoding="utf-8")


def test_docstring_example():
    failed, tried = doctest.testmod(lpdec)
    assert tried and not failed


def test_every_public_name_has_a_docstring():
    for name in lpdec.__all__:
        item = getattr(lpdec, name)
        members = [getattr(item, key) for key in vars(item) if not key.startswith("_")]
        described = [member for member in members if callable(member) or type(member) is property]
        assert all(each.__doc__ for each in [item, *described]), name
