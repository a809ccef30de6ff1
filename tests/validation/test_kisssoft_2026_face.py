"""Two KISSsoft reports: K_Hβ of an unmodified face, and the radius of a crowning. Neither rates a crowned face."""

from catalog.geometry.arrays import column
from catalog.product.figures.flanks import crowning_radius
from catalog.rating.face import spread
from tests.support import flat, printed, reference

GIVEN, EXPECTED = reference("kisssoft2026_face_load_and_modifications")


def test_the_slices_give_method_c():
    given = GIVEN["K01"]
    deflection = given["K_A"] * given["K_v"] * given["Ft"] / given["b"] / given["c_gamma_beta"]
    slope = column((given["F_beta_x"] - given["y_beta"]) / deflection)
    for crowning in (0.0, column(1e-9)):
        assert flat(spread(slope, crowning).peak) == printed(EXPECTED["K01"]["KHb"])


def test_the_radius_of_a_crowning():
    given = GIVEN["K04"]
    radii = crowning_radius(column(given["b"]), column(given["crowning"]))
    assert flat(radii) == printed(EXPECTED["K04"]["crowning_radius"])
