"""The frames of a series with their parts, and the products that use each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property

from catalog.gearbox.frame.balancing import BALANCE_GRADE
from catalog.gearbox.frame.forms import Frame
from catalog.gearbox.frame.items import Item
from catalog.gearbox.frame.joints import Key, Spline
from catalog.gearbox.frame.layout import Layout
from catalog.product.carriers import fitted
from catalog.product.keys import Record
from catalog.product.products import Product
from catalog.trains.topology import CARRIER


@dataclass(frozen=True, eq=False)
class FramePart:
    """Made parts count from T01, as they are turned, and bought ones from B01."""

    code: str
    item: Item
    counts: Counter[str] = field(default_factory=Counter)  # in each product, by its name

    @property
    def record(self) -> Record:
        item, body = self.item, self.item.body
        return {
            "code": self.code,
            "part": item.kind.word,
            "bought": item.kind.bought,
            "size": str(item.size),
            "counts": dict(self.counts),
            "mass": item.mass if body else None,
            "outside": [step._asdict() for step in body.outside] if body else [],
            "inside": [step._asdict() for step in body.inside] if body else [],
            "fits": [{"use": str(seat.use), **fitted(seat.diameter, seat.fit)._asdict()} for seat in item.seats],
            "keys": [asdict(cut.joint) for cut in item.cuts if isinstance(cut.joint, Key)],
            "splines": [
                asdict(cut.joint) | {"teeth": cut.joint.teeth} for cut in item.cuts if isinstance(cut.joint, Spline)
            ],
            "screws": list(map(asdict, item.bolts)),
        } | ({"c": item.bearing.c, "c0": item.bearing.c0} if item.bearing else {})


@dataclass(frozen=True, eq=False)
class FrameUse:
    """One frame, and its products."""

    code: str
    frame: Frame
    products: list[Product]

    @cached_property
    def lengths(self) -> list[Product]:
        """A product for each number of stages, the shortest first."""
        by_count = {len(product.stages): product for product in reversed(self.products)}
        return [by_count[count] for count in sorted(by_count)]

    @property
    def record(self) -> Record:
        frame = self.frame
        return {
            "code": self.code,
            "variants": [product.name for product in self.products],
            "output": frame.output.form,
            "input": frame.input_form,
            "main_bearings": frame.output.bearing_kind,
            "ring_seat": frame.ring_seat,
            "fixed_ring_seat": frame.seat_of(frame.drive.fixed)
            if frame.exits.flange == frame.drive.fixed != CARRIER
            else None,
            "balance_grade": BALANCE_GRADE if frame.turns else None,
        }


def _by_layout(products: Sequence[Product]) -> dict[Layout, list[Product]]:
    found: dict[Layout, list[Product]] = {}
    for product in products:
        if layout := product.layout:
            found.setdefault(layout, []).append(product)
    return found


def frame_uses(products: Sequence[Product]) -> list[FrameUse]:
    uses: dict[Frame, FrameUse] = {}
    of_layout = {
        layout: uses.setdefault(layout.frame, FrameUse(f"F{len(uses) + 1}", layout.frame, []))
        for layout in _by_layout(products)
    }
    for product in products:
        if layout := product.layout:
            of_layout[layout].products.append(product)
    return list(uses.values())


def frame_parts(products: Sequence[Product]) -> dict[Item, FramePart]:
    parts: dict[Item, FramePart] = {}
    numbers: Counter[str] = Counter()
    for layout, users in _by_layout(products).items():
        for item, count in layout.items.items():
            if item not in parts:
                letter = "B" if item.kind.bought else "T"
                numbers[letter] += 1
                parts[item] = FramePart(f"{letter}{numbers[letter]:02}", item)
            parts[item].counts.update(dict.fromkeys((product.name for product in users), count))
    return dict(sorted(parts.items(), key=lambda entry: entry[0].kind.bought))
