"""The objectives that only rank each variant's designs."""

from catalog.rating.pitting import curvature_merit
from catalog.search import goals
from catalog.search.measures import EFFICIENCY, ERROR, KAPPA, LAMBDA, SHIFT
from catalog.search.objectives.objective import Objective
from catalog.text import Text
from catalog.trains import rules
from catalog.trains.checks import Check
from catalog.trains.train import Train


class LeastShift(Objective):
    measures = (SHIFT, ERROR)
    words = Text("the least |x~2~|, then the nearest ratio")
    axis = Text("Largest |x~2~| of the series")


class NearestRatio(Objective):
    measures = (ERROR, SHIFT)
    words = Text("the nearest ratio, then the least |x~2~|")
    axis = Text("Largest relative ratio error")


class HighestEfficiency(Objective):
    measures = (EFFICIENCY, ERROR)
    words = Text("the highest efficiency")
    axis = Text("Least efficiency")
    goal = staticmethod(goals.efficiency)
    optimizes = aims_at_losses = True


class StrongestForm(Objective):
    """The rule of the 2012 paper, which rates the form of the teeth and not their size."""

    measures = (LAMBDA, KAPPA, ERROR)
    words = Text("the highest least λ with κ ≥ 1, then the highest κ")
    axis = Text("Least λ of the series")
    too_strict = Text('The objective "strength" asks for κ ≥ 1, which no design has here.')
    explained_by_the_split = True

    def preconditions(self, train: Train) -> list[Check]:
        return [Check(rules.KAPPA, Text("Train"), curvature_merit(train.meshes[0], 0), 1.0)]

    def notices(self, finest_module: float) -> list[str]:
        """λ rises with the number of teeth, so left to itself it picks the finest module, and a weak gearbox."""
        if max(self.series.modules, default=0) <= 2 * finest_module:
            return []
        return [
            f'the objective "strength" rates the form of a tooth and not its size, and chose module {finest_module:g}; '
            'for the most torque use objective = "torque", or list only the modules that you want'
        ]
