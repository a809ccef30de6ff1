"""Ranges of our own design against Neugart's PLE, at its diameters, speeds and backlash."""

from functools import cache

import numpy as np

from tests.support import reference, solved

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
