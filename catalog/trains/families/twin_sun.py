"""The twin-sun train (Ryś and Kasperek 2008): the carrier drives, sun 1 is held, and sun 4 is the output."""

from collections.abc import Mapping

import numpy as np

from catalog.chart import Chart, Curve
from catalog.text import Text
from catalog.trains.families.family import SatelliteLimits
from catalog.trains.families.twin import SteppedTwinFamily, TwinFamily, optimal_distance
from catalog.trains.topology import CARRIER, FIRST, SECOND, CentralWheel, Topology
from catalog.trains.train import Train

_ONE_DRIVE = (
    "in the twin-sun family the carrier drives, sun 1 is fixed and the second sun is the output; "
    'remove input, fixed and output, or write family = "ring"'
)


class TwinSunFamily(TwinFamily):
    name = "twin-sun"
    title = Text("Twin-sun train")
    summary = Text(
        "All wheels are external. The carrier is the housing and the input; each satellite is one long wheel that "
        "meshes with the fixed sun 1 and the output sun 4. The ratio is z~4~/(z~4~ − z~1~). Far more power circulates "
        "in the meshes than passes through the gearbox, so the losses are high."
    )
    topology = Topology(CentralWheel("sun", 1, mate=2), CentralWheel("second sun", 4, mate=3, plane=1), housing=CARRIER)
    extreme_teeth = ((20, 100, 22), (102, 20, 100))
    most_usual_ratio = 50.0
    objectives = ("shift", "ratio", "parts", "torque", "efficiency", "gearbox")
    satellite_defaults = SatelliteLimits((17, 40), (0.2, 0.6), 0.5)
    front_view_notes = (Text("The two central wheels lie one behind the other."),)
    section_notes = (Text("Each sun is flush with one end of the satellites."),)

    def drive_fault(self, keys: Mapping[str, str]) -> str:
        return _ONE_DRIVE

    def studies(self, trains: dict[str, Train]) -> list[Chart]:
        """Return Fig. 3 of the typification paper, with the series' own variants on it."""
        sums = {name: train.gearing.teeth[FIRST] + train.gearing.teeth[SECOND] for name, train in trains.items()}
        every = np.concatenate(list(sums.values()))
        teeth = np.linspace(max(0.8 * every.min(), 40), max(1.1 * every.max(), 100), 40)
        rack, z2 = next(iter(trains.values())).rack, np.full_like(teeth, 17)
        curves = []
        for hue, count in enumerate(sorted({2, 3, *(train.setup.satellites for train in trains.values())})):
            z1, z4 = (teeth - count) / 2, (teeth + count) / 2
            distance = optimal_distance(rack, z1, z2, z4, np.ones_like(teeth))
            first, second = (np.arctan(rack.working_tangent(z + z2, np.array(1), distance)[0]) for z in (z1, z4))
            label = Text("{count} satellites, z~2~ = 17 at a~opt~", count=count)
            curves.append(Curve(label, teeth, np.degrees(first - second), hue, dashed=True))
        for hue, (name, train) in enumerate(trains.items()):
            first, second = (mesh.alpha_w[0] for mesh in train.meshes)
            curves.append(Curve(name, sums[name], np.abs(np.degrees(first - second)), hue, dots=True, line=False))
        title = Text("Difference of the working angles")
        return [Chart(title, Text("z~1~ + z~4~"), Text("α~w12~ − α~w34~, °"), tuple(curves))]


class SteppedTwinSunFamily(SteppedTwinFamily):
    name = TwinSunFamily.name
    title = Text("Stepped twin-sun train")
    summary = Text(
        "The carrier is the housing and the input. Each satellite has two steps: wheel 2 meshes with the fixed sun 1, "
        "and wheel 3 with the output sun 4. The ratio is 1/(1 − z~1~ z~3~/(z~2~ z~4~)). Far more power circulates in "
        "the meshes than passes through the gearbox, so the losses are high."
    )
    topology = TwinSunFamily.topology.with_steps()
    extreme_teeth = ((20, 100, 22, 98), (102, 20, 100, 22))
    most_usual_ratio = TwinSunFamily.most_usual_ratio
    satellite_defaults = TwinSunFamily.satellite_defaults
    widest_satellites = SatelliteLimits((12, 60), (0.1, 1.5))
    front_view_notes = TwinSunFamily.front_view_notes
    section_notes = TwinSunFamily.section_notes

    def drive_fault(self, keys: Mapping[str, str]) -> str:
        return _ONE_DRIVE
