"""What a header of variants means: a key or one of its listed names, or else a quantity and a wheel in any order."""

import difflib
import re
from functools import cache, lru_cache

from catalog.definition.table.ledger import Meaning
from catalog.definition.table.units import split_unit
from catalog.definition.table.vocabulary import entries, folded, phrase, symbols
from catalog.definition.validation import ALIASES
from catalog.definition.variant_table.keys import (
    PART_KEYS,
    SECOND_STEP_KEYS,
    UNIT_KEYS,
    VARIANT_KEYS,
    is_setting,
    setting_keys,
)
from catalog.quantities import result_keys

SUN, PLANET, RING = 1, 2, 3
WHEELS = {"sun": SUN, "planet": PLANET, "ring": RING}
TOO_COMMON = {"size", "mass", "velocity", "self_locking"}  # they head notes more often than they state a result
_WHEEL_SYMBOLS = {symbol: stem for stem, own in symbols("wheel").items() for symbol in own.alone.split()}
_INITIALS = {initial: int(wheel) for wheel, own in symbols("initials").items() for initial in own.alone.split()}
_SYMBOL = re.compile(f"({'|'.join(_WHEEL_SYMBOLS)})?({'|'.join(_INITIALS)})?([1-5])?")
_DOUBTFUL = {"n": "satellites", "dp": "diametral_pitch", "ha": "rack.helix_angle"}
_FOREIGN = re.compile(r"[*'′″Δ∆Σ±]|\d\d\d")  # a mark that makes another quantity, or a number that is no index


@cache
def _listed() -> dict[str, str]:
    settings = list(setting_keys())
    # "teeth", "shift" or "clearance" alone says nothing of the cutter, a bearing or a limit, and "oil" heads notes.
    apart = ("cutter.", "bearing.", "lubrication.", "flanks.", "frame.")
    short = {key.split(".")[1]: key for key in settings if key.count(".") == 1 and not key.startswith(apart)}
    del short["shift"], short["clearance"], short["floating"], short["output_backlash"]
    known = {key: key for key in result_keys() if key not in TOO_COMMON} | short
    known |= {key: key for key in (*settings, *VARIANT_KEYS, *PART_KEYS, *UNIT_KEYS, "series")}
    known |= {word: known[key] for word, key in (*ALIASES.items(), *entries("headers")) if key in known}
    known |= {symbol: key for key, own in symbols("variants").items() for symbol in own.alone.split()}
    return {folded(word): key for word, key in known.items() if key not in SECOND_STEP_KEYS}


@lru_cache(maxsize=4096)
def meaning(words: str) -> Meaning | None:
    """Return what a header stands for. A quantity that needs a wheel has N in its key.

    >>> [meaning(text).keys for text in ("z1/z4", "x2 = x3", "d_a,ring", "Zähnezahl Hohlrad", "行星轮齿宽", "Teeth")]
    [('z1', 'z4'), ('x2',), ('d_a3',), ('z3',), ('width2',), ('zN',)]
    """
    if phrase(words).terms == {"planet", "plural"} and not phrase(words).rest:
        return Meaning(("satellites",), wheel=PLANET, doubt="plural")
    if words in SECOND_STEP_KEYS:  # in any other spelling, "Face width 2" is that of wheel 2
        return Meaning((words,))
    if key := _key(words):
        also = _composed(words) if key.startswith("limits.") else None  # "Ring shift"
        return Meaning((key,), wheel=also.wheel, doubt="limit") if also else Meaning((key,))
    equal = [_key(part) or "?" for part in words.split("=")]
    if len({key[0] for key in equal}) == 1 and "?" not in equal:
        return Meaning((min(equal),))
    if found := _composed(words) or _several(words.split("/")):
        return found
    of_a_sun = None if "sun" in phrase(words).core else _composed(f"{words} sun")
    if of_a_sun and of_a_sun.keys[0].endswith("1") and not of_a_sun.doubt:
        return Meaning((f"{of_a_sun.keys[0][:-1]}N",), doubt="wheel", composed=True)
    return None


def _key(words: str) -> str | None:
    """Return the key of a listed name, which may have its symbol behind it: "Module m"."""
    name, _, symbol = map(folded, words.strip().rpartition(" "))
    known = _listed()
    return known.get(folded(words)) or (known.get(name) if known.get(name) == known.get(symbol) else None)


def _several(parts: list[str]) -> Meaning | None:
    """Return the keys of "z1/z4" or "Sun/Planet/Ring"."""
    found = [own for part in parts if (own := meaning(part))] if len(parts) > 1 else []
    keys = tuple(own.keys[0] for own in found)
    if len(keys) < len(parts) or not all(key[-1].isdigit() for key in keys):
        return None
    composed = any(own.composed for own in found)
    return Meaning(keys, wheel=max(own.wheel for own in found), composed=composed)


