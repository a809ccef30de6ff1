"""The root stress against plane finite elements. A ratio is FE over ours, so below 1 we are on the safe side."""

import math
from typing import NamedTuple

import numpy as np
import pytest

from catalog.geometry.arrays import column
from catalog.rating.root import RootForm, root_form
from tests.rating.elements import Pitch, single_contact
from tests.support import pair, rack

pytestmark = pytest.mark.usefixtures("quiet")


class Trial(NamedTuple):
    form: RootForm
    stress: float

    @property
    def ratio(self):
        return self.stress / float(self.form.y_f[0] * self.form.y_s[0])


def trials(z, x, alpha=20, radius=0.38, fineness=0.8):
    """Load each flank of a wheel against 40 unshifted teeth, or of a ring against a pinion a third its size."""
    teeth, shifts, side = ((z, 40), (x, 0), 0) if z > 0 else ((round(-0.36 * z), z), (0.2, x), 1)
    mesh = pair(rack(alpha, radius=radius), teeth, 1, shifts)
    tips = np.minimum(mesh.tips_at_clearance(), mesh.tips_off_fillets())
    tips = np.minimum(tips, [part.r_a for part in mesh.wheels])
    mesh = pair(mesh.first.rack, teeth, 1, shifts, tips=list(2 * tips.ravel()))
    part, results = mesh.wheels[side], []
    pitch = Pitch(part, fineness=fineness)
    for flank in range(np.size(alpha)):
        form = root_form(part, column(0), mesh.end_rolls[side][flank], mesh.usable_contact_ratio[flank], flank)
        results.append(Trial(form, pitch.held(single_contact(mesh, side, flank), flank).loaded_fillet))
    return results


def against_like_wheel(z, x, alpha, radius):
    """Return each flank's ratio over that of the same wheel with the lesser angle on both flanks."""
    (like,) = trials(z, x, min(alpha), radius)
    return [trial.ratio / like.ratio for trial in trials(z, x, alpha, radius)]


def test_the_elements_converge_on_the_standards_stress_of_a_plain_wheel():
    coarse, middle, fine = (trials(24, 0, fineness=fineness)[0].ratio for fineness in (0.8, 1.6, 3.2))
    assert fine == pytest.approx(0.984, abs=0.001)  # as a separate model of several teeth gave
    assert middle == pytest.approx(fine, rel=0.002)
    assert coarse == pytest.approx(fine, rel=0.01)


# None of these was among the wheels that the constants were fitted to.
@pytest.mark.parametrize(("z", "x"), [(14, 0.3), (26, -0.1), (52, 0.87), (120, -0.3)])
@pytest.mark.parametrize(("alpha", "radius"), [((20, 25), 0.3), ((30, 20), 0.3), ((20, 35), 0.15), ((15, 30), 0.25)])
def test_both_flanks_of_an_asymmetric_wheel_are_rated_as_a_like_symmetric_one(z, x, alpha, radius):
    assert against_like_wheel(z, x, alpha, radius) == pytest.approx([0.995, 0.995], abs=0.035)


@pytest.mark.parametrize(
    ("z", "x", "alpha", "radius"),
    [(-60, -0.4, (20, 25), 0.3), (-145, 0.5, (20, 30), 0.3), (-110, 0, (20, 35), 0.15), (-85, -0.3, (15, 30), 0.25)],
)
def test_an_asymmetric_ring_is_rated_no_more_boldly_than_a_like_symmetric_one(z, x, alpha, radius):
    assert all(0.92 < ratio < 1.02 for ratio in against_like_wheel(z, x, alpha, radius))


@pytest.mark.parametrize(("z", "x", "radius"), [(150, 1, 0.05), (150, 1, 0.02), (-90, -0.3, 0.05), (-90, -0.3, 0)])
def test_a_sharp_fillet_is_safe_only_if_the_notch_formula_runs_on_past_its_range(z, x, radius):
    (trial,) = trials(z, x, radius=radius, fineness=1.6)
    notch, length_ratio = float(trial.form.notch[0]), float(trial.form.s_fn[0] / trial.form.h_f[0])
    assert notch > 16
    assert 0.71 < trial.ratio < 0.82
    assert trial.ratio * math.pow(notch / 8, 1 / (1.21 + 2.3 / length_ratio)) > 1.05  # with q_s held at 8


@pytest.mark.parametrize(("z", "x"), [(12, -0.5), (20, -1)])
def test_a_blunt_fillet_is_nearer_the_elements_with_the_notch_held_at_1(z, x):
    (trial,) = trials(z, x)
    assert trial.form.notch < 0.85
    assert 1.04 < trial.ratio < 1.08  # 1.13 and more with the true q_s
