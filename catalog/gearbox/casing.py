"""What encloses a train: a housing that stands still, or a carrier that is the housing and turns with the input."""

from collections.abc import Iterator

import numpy as np

from catalog.gearbox import drag
from catalog.geometry.arrays import Array
from catalog.settings.duty import Lubrication
from catalog.text import Text
from catalog.trains.running import Running
from catalog.trains.topology import CARRIER, SATELLITE, Topology


class Casing:
    """A housing that stands still and holds its oil as a bath. Other kinds say how they differ from it."""

    is_the_carrier = False
    inputs: tuple[str, ...] = ("shaft", "motor")  # what `frame.input` may be
    hazards: tuple[Text, ...] = ()
    idle_keys: tuple[tuple[str, str], ...] = (("lubrication.immersion", "this family's housing does not turn"),)
    absent_parts: tuple[tuple[str, str], ...] = ()  # keys of a variant's parts that are refused, each with the reason
    heat_assumption = Text("Heat is estimated for a painted housing that stands in open air, without a fan.")

    def speed(self, running: Running) -> Array:
        """Return the housing's own speed in 1/min."""
        return 0 * running.train.ratio

    def pumping_loss(self, running: Running, tooth_depth: Array, density: Array) -> Array | float:
        """Return the least power in W that the satellites lose in the oil, whatever their churning takes."""
        return 0.0

    def oil_assumptions(self, lubrication: Lubrication) -> Iterator[Text]:
        yield from ()

    def oil_cautions(self, lubrication: Lubrication, module: float, tooth_depth: float) -> Iterator[Text]:
        yield from ()


class TurningDrum(Casing):
    """A carrier that is the housing. Its oil lies as a ring at the wall, through which the satellites' teeth pump."""

    is_the_carrier = True
    inputs = ("coupling", "pulley")
    hazards = (Text("The whole drum turns with the input: put a guard around it."),)
    idle_keys = ()
    absent_parts = (("post_diameter", "this family's carrier is a drum without posts"),)
    heat_assumption = Text("Heat is estimated for a painted housing that turns with the input in open air.")

    def speed(self, running: Running) -> Array:
        return running.train.speeds[CARRIER] * running.input_speed

    def pumping_loss(self, running: Running, tooth_depth: Array, density: Array) -> Array:
        train = running.train
        wetted = np.minimum(train.setup.lubrication.immersion * train.gearing.module, tooth_depth)
        each = drag.pumping_loss(
            2 * train.satellite_tip, train.satellite_length, wetted, running.speeds[SATELLITE], density
        )
        return train.setup.satellites * each

    def oil_assumptions(self, lubrication: Lubrication) -> Iterator[Text]:
        yield Text(
            "The oil forms a ring in the turning housing, and wets {depth} × m of the satellites' teeth. The model of "
            "its pumping loss is unconfirmed.",
            depth=lubrication.immersion,
        )

    def oil_cautions(self, lubrication: Lubrication, module: float, tooth_depth: float) -> Iterator[Text]:
        if lubrication.grease:
            yield Text(
                "The turning housing flings grease to its wall. Take a fluid one, of NLGI 00, and check on a prototype "
                "that it reaches the suns and the bearings."
            )
        if lubrication.immersion * module > tooth_depth:
            yield Text("The oil stands deeper than the satellites' teeth. What their bodies lose in it is not rated.")


_BY_MEMBER = {None: Casing(), CARRIER: TurningDrum()}


def casing_of(topology: Topology) -> Casing:
    return _BY_MEMBER[topology.housing]
