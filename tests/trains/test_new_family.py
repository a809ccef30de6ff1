"""The recipe of docs/architecture.md, followed for a family that we do not offer."""

import pytest

import catalog
from catalog.text import Text
from catalog.trains.families import FAMILIES
from catalog.trains.families.ring import RingFamily
from catalog.trains.topology import CentralWheel, Topology
from tests.support import RING, solved


class OffsetRing(RingFamily):
    """A long satellite, which meshes with the sun in front and with the ring behind it."""

    name, title = "offset-ring", Text("Offset ring train")
    topology = Topology(CentralWheel("sun", 1, mate=2), CentralWheel("ring", 4, mate=3, internal=True, plane=1))
    objectives = ("shift", "torque", "gearbox")
    table_keys = ("ratio", "center_distance", "module", "z1", "z2", "z4", "x1", "x2", "x4", "eps_12", "eps_34")
    idle_keys = ()


@pytest.mark.parametrize("objective", OffsetRing.objectives)
def test_a_new_family_is_solved_and_published_with_no_other_change(objective, monkeypatch, tmp_path):
    monkeypatch.setitem(FAMILIES, OffsetRing.name, OffsetRing())
    result = solved(RING, family=OffsetRing.name, objective=objective, ratios=[4, 5], modules=[4])
    assert result.ok and [carrier["complete"] for carrier in result.carriers] == [True]
    for record in result.variants.to_dict("records"):
        assert record["ratio"] == pytest.approx(1 + record["z4"] / record["z1"])
        # The two meshes push from opposite sides in two planes, and so tilt the satellite and bend each tooth one way.
        assert record["tilting_moment"] > 0 and record["y_m_12_2"] == 1 and record["torque_continuous"] > 0
    if objective == "shift":
        files = {path.name for path in catalog.build(result, tmp_path, formats="all").files}
        assert {"S-4.pdf", "S-4-dimensions.pdf", "S-4-z4.dxf", "S-4.step", "S-4.html", "catalog.xlsx"} <= files
