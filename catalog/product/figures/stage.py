"""All figures of one stage that do not depend on what stands before or behind it."""

from dataclasses import dataclass
from typing import Generic

from catalog.product.figures.bearings import OnBearings
from catalog.product.figures.carrier import InCarrier
from catalog.product.figures.flanks import Flanks
from catalog.product.figures.geometry import Geometry
from catalog.product.figures.shop import Shop
from catalog.product.figures.teeth import TeethRating
from catalog.product.figures.timing import Timing
from catalog.product.figures.views import V


@dataclass(frozen=True)
class StageDetails(Generic[V]):
    geometry: Geometry[V]
    shop: Shop[V]
    flanks: Flanks[V]
    timing: Timing[V] | None  # of a stepped satellite
    teeth: TeethRating[V]
    bearings: OnBearings[V]
    in_carrier: InCarrier[V]
