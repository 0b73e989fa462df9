"""The keywords that name a code, and which of them go together."""

import re
from typing import Any

from . import _checks, _native
from ._arrays import read_symbol, read_vector
from ._field import Field, Limbs


def _listed(
    field: Field, name: str, value: Any, keywords: tuple[str, ...]
) -> tuple[str | None, Limbs | None]:
    """Return the keyword or the list that `value` is, or neither."""
    if value is None:
        return None, None
    if isinstance(value, str):
        seed = re.fullmatch(r"random:([0-9]{1,20})", value.lower())
        is_seeded = "random" in keywords and seed is not None and int(seed[1]) < 2**64
        if value.lower() not in keywords and not is_seeded:
            choices = ", ".join(map(repr, keywords))
            raise ValueError(f"unknown {name} {value!r}: use {choices}, or a sequence of integers")
        return value.lower(), None
    if isinstance(value, range) and value[_native.MAX_LENGTH :]:
        raise ValueError(f"{name} is {value}, but n is at most {_native.MAX_LENGTH}")
    return None, read_vector(field, name, value)


def recipe_of(field: Field, n: object, k: object, keywords: dict[str, Any]) -> dict[str, Any]:
    """Return what the native module builds a code from."""
    on_roots, points = _listed(field, "points", keywords["points"], ("roots",))
    names = ("random", "points", "roth-siegel")
    twist_name, twists = _listed(field, "twists", keywords["twists"], names)
    bit_reversed = _checks.flag("bit_reversed", keywords["bit_reversed"])
    systematic = _checks.flag("systematic", keywords["systematic"])
    generator, first_root = keywords["generator"], keywords["first_root"]
    root, coset = keywords["root"], keywords["coset"]
    if generator is None:
        _checks.absent("needs a generator", first_root=first_root)
    else:
        reason = "does not go with a generator, which sets the points and the twists"
        _checks.absent(reason, points=keywords["points"], twists=keywords["twists"])
    if not on_roots:
        _checks.absent("needs points='roots'", root=root, coset=coset, bit_reversed=bit_reversed)
    elif coset is None:
        coset = 1
    if k is None:
        raise TypeError("the dimension k is required")
    if n is None and points is None:
        raise TypeError("the length n is required, unless the points are listed")
    count = None if points is None else len(points) // field.width
    length = _checks.bounded("n", count if n is None else n, 1, _native.MAX_LENGTH)
    if count not in (None, length):
        raise ValueError(f"n is {length}, but there are {count} points")
    elements = {"generator": generator, "root": root, "coset": coset}
    first_root = 1 if first_root is None else first_root
    return {
        "n": length,
        "k": _checks.bounded("k", k, 1, length),
        "points": points,
        **{name: x if x is None else read_symbol(field, name, x) for name, x in elements.items()},
        "first_root": _checks.bounded("first_root", first_root, 1 - 2**63, 2**63 - 1),
        "bit_reversed": bit_reversed,
        "twists": twists,
        "twist_name": twist_name,
        "systematic": systematic or generator is not None,
    }


def keywords_of(field: Field, recipe: dict[str, Any]) -> dict[str, object]:
    """Return the keywords that give `recipe`, as plain Python values, without the defaults."""
    lists = {
        name: field.unpack(field.reduce(recipe[name])).tolist()
        for name in ("points", "twists", "generator", "root", "coset")
        if recipe[name] is not None
    }
    one = {name: lists[name][0] for name in ("generator", "root", "coset") if name in lists}
    keywords = {
        "points": "roots" if "coset" in one else lists.get("points"),
        "twists": lists.get("twists", recipe["twist_name"]),
        "systematic": (recipe["systematic"] and "generator" not in one) or None,
        "generator": one.get("generator"),
        "first_root": None if recipe["first_root"] == 1 else recipe["first_root"],
        "root": one.get("root"),
        "coset": None if one.get("coset") == 1 else one.get("coset"),
        "bit_reversed": recipe["bit_reversed"] or None,
    }
    return {name: value for name, value in keywords.items() if value is not None}