def _composed(words: str) -> Meaning | None:
    """Return what some words mean, if every one of them is understood."""
    said = phrase(words)
    if _FOREIGN.search(words):
        return None
    if abbreviated := [key for key, own in symbols("variants").items() if re.fullmatch(own.pattern, folded(words))]:
        return Meaning((abbreviated[0],), composed=True)
    if key := _DOUBTFUL.get(folded(words)):
        return Meaning((key,), doubt=folded(words), composed=True)
    terms, rest = said.core - {"motor", "shaft"} if said.core & {"torque", "speed"} else said.core, said.rest
    if "internal" in terms and ("ring" in terms or "diameter" not in terms):
        terms = terms - {"internal"} | {"ring"}
    wheels, quantity = {WHEELS[name] for name in terms & WHEELS.keys()}, terms - {*WHEELS, "pinion"}
    pinion = "pinion" if "pinion" in terms and not wheels else ""
    wheel, key = max(wheels, default=PLANET if pinion else 0), _by_terms("variants", quantity)
    if len(wheels) > 1:
        return Meaning((key,), composed=True) if key == "center_distance" and PLANET in wheels and not rest else None
    if wheel == PLANET and not quantity and rest == "n":
        return Meaning(("z2",), wheel=PLANET, doubt="n", composed=True)
    if wheel and key.startswith("material.") and not rest:
        return Meaning((key.replace(".", f".z{wheel}."),), wheel=wheel, composed=True)
    key = "satellites" if wheel == PLANET and quantity == {"count"} else key
    is_not_the_trains = (
        key.endswith(("width", "ratio", "stage", "torque", "speed")) if wheel else said.terms == {"width"} and not rest
    )
    if key and symbols("variants")[key].allows(rest) and not is_not_the_trains:  # "Width" may be the housing's
        return Meaning(("stages" if key == "stage" and "plural" in said.terms else key,), composed=True)
    lettered = (
        wheel in WHEELS.values() and rest[1:] in symbols("initials")[str(wheel)].beside.split() and rest[0] == "z"
    )
    return _of_a_wheel(quantity, wheel, "z" if lettered else rest, pinion)


def _by_terms(section: str, terms: frozenset[str]) -> str:
    return next((key for key, own in symbols(section).items() if terms in own.sets), "")


def _of_a_wheel(quantity: frozenset[str], wheel: int, rest: str, doubt: str) -> Meaning | None:
    if (parts := _SYMBOL.fullmatch(rest)) is None:
        return None
    symbol, initial, digit = parts.groups()
    if initial and (not (symbol or quantity) or (initial == "w" and symbol not in ("z", "x"))):  # d_w is a working size
        return None
    lettered = PLANET if initial == "s" and wheel == PLANET else _INITIALS.get(initial, 0)  # "satellite"
    numbers = {wheel, lettered, int(digit or 0)} - {0}
    if len(numbers) != 1 and numbers != {SUN, 4}:
        return None
    number = max(numbers)
    tip = {"diameter", "inner" if number == RING else "outer"}  # a ring's outside is its rim, a sun's inside its bore
    stems = {"d_a" if quantity == tip else _by_terms("wheel", quantity)} if quantity else set()
    stems |= {_WHEEL_SYMBOLS[symbol]} if symbol else set()
    if not stems:
        return Meaning((f"z{number}",), wheel=wheel, doubt=doubt or "bare", composed=True) if wheel else None
    if len(stems) > 1 or "" in stems or (symbol == "n" and not (quantity or wheel or lettered)):
        return None
    if not doubt and symbol == "n" and not quantity:
        doubt = "n"
    elif initial == "s" and not wheel:
        doubt = "s"
    elif symbol in ("b", "d") and initial and not (wheel or quantity):
        doubt = "initial"
    return Meaning((f"{stems.pop()}{number}",), wheel=wheel or lettered, doubt=doubt, composed=True)


def key_of(text: str) -> str:
    return found.keys[0] if len(text) <= 80 and (found := meaning(split_unit(text)[0]) or meaning(text)) else ""


def wheel_named(text: str) -> int:
    """Return the wheel that a text names with nothing else, or 0."""
    found = meaning(text) if len(text) <= 80 else None
    if found and found.keys[0][0] in "zs" and found.doubt in ("bare", "pinion", "plural"):
        return 4 if found.keys[0] == "z4" else found.wheel
    return 0


def near_miss(text: str) -> str | None:
    """Return the input key that an unknown header was probably meant to be."""
    inputs = {
        word: key for word, key in _listed().items() if len(word) > 4 and (key in VARIANT_KEYS or is_setting(key))
    }
    inputs[folded("tip relief")] = "flanks.tip_relief"  # without a wheel's number, it is nearest to that of all wheels
    close = difflib.get_close_matches(folded(split_unit(text[:80])[0]), inputs, n=1, cutoff=0.85)
    return inputs[close[0]] if close else None
