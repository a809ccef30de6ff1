"""Brings any table to one entry for each stage: it joins the lines of a train's wheels, and parts groups of columns."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from catalog.definition.table.cells import Cell
from catalog.definition.table.ledger import Column, Ledger, Meaning, Table
from catalog.definition.table.units import split_unit, unit_named, without_unit
from catalog.definition.table.values import is_figure, plain_number
from catalog.definition.table.vocabulary import folded, numeral, phrase, without_stage
from catalog.definition.variant_table.drive import is_about_the_drive, members_in, roles_in
from catalog.definition.variant_table.headers import PLANET, RING, SUN, key_of, wheel_named
from catalog.definition.variant_table.marks import marked, readings, wheel_in
from catalog.definition.variant_table.unread import STEPPED, TWO_RINGS, second_wheel
from catalog.fields import shown
from catalog.settings.drive import ROLES

_CARRIER = 5
_NAMES = {SUN: "sun", PLANET: "planet", RING: "ring", 4: "sun 4", _CARRIER: "carrier"}
_ONE_MORE = {SUN: 'call the second one "sun 4"', PLANET: STEPPED, RING: TWO_RINGS, 4: 'call the first one "sun"'}
_TIMES = re.compile(r"\(\s*(?:[x×]\s*(\d+)\b[^)]*|(\d+)\s*[x×])\)|\s[x×]\s*(\d+)$")  # "Planet (3x)"


class Label(NamedTuple):
    """A header such as "Stage 2 planet (3x)", "Sun (input)" or "Ring B", taken apart."""

    text: str
    stage: int = 0
    satellites: str = ""
    role: str = ""
    marks: frozenset[str] = frozenset()

    @property
    def wheel(self) -> int:
        return _CARRIER if phrase(self.text).is_only("carrier") else wheel_named(self.text)


def label_of(text: str) -> Label:
    times = _TIMES.search(text) if "planet" in phrase(text).core else None
    text, role = text.replace(times[0], "") if times else text, ""
    words, unit = without_unit(text)
    words, stage = without_stage(words)
    text = f"{words} {unit}".strip() if stage else text
    if len(roles := phrase(text).among(*ROLES)) == 1 and members_in(phrase(text)):
        bare = " ".join(token.text for token in phrase(text).tokens if roles[0] not in token.terms)
        text, role = (bare, roles[0]) if Label(bare).wheel or key_of(bare).startswith("z") else (text, "")
    return Label(text, stage, times[times.lastindex or 0] if times else "", role)


def labels_of(cells: Iterable[Cell]) -> dict[Cell, Label]:
    """Where sun, satellite and ring each come with a 1 and with a 2, such numbers are stages; elsewhere, marks."""
    labels, numbered = {cell: label_of(cell.text) for cell in cells}, {}
    for cell, label in labels.items():
        tokens = phrase(label.text).tokens
        if len(digits := [token for token in tokens if token.text.isdigit()]) == 1:
            rest = " ".join(token.text for token in tokens if token != digits[0])
            numbered[cell] = label._replace(text=rest, stage=numeral(digits[0]))
    teeth = {(key_of(label.text), label.stage) for label in numbered.values()}
    if teeth >= {(f"z{wheel}", stage) for wheel in "123" for stage in (1, 2)}:
        return labels | numbered
    return _with_marks(labels)


def _with_marks(labels: dict[Cell, Label]) -> dict[Cell, Label]:
    """Two like wheels of one stage may also differ in their roles alone."""
    roles = {(wheel_in(label.text), label.stage, label.role) for label in labels.values() if label.role}
    roles |= {(own.wheel, own.stage, "") for own in labels.values() if own.wheel in (SUN, RING) and not own.role}
    counts = Counter(own[:2] for own in roles)
    twins = {(wheel, role) for wheel, stage, role in roles if counts[wheel, stage] > 1 and wheel in (SUN, RING)}
    found = marked({label.text for label in labels.values()}, twins)
    for cell, label in labels.items() if found or twins else ():
        text, marks = (own.text, {own.mark}) if (own := found.get(label.text)) else (label.text, set())
        bare = label_of(text)
        role = label.role or bare.role
        labels[cell] = label._replace(text=bare.text, role=role, marks=frozenset({*marks, role} - {""}))
    return labels


def names_wheels(cells: Iterable[Cell]) -> bool:
    """Whether a column says which wheel each line is. One headed "Input" names wheels too, but says something else."""
    labels = list(labels_of(cell for cell in cells if not is_figure(cell)).values())
    is_a_role = any(phrase(label.text).core & set(ROLES) for label in labels[:1])
    return len({label.wheel for label in labels} - {0, _CARRIER}) > 1 and not is_a_role


def gives_quantities(texts: list[str]) -> bool:
    """Whether some headers are a wheel's quantities, and not the names of variants, which may well be "A" and "B"."""
    words = [split_unit(label.text)[0] for label in map(label_of, texts) if not label.wheel]
    keys = {text: key_of(f"{text} sun") for text in words if key_of(f"{text} sun") and not wheel_named(f"{text} sun")}
    long = {key for text, key in keys.items() if len(text) > 3}
    is_by_name = not {"z1", "z2", "z3"}.isdisjoint(map(key_of, words))
    return not is_by_name and ("z1" in keys.values() or (len(long) > 1 and any(key.endswith("1") for key in long)))


