"""The families on offer. To add one, write its module and list it here."""

from catalog.trains.families.family import Family
from catalog.trains.families.ring import RingFamily, SteppedRingFamily
from catalog.trains.families.twin_sun import SteppedTwinSunFamily, TwinSunFamily
from catalog.trains.families.two_rings import SteppedTwinRingFamily, SteppedWolfromFamily, TwinRingFamily, WolfromFamily

FAMILIES: dict[str, Family] = {
    own.name: own for own in (TwinSunFamily(), RingFamily(), TwinRingFamily(), WolfromFamily())
}
STEPPED_FAMILIES: dict[str, Family] = {
    own.name: own
    for own in (SteppedTwinSunFamily(), SteppedRingFamily(), SteppedTwinRingFamily(), SteppedWolfromFamily())
}


def family_of(name: str, stepped: bool = False) -> Family:
    return (STEPPED_FAMILIES if stepped else FAMILIES)[name]
