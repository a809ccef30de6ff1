"""The objective "torque", and the bounds that spare most candidates of a sweep their rating."""

import numpy as np

from catalog.geometry.arrays import Array, take
from catalog.rating.capacity import rate, root_bound
from catalog.search import goals
from catalog.search.distance_scores import BestCosts, Scores, Wanted, pinned_costs, scores_in_full, worst_of
from catalog.search.measures import ERROR, RATED_TORQUE
from catalog.search.objectives.objective import Objective
from catalog.search.pipeline import Request, candidates
from catalog.text import Text
from catalog.trains.running import Running
from catalog.trains.train import Train

ROUNDING = 1e-6  # far more than the rating's iterations leave open
_BLOCK = 6_000_000  # candidates that one worker takes at a time; most of them are never rated
_PROBED = 3  # one set of teeth in so many is rated ahead; more give a higher torque to beat, and take longer


class HighestTorque(Objective):
    measures = (RATED_TORQUE, ERROR)
    words = Text("the highest rated torque")
    axis = Text("Least rated torque, N·m")
    goal = staticmethod(goals.rated_torque)
    optimizes = True
    candidate_cost, swept_candidate_cost = 5.0, 1.5

    def pruned(self) -> Objective:
        return _BoundedTorque(self.series)


class _BoundedTorque(HighestTorque):
    def distances_at_a_time(self, candidates_at_each: float) -> float:
        return _BLOCK / candidates_at_each

    def scores(self, wanted: Wanted, distances: Array) -> Scores:
        """Return scores of which the first two rows are exact.

        A sample of the candidates gives each variant a torque that it surely reaches. Only the weakest variant counts,
        so that one is searched, until the weakest is one that has been.
        """
        variants = [self._sampled(request, distances) for request in wanted.requests]
        variants += pinned_costs(self, wanted, distances)
        numbers = np.arange(len(variants))[:, None]
        searched = numbers >= np.full(len(distances), len(wanted.requests))  # by variant and distance
        while True:
            costs = np.array([best.costs[0] for best in variants])
            weakest = np.where(searched & np.isinf(costs), -np.inf, costs).argmax(axis=0)
            due = (weakest == numbers) & ~searched
            if not due.any():
                return worst_of(variants, wanted, distances)
            searched |= due
            for request, best, places in zip(wanted.requests, variants, due, strict=False):
                self._search(request, distances[places], best)

    def _sampled(self, request: Request, distances: Array) -> BestCosts:
        best = BestCosts(distances)
        for gearing in candidates(self.series, request.space(self.series, distances), one_split=True):
            best.add(self.appraise(self.series.build(take(gearing, slice(None, None, _PROBED))), request.ratio))
        return best

    def _search(self, request: Request, distances: Array, best: BestCosts) -> None:
        """Add to `best` the candidates whose bound reaches the torque that it already has."""
        for gearing in candidates(self.series, request.space(self.series, distances)):
            reached = -best.costs[0, np.searchsorted(best.distances, gearing.distance)]
            if len(train := may_reach(self.series.build(gearing), reached)):
                best.add(self.appraise(train, request.ratio))

    def with_ties_broken(self, wanted: Wanted, distances: Array, scores: Array) -> Array:
        """The variants other than the weakest break a tie, so there they are searched in full."""
        unsolved, worst = scores[:2, np.lexsort(scores[1::-1])[0]]
        tied = np.flatnonzero((scores[0] == unsolved) & (scores[1] <= worst + ROUNDING * abs(worst)))
        exact = scores.copy()
        if len(tied) > 1:
            exact[:, tied] = scores_in_full(self, wanted, distances[tied]).rows
        return exact


def satellite_root_bound(running: Running) -> Array:
    """Return the torque that the satellite's root allows in the first mesh without load factors, which are all ≥ 1."""
    train, side = running.train, running.train.topology.centrals[0].satellite_side
    load = root_bound(train.meshes[0], running.flanks[0], running.service(0), side) / train.setup.duty.safety_root
    return load / running.line_shares[0] * running.torque_per_force / running.k_a_gamma


def first_mesh_bound(running: Running) -> Array:
    """Return the torque that the flanks of the first mesh allow with the least K_γ."""
    rating = rate(running.train.meshes[0], running.flanks[0], running.service(0))
    return rating.permissible_force(running.train.setup.duty.safety_flank, at_root=False)[0] * running.torque_per_force


def may_reach(train: Train, torque: Array) -> Train:
    """Return the trains whose rated torque may be this much or more. One without a rating never is."""
    for bound in (satellite_root_bound, first_mesh_bound):
        if len(torque):
            train, torque = take((train, torque), np.flatnonzero(bound(Running(train)) * (1 + ROUNDING) >= torque))
    return train
