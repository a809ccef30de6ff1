"""Which part goes into which product, and how many of it."""

from collections import Counter
from dataclasses import dataclass, field
from functools import reduce

from catalog.product.products import Stage
from catalog.product.result import Result
from catalog.text import Text
from catalog.trains.topology import CARRIER, FIRST, SATELLITE


@dataclass(frozen=True)
class Usage:
    """A part, the stage that it is drawn with if it is a wheel or a carrier, and its count in each product by name."""

    code: str
    role: Text
    size: Text
    stage: Stage | None
    counts: Counter[str] = field(default_factory=Counter)


def part_matrix(result: Result) -> list[Usage]:
    """Return the last wheels first, then the suns, the satellites, the carriers and the frames' parts."""
    found: dict[str, Usage] = {}
    places = [(product, stage) for product in result.products for stage in product.stages]
    for member in (*result.series.topology.central_members[:0:-1], FIRST, SATELLITE):
        for product, stage in places:
            part, topology = result.part(stage, member), stage.topology
            code, wheels = result.qualified(stage, part.code), stage.known_details.geometry.wheels
            toothings = (
                Text("z = {teeth}, b = {width} mm", teeth=wheels[n].z, width=wheels[n].width)
                for n in topology.gears_of(member)
            )
            size = reduce(lambda first, second: Text("{first}; {second}", first=first, second=second), toothings)
            usage = found.setdefault(code, Usage(code, topology.kind_name(member), size, part.stage))
            usage.counts[product.name] += stage.batch.mounted.train.count(member)
    for product, stage in places:
        if stage.carrier:
            code, role = result.qualified(stage, stage.carrier.code), stage.topology.kind_name(CARRIER)
            size = Text("a = {distance} mm", distance=round(stage.known_details.geometry.center_distance, 3))
            found.setdefault(code, Usage(code, role, size, stage)).counts[product.name] += 1
    of_frames = (
        Usage(part.code, item.kind.name, item.size, None, part.counts) for item, part in result.frame_parts.items()
    )
    return [*found.values(), *of_frames]