def arrange(table: Table, ledger: Ledger) -> None:
    if table.sheet.ours:
        return
    _name_lone_marks(table)
    names = next((c for c in table.columns if names_wheels([*c.labels[-1:], *list(c.cells.values())[:100]])), None)
    if names and gives_quantities([label.text for column in table.columns for label in column.labels]):
        _join_wheels(table, names, ledger)
    _part_stages(table, ledger)
    for column in list(table.columns):
        for label in column.labels[-1:] if not column.meaning else ():  # "Ratio (sun fixed)"
            for role, member in roles_in(split_unit(label.text)[1]).items():
                table.state(label, role, member)
                column.labels = [*column.labels[:-1], label.reworded(split_unit(label.text)[0])]
        keys, cells = {key_of(label.text) for label in column.labels} - {""}, column.filled.values()
        if cells and not column.meaning and all(without_stage(cell.text)[1] for cell in cells):
            if not keys:
                column.labels, column.meaning = column.labels or [column.head], Meaning(("stage",))
            elif keys == {"name"} and not any(key_of(other.header) == "stage" for other in table.columns):
                table.columns.append(Column(column.labels, dict(column.cells), meaning=Meaning(("stage",))))
        elif not column.labels and 0 < len(cells) == len(table.entries) and all(roles_in(cell.text) for cell in cells):
            column.labels, column.meaning = [column.head], Meaning(("drive",), composed=True)
        for total in (total for total in table.totals if keys == {"ratio"} and column in total):
            table.state(total[column], "total_ratio", total[column].value)


def _name_lone_marks(table: Table) -> None:
    """Under "Planet", the headers "A" and "B" are its steps, and not the center distance and its width."""
    groups: dict[Cell, list[Column]] = {}
    for column in (c for c in table.columns if len(c.labels) > 1 and wheel_named(c.labels[-2].text)):
        groups.setdefault(column.labels[-2], []).append(column)
    for upper, columns in groups.items():
        lone = [column for column in columns if any(not rest for rest, _ in readings(column.labels[-1].text))]
        if len(lone) == 2 and not all(key_of(f"{upper.text} {column.labels[-1].text}") for column in lone):
            for column in lone:
                column.labels[-1] = column.labels[-1].reworded(f"{upper.text} {column.labels[-1].text}")


