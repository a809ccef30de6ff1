"""What an objective decides. As it stands here, each variant is chosen on its own, and the worst stands for all."""

from dataclasses import dataclass
from typing import ClassVar

from catalog.definition.series import VariantSpec
from catalog.geometry.arrays import Array, column
from catalog.search.distance_scores import Scores, Wanted, scores_in_full
from catalog.search.judge import Appraisal, Judge
from catalog.search.measures import RATED_TORQUE, Measure
from catalog.search.pinned import pinned_at
from catalog.search.pipeline import rank
from catalog.search.ranking import StageRows
from catalog.text import Text
from catalog.trains.checks import passing
from catalog.trains.gearing import Gearing

_BLOCK = 1_500_000  # candidates that one worker takes at a time: about a second, against the cost of handing it over


@dataclass(frozen=True)
class Entrant:
    """A variant with its designs, the best first. A pinned variant has one."""

    spec: VariantSpec
    designs: Gearing


class Objective(Judge):
    """An objective as it applies to one series."""

    words: ClassVar[Text]  # they complete "Designs are chosen for …"
    axis: ClassVar[Text]  # of the chart that compares center distances
    too_strict: ClassVar[Text | None] = None  # why its preconditions may leave a ratio without a design
    explained_by_the_split = False  # whether the chart of λ and κ against x2 shows why a design won
    # What it costs, in plain candidates; see `workload`.
    candidate_cost, swept_candidate_cost = 1.0, 1.0
    carrier_cost, searched_cost, pinned_cost = 0, 0, 0  # of choosing together: for a carrier, and for each variant
    row_cost = 7  # of each stage in a row of a line

    @property
    def description(self) -> Text:
        """What this series' designs are chosen for."""
        if self.series.designs_a_line and self.series.rows_by_continuous_torque:
            return Text(
                "the highest rated torque of each stage, and the highest continuous torque of each row of stages"
            )
        return self.words

    def notices(self, finest_module: float) -> list[str]:
        """Return what the user should know of a choice whose searched variants go down to this module."""
        return []

    # The variants at one center distance

    def choose_together(self, entrants: list[Entrant]) -> tuple[list[Gearing], bool]:
        """Return each entrant's designs with the chosen one first, and whether the choice is proven to be the best."""
        return [entrant.designs for entrant in entrants], True

    def series_cost(self, appraisal: Appraisal) -> float:
        """Return what a finished series costs, from the appraisal of its designs."""
        return float(appraisal.costs[0].max())

    # A range of center distances

    def pruned(self) -> "Objective":
        """Return the objective in a form that skips candidates which cannot win a sweep, if it has one."""
        return self

    def distances_at_a_time(self, candidates_at_each: float) -> float:
        return _BLOCK / candidates_at_each

    def scores(self, wanted: Wanted, distances: Array) -> Scores:
        return scores_in_full(self, wanted, distances)

    def with_ties_broken(self, wanted: Wanted, distances: Array, scores: Array) -> Array:
        """Return the rows of all distances' scores, made exact where they tie for the best."""
        return scores

    def entrants_at(self, wanted: Wanted, distance: float) -> tuple[list[Entrant], int, int]:
        """Return the variants that have a design, how many pinned ones have warnings, and the candidates examined."""
        rankings = [rank(self, request.space(self.series, distance)) for request in wanted.requests]
        entrants = [Entrant(VariantSpec.model_construct(), ranking.designs) for ranking in rankings if len(ranking)]
        warned = 0
        for spec in wanted.pinned:
            appraisal = self.appraise_pinned(pinned_at(self, spec, column(distance)))
            if appraisal.rows.size:
                entrants.append(Entrant(spec, appraisal.train.gearing))
                warned += not passing(appraisal.checks)[0]
        return entrants, warned, sum(ranking.tally.examined for ranking in rankings)

    # A line of stages

    def for_one_stage(self) -> "Objective":
        """Return the objective by which a line's pool of stages is chosen. The stated torque is that of a whole row."""
        return self.changed(duty=self.series.duty.unloaded())

    @property
    def row_measures(self) -> tuple[Measure, ...]:
        """Most measures do not depend on the order of the stages, so the teeth's torque settles that."""
        return *self.measures, RATED_TORQUE

    def line_cost(self, costs: list[float]) -> tuple[float, ...]:
        """Return what a line costs, from the first measure of each of its products."""
        return max(costs, default=0), round(sum(costs), 9)

    def choose_rows(self, choices: list[StageRows]) -> tuple[list[int], bool]:
        """Return a place among the rows of each ratio, and whether the choice is proven to be the best."""
        return [0] * len(choices), True
