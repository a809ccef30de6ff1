"""The objective "parts": the fewest distinct wheels in a series, or the fewest distinct stages in a line."""

import numpy as np

from catalog.geometry.arrays import Array, take
from catalog.search.distance_scores import Scores, Wanted
from catalog.search.fewest_stages import fewest_stages
from catalog.search.fewest_wheels import FewestWheels, fewest_wheels
from catalog.search.judge import Appraisal
from catalog.search.measures import ERROR, RATED_TORQUE, SHIFT, Measure
from catalog.search.objectives.by_variant import LeastShift
from catalog.search.objectives.objective import Entrant, Objective
from catalog.search.objectives.torque import HighestTorque
from catalog.search.ranking import StageRows
from catalog.text import Text
from catalog.trains.gearing import Gearing


class FewestParts(Objective):
    measures = (SHIFT, ERROR)
    words = Text("the fewest modules, then the fewest distinct wheels")
    axis = Text("Distinct modules")
    shares_parts = True
    kept_designs = None
    carrier_cost, searched_cost = 20_000, 20_000

    @property
    def description(self) -> Text:
        return Text("the fewest distinct stages in the line") if self.series.designs_a_line else self.words

    def _fewest(self, entrants: list[Entrant]) -> FewestWheels:
        return fewest_wheels([self.series.build(entrant.designs) for entrant in entrants])

    def choose_together(self, entrants: list[Entrant]) -> tuple[list[Gearing], bool]:
        if all(entrant.spec.pinned for entrant in entrants):
            return super().choose_together(entrants)
        fewest = self._fewest(entrants)
        chosen_first = [
            take(entrant.designs, np.append(row, np.delete(np.arange(len(entrant.designs)), row)))
            for entrant, row in zip(entrants, fewest.rows, strict=True)
        ]
        return chosen_first, fewest.proven

    def series_cost(self, appraisal: Appraisal) -> float:
        """The sweep has already ranked the distances by their parts, and other tips do not change those."""
        return 0.0

    def distances_at_a_time(self, candidates_at_each: float) -> float:
        return 1

    def scores(self, wanted: Wanted, distances: Array) -> Scores:
        entrants, _, examined = self.entrants_at(wanted, float(distances[0]))
        scores = np.array([wanted.variants - len(entrants), np.nan, np.nan, np.nan])
        if entrants:
            fewest = self._fewest(entrants)
            shifts = (entrant.designs.largest_shift[row] for entrant, row in zip(entrants, fewest.rows, strict=True))
            scores[1:] = fewest.modules, fewest.wheels, max(shifts)
        return Scores(scores[:, None], examined)

    def for_one_stage(self) -> Objective:
        return (HighestTorque if self.series.rated else LeastShift)(self.series).for_one_stage()

    @property
    def row_measures(self) -> tuple[Measure, ...]:
        return RATED_TORQUE, ERROR

    def choose_rows(self, choices: list[StageRows]) -> tuple[list[int], bool]:
        return fewest_stages(choices) if choices else ([], True)