def _join_wheels(table: Table, names: Column, ledger: Ledger) -> None:
    """Each full set of wheels is an entry. A line of another name holds a value of the train, as "Module, 2" does."""
    labels = labels_of(names.filled.values())
    wheels = _wheels({entry: labels[cell] for entry, cell in names.filled.items()})
    seen, train_of = Counter[tuple[int, str]](), dict[int, int]()
    marks = {entry: labels[names.filled[entry]].marks for entry in wheels}
    kinds = Counter((wheel, marks[entry] - set(ROLES)) for entry, wheel in wheels.items() if wheel != _CARRIER)
    trains = range(min(kinds.values()))
    for entry, wheel in wheels.items():
        bare = marks[entry] - set(ROLES)  # a role tells wheels apart only if there are too many without it
        own_kind = wheel, "".join(sorted(marks[entry] if kinds[wheel, bare] > len(trains) else bare))
        train_of[entry], seen[own_kind] = seen[own_kind], seen[own_kind] + 1
    others = [column for column in table.columns if column is not names]
    columns = {(names, ""): Column(names.labels or [names.head], {}, meaning=Meaning(("wheel",)), context=names.labels)}
    for entry in table.entries:
        name, wheel = names.filled.get(entry), wheels.get(entry, 0)
        own = {column: column.cells[entry] for column in others if entry in column.cells}
        surplus = _ONE_MORE.get(wheel) if train_of.get(entry, 0) not in trains else None
        if name and (reason := second_wheel(labels[name].text) or surplus):
            ledger.refuse(name, f"{shown(name.value)}: {reason}")
        elif name and wheel:
            columns[names, ""].cells[entry] = name
            for column in (column for column in own if wheel != _CARRIER or _is_for_a_carrier(column)):
                fresh = Column([*_as_meant(column, others, wheels), name], {}, column.unit, _NAMES[wheel])
                columns.setdefault((column, name.text), fresh).cells[train_of[entry]] = own[column]
        elif not name or phrase(name.text).is_only("value"):
            columns |= {(c, str(entry)): Column(c.labels, dict.fromkeys(trains, own[c]), c.unit) for c in own}
        elif filled := [cell for cell in own.values() if not cell.is_blank]:
            unit = next((cell for cell in filled[1:2] if unit_named(cell.text)), None)
            columns[names, str(entry)] = Column([name], dict.fromkeys(trains, filled[0]), unit)
    table.columns = list(columns.values())
    table.entries = {train: names.cells[min(e for e in wheels if train_of[e] == train)] for train in trains}


def _is_for_a_carrier(column: Column) -> bool:
    """Its width or its material is not that of the gears."""
    return key_of(column.header).startswith(("duty.", "speed")) or is_about_the_drive(phrase(column.header))


def _wheels(labels: dict[int, Label]) -> dict[int, int]:
    """Return the wheel of each line that names one."""
    wheels = {entry: label.wheel for entry, label in labels.items() if label.wheel}
    planets = {entry: phrase(labels[entry].text) for entry, wheel in wheels.items() if wheel == PLANET}
    for entry, words in planets.items() if len({words.terms for words in planets.values()}) > 1 else ():
        if "plural" in words.terms:
            del wheels[entry]  # "Planets" beside "Planet" is their number
        elif words.core == {"pinion"} and SUN not in wheels.values():
            wheels[entry] = SUN
    return wheels


def _as_meant(column: Column, columns: list[Column], wheels: dict[int, int]) -> list[Cell]:
    """Return a column's headers. "N" alone is a count, the teeth or a speed, and its values tell which."""
    if [folded(label.text) for label in column.labels] != ["n"]:
        return column.labels
    counts = any(plain_number(cell) == 1 for entry, cell in column.cells.items() if wheels.get(entry) == SUN)
    has_teeth = any(key_of(label.text) == "zN" for other in columns for label in other.labels)
    return [column.labels[0].reworded("count" if counts else "speed" if has_teeth else "teeth")]


