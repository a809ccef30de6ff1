"""The objective "gearbox": the most continuous torque, with gears, bearing and housing chosen together."""

from dataclasses import replace

import numpy as np

from catalog.gearbox.bearing_choice import SOUND_RIM
from catalog.gearbox.satellite import Satellite
from catalog.geometry.arrays import Array, first_of_each, take, unbeaten
from catalog.parallel.pool import in_order
from catalog.search.common_bearings import continuous_torque, mean_torque, on_common_bearings, series_score
from catalog.search.distance_scores import Scores, Wanted
from catalog.search.fewest_stages import fewest_stages
from catalog.search.judge import Appraisal
from catalog.search.measures import EFFICIENCY, ERROR, GEARBOX_TORQUE, RATED_TORQUE, Measure, Trial
from catalog.search.objectives.objective import Entrant, Objective
from catalog.search.one_carrier.design import Outcome, design_together
from catalog.search.optimal_tips import without_errors
from catalog.search.pipeline import MOST_SETS
from catalog.search.ranking import Scored, StageRows, least_of_each_set, set_numbers
from catalog.text import Text
from catalog.trains.gearing import Gearing
from catalog.trains.running import Running

_NEARLY = 0.95  # of a ratio's best torque, down to which a range of sizes goes to save a stage
_ALIKE = 0.06  # merits that differ by less count as equal; a finer grid keeps more designs, and takes longer
_SPLITS = 5  # of each set of teeth that are rated; the optimizer refines the best ones later


class StrongestGearbox(Objective):
    # A batch alone has no bearing and no housing, so its teeth stand for it until the variants are chosen together.
    measures = (RATED_TORQUE, ERROR)
    words = Text("the highest continuous torque, as the harmonic mean over the variants on one carrier")
    axis = Text("Mean continuous torque, N·m")
    optimizes = aims_at_losses = True
    kept_designs = 2 * MOST_SETS
    candidate_cost, swept_candidate_cost = 2.0, 2.0
    carrier_cost, searched_cost, pinned_cost = 300_000, 250_000, 60_000
    row_cost = 20

    @property
    def description(self) -> Text:
        if self.series.sizes:
            return Text("the highest mechanical torque, as the geometric mean over the ratios; heat settles near ties")
        return Text("the highest continuous torque") if self.series.designs_a_line else self.words

    def contenders(self, appraisal: Appraisal, nominal_ratio: float) -> Scored:
        """Return, of a few evenly spread splits of each set, the best for the teeth and the best for the heat."""
        designs = take(appraisal.train.gearing, appraisal.rows)
        numbers = set_numbers(designs)
        spread = first_of_each(numbers)[:, None] + np.bincount(numbers)[:, None] * (np.arange(_SPLITS) + 0.5) / _SPLITS
        designs = take(designs, np.unique(spread.astype(int)))
        trial = Trial.of(self.series, self.series.build(designs), nominal_ratio)
        rows = np.union1d(*(least_of_each_set(designs, -measure.of(trial)) for measure in (RATED_TORQUE, EFFICIENCY)))
        if self.series.train_family.has_many_sets:
            rows = rows[unbeaten(np.round(np.log(_merits(trial)[:, rows]) / _ALIKE))]
        return take(Scored(designs, trial.costs(self.measures)), rows)

    def choose_together(self, entrants: list[Entrant]) -> tuple[list[Gearing], bool]:
        return self._designed(entrants).designs, True

    def _designed(self, entrants: list[Entrant]) -> Outcome:
        """Choose the designs of each carrier together. A pinned train with an error is no gearbox, and is left out."""
        designs, torques = [entrant.designs for entrant in entrants], np.zeros(len(entrants))
        if not entrants:
            return Outcome(designs, torques)
        firsts = self.series.build(Gearing.join([take(batch, [0]) for batch in designs]))
        carriers, sound = np.round(firsts.gearing.distance, 6), without_errors(self.series, firsts)
        for carrier in np.unique(carriers[sound]):
            rows = np.flatnonzero(sound & (carriers == carrier))
            outcome = self._on_one_carrier([entrants[row] for row in rows.tolist()])
            torques[rows] = outcome.torques
            for row, ranked in zip(rows, outcome.designs, strict=True):
                designs[row] = ranked
        return Outcome(designs, torques)

    def _on_one_carrier(self, entrants: list[Entrant]) -> Outcome:
        tasks = [(self, entrants)]
        if self.series.tips == "optimal":  # what safe tips give is found as well, so that optimal ones never give less
            ruled = list(map(_with_ruled_tips, entrants))
            if all(len(entrant.designs) for entrant in ruled):
                tasks.append((self.changed(tips="safe"), ruled))
        outcomes = in_order(lambda task: design_together(*task), tasks)
        return max(outcomes, key=lambda outcome: float(series_score(outcome.torques)))

    def series_cost(self, appraisal: Appraisal) -> float:
        running, sound = Running(take(appraisal.train, appraisal.rows)), np.ones(len(appraisal.rows), bool)
        return -float(series_score(continuous_torque(on_common_bearings(self.series, running, sound))))

    def distances_at_a_time(self, candidates_at_each: float) -> float:
        return 1

    def scores(self, wanted: Wanted, distances: Array) -> Scores:
        """All warnings weigh less than a missing variant, and all variants without a torque less than a warning."""
        entrants, warned, examined = self.entrants_at(wanted, float(distances[0]))
        torques = self._designed(entrants).torques
        unsolved = wanted.variants - len(entrants) + warned / (len(wanted.pinned) + 1)
        unsolved += np.count_nonzero(~(torques > 0)) / (wanted.variants + 1) ** 2
        return Scores(np.array([[round(unsolved, 12)], [-mean_torque(torques)]]), examined)

    @property
    def row_measures(self) -> tuple[Measure, ...]:
        return GEARBOX_TORQUE, *self.measures

    def choose_rows(self, choices: list[StageRows]) -> tuple[list[int], bool]:
        """A range of sizes takes the fewest distinct stages, from the rows that are nearly as strong as the best."""
        if not (self.series.sizes and choices):
            return super().choose_rows(choices)
        # A cost is a negative torque, and the rows are in its order.
        counts = [max(np.count_nonzero(rows.costs[0] <= _NEARLY * rows.costs[0, 0]), 1) for rows in choices]
        return fewest_stages([take(rows, slice(count)) for rows, count in zip(choices, counts, strict=True)])[0], True

    def line_cost(self, costs: list[float]) -> tuple[float, ...]:
        """A range is not made for its weakest ratio alone, which would be the one with the smallest sun."""
        if not self.series.sizes:
            return super().line_cost(costs)
        torques = [-cost for cost in costs if cost < 0]
        return len(costs) - len(torques), -round(float(np.log(torques).sum()), 9)


def _merits(trial: Trial) -> Array:
    """Return what makes a good gearbox: strong teeth, low losses, room for a bearing, and a small housing."""
    (running,) = trial.teeth.stages
    bore = np.maximum(Satellite.of(running).widest_bore(SOUND_RIM), 1e-9)
    return np.fmax([running.rated_torque, 1 / (1 - running.efficiencies[0]), bore, 1 / running.train.size], 1e-12)


def _with_ruled_tips(entrant: Entrant) -> Entrant:
    """Return a searched variant without the designs that pass only with tips of their own."""
    if entrant.spec.pinned or entrant.designs.tips is None:
        return entrant
    return replace(entrant, designs=take(entrant.designs, np.flatnonzero(np.isnan(entrant.designs.tips[0]))))
