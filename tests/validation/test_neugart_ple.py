"""Ranges of our own design against Neugart's PLE, at its diameters, speeds and backlash."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

from tests.support import reference, solved

pytestmark = pytest.mark.xdist_group("neugart")  # one process designs the ranges for both tests
GIVEN, EXPECTED = reference("neugart_ple")
RATIOS = [3, 4, 5, 7, 10, 25]  # a maker's ring must serve high ratios too, and so has finer teeth than 5 alone needs


@cache
def designed(diameter, speed, backlash):
    keys = {"duty": {"input_speed": speed}, "lubrication": {"grease": True}}
    return solved(keys, satellites=3, sizes=[diameter], ratios=RATIOS, manufacturing={"output_backlash": backlash})


def rows():
    """Yield the maker's type, ratio and torque with our product. A size has the backlash of its two-stage type."""
    backlash = {name: most for name, ratio, _, _, most in EXPECTED["rows"] if ratio == 25}
    for name, ratio, torque, speed, _ in EXPECTED["rows"]:
        yield (
            name,
            ratio,
            torque,
            designed(GIVEN["diameters"][name], speed, backlash[name]).products[RATIOS.index(ratio)],
        )


def test_our_mechanical_torque_is_at_least_07_of_the_makers_in_each_row_and_level_with_it_on_the_mean():
    shares = np.array([product.record["torque_gearbox"] / torque for _, _, torque, product in rows()])
    assert shares.min() >= 0.7
    assert np.exp(np.log(shares).mean()) >= 1
    assert all(product.record["mass_assembly"] and not product.failed for *_, product in rows())


def table():
    for name, ratio, torque, product in rows():
        record, limits = product.record, {"flank": "torque_flank_tilted", "root": "torque_root_tilted"}
        ours = record["torque_gearbox"]
        limit = next((word for word, key in limits.items() if record[key] == ours), "not the teeth")
        ours_and_thermal = [f"{value:.{int(value < 100)}f}" for value in (ours, record["torque_thermal"])]
        cells = GIVEN["diameters"][name], ratio, f"{record['input_speed']:g}", torque, ours_and_thermal[0]
        yield "| " + " | ".join(map(str, (*cells, f"{ours / torque:.2f}", limit, ours_and_thermal[1]))) + " |"


def test_the_manual_shows_these_figures():
    manual = (Path(__file__).parents[2] / "docs" / "validation.md").read_text(encoding="utf-8")
    assert [row for row in (*table(), *complete_table()) if row not in manual] == []


def complete_rows():
    """Yield each size and ratio, with our mass, stiffness, radial force and no-load torque over the maker's."""
    for (name, ratio, _, product), (*_, no_load, stiffness, radial, mass) in zip(
        rows(), EXPECTED["complete"], strict=True
    ):
        record, cold = product.record, product.at(np.array([3000.0])).no_load_torque(20)[0]
        shares = record["mass_total"] / mass, record["stiffness_total"] / stiffness, record["radial_force_max"] / radial
        yield GIVEN["diameters"][name], ratio, record["shaft_diameter"], (*shares, cold / no_load)


def test_mass_radial_force_and_no_load_torque_are_within_a_factor_of_2_of_the_makers():
    mass, _, radial, no_load = np.array([shares for *_, shares in complete_rows()]).T
    assert all(0.5 <= share <= 2 for share in (*mass, *radial, *no_load))


def test_so_is_the_stiffness_of_the_small_sizes_and_the_twist_at_the_rated_torque_of_all():
    for (size, _, _, shares), (_, _, torque, product) in zip(complete_rows(), rows(), strict=True):
        assert 0.5 <= shares[1] <= 2 or size > 80
        assert 0.5 <= product.record["torque_gearbox"] / torque / shares[1] <= 2


def complete_table():
    for size, ratio, shaft, shares in complete_rows():
        yield "| " + " | ".join(map(str, (size, ratio, f"{shaft:g}", *(f"{share:.2f}" for share in shares)))) + " |"