def _part_stages(table: Table, ledger: Ledger) -> None:
    """Take stages, counts and roles out of the headers. Each stage of a row then becomes an entry."""
    labels = labels_of(label for column in table.columns for label in column.labels)
    stages: dict[Column, Cell] = {}
    for column in [column for column in table.columns if not column.meaning]:
        own, parts = _own_labels(column, labels), [column]
        for cell, label in own.items():
            member = " ".join(members_in(phrase(label.text or column.header)))
            for key, value in (("satellites", label.satellites), (label.role, member)):
                cells = dict.fromkeys(column.cells or table.entries, cell.reworded(value))
                parts += [Column([cell.reworded(key)], cells, meaning=Meaning((key,)))] if key and value else []
        table.columns += parts[1:]
        stages |= {part: cell.reworded(label.stage) for cell, label in own.items() if label.stage for part in parts}
        column.marks = frozenset(mark for label in own.values() for mark in label.marks)
        heads = list(own.items())[:-1] if column.wheel else own.items()  # the last is the wheel's name
        column.labels = [cell.reworded(label.text) for cell, label in heads if label.text]
    if stages:
        _refuse_steps_as_stages(stages, ledger)
        _unstack(table, stages)


def _refuse_steps_as_stages(stages: dict[Column, Cell], ledger: Ledger) -> None:
    """German and Polish have one word for a stage and for a step, as in "Planet Stufe 2"."""
    keys = {column: key_of(" ".join([*(label.text for label in column.labels), column.wheel])) for column in stages}
    planets = [column for column, key in keys.items() if key == "z2" and not column.wheel]
    if len(planets) == 2 and {"z1", "z3", "z4"}.isdisjoint(keys.values()):
        first, second = ({entry: plain_number(cell) or 0 for entry, cell in own.filled.items()} for own in planets)
        if any(abs(teeth - second.get(entry, teeth)) > 1 and teeth > 8 for entry, teeth in first.items()):
            ledger.refuse(planets[1].head, f"two stages with the same sun and ring have like planets; {STEPPED}")


def _own_labels(column: Column, labels: dict[Cell, Label]) -> dict[Cell, Label]:
    """A role belongs to a header over teeth, also from a row of roles. "Ring fixed" over "yes" stays whole."""
    own = {cell: labels[cell] for cell in column.labels}
    if column.wheel:
        return own
    if not all(map(is_figure, column.filled.values())):
        return {cell: Label(cell.text) if label.role else label for cell, label in own.items()}
    wheels = [cell for cell, label in own.items() if label.wheel and "plural" not in phrase(label.text).terms]
    for cell in (cell for cell in own if any(c.is_in_line_with(cell) for c in wheels)):
        if len(phrase(cell.text).tokens) == 1 and (roles := phrase(cell.text).among(*ROLES)):
            own[cell] = Label("", role=roles[0], marks=frozenset(roles if _has_a_twin(column, wheels, labels) else ()))
    return own


def _has_a_twin(column: Column, wheels: list[Cell], labels: dict[Cell, Label]) -> bool:
    alike = (cell for cell, label in labels.items() if label[:2] == labels[wheels[0]][:2])
    return any(cell not in column.labels for cell in alike)


def _unstack(table: Table, stages: dict[Column, Cell]) -> None:
    """A column outside the groups serves every stage, but its ratio is that of them all."""
    used = {(e, cell.value): cell for column, cell in stages.items() if not column.meaning for e in column.filled}
    places = dict(enumerate(sorted({*used, *((entry, 0) for entry in table.entries.keys() - {e for e, _ in used})})))
    for column in (column for column in table.columns if column.key != "wheel"):
        served = {n: e for n, (e, stage) in places.items() if column not in stages or stages[column].value == stage}
        column.cells = {n: column.cells[entry] for n, entry in served.items() if entry in column.cells}
        if column not in stages and len(places) > len(table.entries) and key_of(column.header) == "ratio":
            column.meaning = Meaning(("total_ratio",))
    table.entries = {n: table.entries[entry] for n, (entry, _) in places.items()}
    numbers = {n: used[place] for n, place in places.items() if place in used}
    table.columns.append(Column([next(iter(stages.values())).reworded("stage")], numbers, meaning=Meaning(("stage",))))
