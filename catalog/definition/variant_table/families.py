"""Which train a row is: by the words for its family, or else by the teeth that it gives."""

import math
from collections.abc import Mapping

from catalog.definition.table.vocabulary import Token, phrase
from catalog.trains.families import FAMILIES, STEPPED_FAMILIES
from catalog.trains.topology import Topology

_MOST_MISFIT = 0.2  # shifts make up for less than this share of a center distance
_BY_TERMS = {frozenset(("twin", kind)): f"twin-{kind}" for kind in ("sun", "ring")} | {frozenset(["ring"]): "ring"}


def family_named(text: str) -> dict[str, object]:
    """Return the family and the flag that some words state. Some leave the family to the wheels.

    >>> family_named("3K"), family_named("Stepped twin ring"), family_named("compound planet")
    ({'family': 'wolfrom'}, {'family': 'twin-ring', 'stepped': True}, {'stepped': True})
    """
    words = phrase(text)
    terms = {"twin" if token == Token("twin") else term for token in words.tokens for term in token.terms or [""]}
    terms = (terms & {*words.core, "twin", ""}) - {"planet", "role"}
    flag: dict[str, object] = {"stepped": True} if "stepped" in terms else {}
    terms -= {"stepped"}
    if "wolfrom" in terms and terms <= {"wolfrom", "two_rings"}:
        return {"family": "wolfrom", **flag}
    if terms == {"two_rings"} or (flag and not terms) or [token.text for token in words.tokens][:1] == ["compound"]:
        return flag
    return {"family": _BY_TERMS.get(frozenset(terms), text.replace("\n", " ")), **flag}


def misfit(topology: Topology, sizes: Mapping[str, float]) -> float:
    """Return by what share the meshes' unshifted center distances differ; infinity if a ring cannot hold its step."""
    modules = sizes.get("module") or 1, sizes.get("module2") or sizes.get("module") or 1
    spans = [
        modules[own.step] * (abs(sizes.get(f"z{own.number}", 0)) + own.sign * sizes.get(f"z{own.mate}", 0))
        for own in topology.centrals
    ]
    return 1 - min(spans) / max(spans) if min(spans) > 0 else math.inf


def fitting_families(sizes: Mapping[str, float]) -> list[str]:
    """Return the families in which two steps with these teeth come near one center distance."""
    teeth = {int(key[1]): size for key, size in sizes.items() if key.startswith("z")}
    negative = {number for number, size in teeth.items() if size < 0}
    return [
        name
        for name, family in STEPPED_FAMILIES.items()
        if teeth.keys() == set(family.topology.gears)
        and negative in (set(), set(family.topology.rings))
        and (negative or misfit(family.topology, sizes) < _MOST_MISFIT)
    ]


def family_of_rings(sizes: Mapping[str, float]) -> str | None:
    """Return the family of a plain satellite whose two rings are known by their negative teeth."""
    negative = {int(key[1]) for key, size in sizes.items() if key.startswith("z") and size < 0}
    return next(
        (name for name, own in FAMILIES.items() if len(negative) > 1 and negative == set(own.topology.rings)), None
    )
