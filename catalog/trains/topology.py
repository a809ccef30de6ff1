"""A train as data: which central wheels mesh with which steps of the satellites, and in which planes.

The members of a train are numbered. The first central wheel is 0 and the satellite 1; the other central wheels follow,
and the carrier comes last. A tuple with a value for each member is indexed by these numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from catalog.geometry.arrays import Array
from catalog.text import Text

FIRST, SATELLITE, SECOND, THIRD, CARRIER = 0, 1, 2, 3, -1


@dataclass(frozen=True)
class Drive:
    """The members that are driven, held and loaded. Any other member turns freely."""

    input: int
    fixed: int
    output: int

    @property
    def frees_the_carrier(self) -> bool:
        """Whether the carrier takes no torque from outside, and only holds the satellites."""
        return not {CARRIER, SATELLITE} & {self.input, self.fixed, self.output}


@dataclass(frozen=True)
class CentralWheel:
    """A sun or a ring, and its mesh with the satellites."""

    word: str  # as files and result keys spell it, such as "second sun"
    number: int
    mate: int  # the wheel number that the satellite bears in this mesh
    internal: bool = False
    step: int = 0  # of the satellite; a plain satellite has only step 0
    plane: int = 0  # from the front; meshes in one plane share that stretch of the satellite's face

    @property
    def sign(self) -> int:
        """The sign of its tooth count, which is negative for a ring."""
        return -1 if self.internal else 1

    @property
    def mesh(self) -> tuple[int, int]:
        """The wheel numbers in the order of a `Mesh`: the lower one first, but never a ring."""
        return (self.mate, self.number) if self.internal or self.mate < self.number else (self.number, self.mate)

    @property
    def satellite_side(self) -> int:
        """The satellite's place in `mesh`."""
        return self.mesh.index(self.mate)


class Topology:
    """The wheels and meshes of a kind of train. Mesh k is that of central wheel k.

    A wheel is a number of the result keys. A gear is a toothing that is cut: a central wheel, or a step of the
    satellite. A plain satellite in two planes is two wheels, but one gear.

    >>> twin_sun = Topology(CentralWheel("sun", 1, mate=2), CentralWheel("second sun", 4, mate=3, plane=1))
    >>> twin_sun.meshes, twin_sun.gears, twin_sun.gear_of
    (((1, 2), (3, 4)), (1, 2, 4), {1: 0, 2: 1, 3: 1, 4: 2})
    """

    def __init__(self, *centrals: CentralWheel, housing: int | None = None, part_of: "Topology | None" = None) -> None:
        first, *others = self.centrals = centrals
        self.housing = housing  # the member that encloses the others; None if a housing stands still around them all
        self.meshes = tuple(central.mesh for central in centrals)
        self.mesh_names = tuple(f"{min(mesh)}{max(mesh)}" for mesh in self.meshes)
        self.planes = 1 + max(central.plane for central in centrals)
        self.rings = tuple(central.number for central in centrals if central.internal)
        self.suns = tuple(central.number for central in centrals if not central.internal)
        self.carrier_floats = len(self.rings) > 1  # no sun can even out the load between two rings
        # One of two rings has a large shift, for which the usual cutter may not mesh, or may come to a point.
        self.cutters_follow_the_shift = len((part_of or self).rings) > 1

        # A wheel number for each member but the carrier, and then one for each further step of the satellite.
        self.parts = (first.number, first.mate, *(central.number for central in others))
        steps = {central.step: central.mate for central in reversed(centrals)}
        self.steps = tuple(steps[step] for step in sorted(steps))
        self.gears = self.parts + self.steps[1:]
        self.stepped = len(self.steps) > 1
        self.compound = self.stepped or len(self.rings) > 1  # its two planes may differ in more than a few teeth
        self.step_of = {number: central.step for central in centrals for number in central.mesh}
        self.plane_of = {number: central.plane for central in centrals for number in central.mesh}

        self.members = (*range(len(self.parts)), CARRIER)
        self.central_members = tuple(self.parts.index(central.number) for central in centrals)
        self.member_words = (first.word, "satellite", *(central.word for central in others), "carrier")
        own_number = {central.number: central.number for central in centrals}
        own_number |= {central.mate: self.steps[central.step] for central in centrals}
        self.gear_of = {number: self.gears.index(own_number[number]) for number in sorted(own_number)}
        self.member_of = {number: self.parts.index(number) if number in self.rings + self.suns else SATELLITE
                          for number in self.gear_of}  # fmt: skip
        self.sides = tuple(number for mesh in self.meshes for number in mesh)  # the wheels of each mesh in turn
        # A step in one plane takes the crowning for all its meshes. A longer one would need a crown for each.
        self.crowned = self.steps if self.planes == len(self.steps) else tuple(central.number for central in centrals)

    def with_steps(self) -> "Topology":
        """Return the same train with a step of the satellite in each plane."""
        return Topology(*(replace(central, step=central.plane) for central in self.centrals), housing=self.housing)

    @cached_property
    def steps_alone(self) -> tuple["Topology", ...]:
        """The train that each step of the satellite makes with its central wheels."""
        return tuple(
            Topology(*(replace(own, step=0, plane=0) for own in self.centrals if own.step == step), part_of=self)
            for step in range(len(self.steps))
        )

    def gears_of(self, member: int) -> tuple[int, ...]:
        """Return the wheel numbers of the toothings on a member."""
        return self.steps if member == SATELLITE else (self.parts[member],)

    def gear_number(self, number: int) -> int:
        """Return the wheel number under which a wheel's teeth are given."""
        return self.gears[self.gear_of[number]]

    def part_number(self, number: int) -> int:
        """Return the wheel number under which a wheel's steel and sheet are given."""
        return self.parts[self.member_of[number]]

    def mesh_teeth(self, teeth: Sequence[Array]) -> tuple[list[Array], list[Array]]:
        """Return from the gears' teeth each mesh's z_k, which is negative for a ring, and the p_k of its step."""
        z = [central.sign * teeth[self.gear_of[central.number]] for central in self.centrals]
        return z, [teeth[self.gear_of[central.mate]] for central in self.centrals]

    def alternates(self, drive: Drive) -> bool:
        """Return whether a satellite's teeth are bent both ways, as they are where it idles between two wheels."""
        return self.planes < len(self.centrals) and drive.input != SATELLITE

    def words_of(self, drive: Drive) -> dict[str, str]:
        """Return the keys input, fixed and output of a drive."""
        return {role: self.member_words[member] for role, member in vars(drive).items()}

    def kind_name(self, member: int) -> Text:
        """Return what a member is: a sun, a satellite, a ring or the carrier."""
        if member in (SATELLITE, CARRIER):
            return Text("Satellite") if member == SATELLITE else Text("Carrier")
        return Text("Ring") if self.parts[member] in self.rings else Text("Sun")

    def wheel_name(self, number: int) -> Text:
        return Text("{kind} {number}", kind=self.kind_name(self.member_of[number]), number=number)

    def member_name(self, member: int) -> Text:
        return self.kind_name(member) if member == CARRIER else self.wheel_name(self.parts[member])
