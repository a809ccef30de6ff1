"""The trains whose satellites run in a fixed ring and an output ring: the twin-ring and the Wolfrom (3K) train."""

from collections.abc import Mapping

from catalog.text import Text
from catalog.trains.families.family import ABOVE_THE_MEASURED, Family, SatelliteLimits
from catalog.trains.families.stepwise import StepwiseFamily
from catalog.trains.families.twin import SteppedTwinFamily, TwinFamily
from catalog.trains.topology import FIRST, SECOND, THIRD, CentralWheel, Drive, Topology


class _TwoRings(Family):
    """The rings differ in their teeth on nearly the same diameter, so one of them takes a large shift."""

    usual_ring_shift = 2.5
    front_view_notes = (Text("The two rings lie one behind the other."),)
    section_notes = (Text("Each ring is flush with one end of the satellites."),)
    caveats = (ABOVE_THE_MEASURED,)

    def drive_fault(self, keys: Mapping[str, str]) -> str:
        words = self.topology.words_of(self.drives[0])
        return (
            f"in the {self.name} family the {words['input']} drives, the first ring is fixed and the second ring is "
            "the output; other drives are not covered, so remove input, fixed and output"
        )


class TwinRingFamily(_TwoRings, TwinFamily):
    name = "twin-ring"
    title = Text("Twin-ring train")
    summary = Text(
        "The carrier is the input, and the housing stands still. Each satellite is one long wheel that meshes with the "
        "fixed ring 1 and the output ring 4. The ratio is z~4~/(z~4~ − z~1~). Power circulates in the meshes as in a "
        "twin-sun train, but internal meshes lose far less of it."
    )
    topology = Topology(
        CentralWheel("ring", 1, mate=2, internal=True), CentralWheel("second ring", 4, mate=3, internal=True, plane=1)
    )
    extreme_teeth = ((60, 20, 62), (102, 20, 100))
    most_usual_ratio = 63.0
    # Large satellites lose the least, and have room for large bearings.
    objectives = ("efficiency", "shift", "ratio", "parts", "torque", "gearbox")
    satellite_defaults = SatelliteLimits((17, 80), (0.2, 0.38), 0.5)
    bearings_heat_it = True  # large satellites spin at up to three times the input's speed


class SteppedTwinRingFamily(_TwoRings, SteppedTwinFamily):
    name = TwinRingFamily.name
    title = Text("Stepped twin-ring train")
    summary = Text(
        "The carrier is the input. Each satellite has two steps: wheel 2 meshes with the fixed ring 1, and wheel 3 "
        "with the output ring 4. The ratio is 1/(1 − z~1~ z~3~/(z~2~ z~4~)). The higher it is, the more power "
        "circulates in the meshes."
    )
    topology = TwinRingFamily.topology.with_steps()
    extreme_teeth = ((75, 27, 72, 24), (72, 24, 75, 27))
    most_usual_ratio = 100.0
    objectives = TwinRingFamily.objectives
    bearings_heat_it = TwinRingFamily.bearings_heat_it
    satellite_defaults = SatelliteLimits((17, 40), (0.2, 0.4))
    widest_satellites = SatelliteLimits((12, 60), (0.15, 0.5))
    tunes_for_losses = False  # for the patents US 11,181,170 and EP 3467345, whose claims we could not read


class WolfromFamily(_TwoRings, StepwiseFamily):
    name = "wolfrom"
    title = Text("Wolfrom train")
    summary = Text(
        "The sun 1 drives the satellites around in the fixed ring 3, and the carrier turns freely. Each satellite is "
        "one long wheel that also meshes with the output ring 5. The ratio is (1 + z~3~/z~1~) z~5~/(z~5~ − z~3~), so "
        "one stage makes 100 and more."
    )
    topology = Topology(
        CentralWheel("sun", 1, mate=2),
        CentralWheel("ring", 3, mate=2, internal=True),
        CentralWheel("second ring", 5, mate=4, internal=True, plane=1),
    )
    drives = (Drive(FIRST, SECOND, THIRD),)
    extreme_teeth: tuple[tuple[int, ...], ...] = ((15, 28, 69, 72), (15, 28, 72, 69))
    least_usual_ratio, most_usual_ratio = 50.0, 400.0
    table_keys: tuple[str, ...] = (
        "ratio", "center_distance", "module", "z1", "z2", "z3", "z5", "x1", "x2", "x3", "x5", "eps_12", "eps_23",
        "eps_45",
    )  # fmt: skip
    satellite_defaults = SatelliteLimits((14, 100), (0.2, 0.5))
    widest_satellites = SatelliteLimits((8, 200), (0.05, 1.0))


class SteppedWolfromFamily(WolfromFamily):
    title = Text("Stepped Wolfrom train")
    summary = Text(
        "The sun 1 drives the satellites' step 2 around in the fixed ring 3, and the carrier turns freely. Their step "
        "4 meshes with the output ring 5. The ratio is (1 + z~3~/z~1~)/(1 − z~3~ z~4~/(z~2~ z~5~)), and may be "
        "several hundred."
    )
    topology = WolfromFamily.topology.with_steps()
    extreme_teeth = ((21, 27, 75, 72, 24), (24, 24, 72, 75, 27))
    least_usual_ratio, most_usual_ratio = 31.5, 1000.0
    table_keys = (
        "ratio", "center_distance", "module", "module2", "z1", "z2", "z3", "z4", "z5", "x1", "x2", "x3", "x4", "x5",
    )  # fmt: skip
    satellite_defaults = SatelliteLimits((17, 45), (0.25, 0.45))
    widest_satellites = SatelliteLimits((12, 60), (0.15, 0.5))
    tunes_for_losses = SteppedTwinRingFamily.tunes_for_losses
