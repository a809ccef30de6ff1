"""The timing of a stepped satellite: how exactly its steps must stand to each other, and what a wrong tooth does."""

import math

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.tolerances import flank_deviations
from catalog.trains.assembly import backlash
from catalog.trains.spacing import gcd
from catalog.trains.train import Train


def timing_tolerance(train: Train) -> Array:
    """Return in µm how far the second step's marked tooth may stand off, along its reference circle.

    It is that step's single pitch tolerance f_pT, which is our own choice: the timing then does no more harm than a
    pitch error of the same class.
    """
    number = train.topology.steps[-1]
    wheel, quality = train.wheels[number], train.setup.manufacturing.quality
    return np.round(2 * flank_deviations(quality, 2 * wheel.r, wheel.module, train.width(number))["pitch_single"]) / 2


def equivalent_teeth(train: Train) -> Array:
    """Return g = gcd(p₁, p₂): so many teeth of the first step are in line with one of the second."""
    return gcd(*(train.wheels[number].z for number in train.topology.steps))


def wrong_tooth(train: Train) -> Array:
    """Return in mm how far the second step stands off if the satellite goes in with the nearest wrong tooth.

    It is π m_t2 g / p₁, and infinite where every tooth of the first step is a right one.
    """
    (first, second), g = (train.wheels[number] for number in train.topology.steps), equivalent_teeth(train)
    return np.where(g == first.z, np.inf, math.pi * second.module / train.rack.cos_beta * g / first.z)


def play_between_steps(train: Train) -> Array:
    """Return in mm at the second step the most backlash through which one satellite may be out of time.

    The tightest mesh of each step holds it, and the plays of the two steps add up as angles of the satellite.
    """
    centrals, plays = train.topology.centrals, np.nan_to_num(backlash(train, most=True).circumferential)
    radii = [train.wheels[own.mate].r * mesh.stretch for own, mesh in zip(centrals, train.meshes, strict=True)]
    angles, steps = plays / np.array(radii), np.array([central.step for central in centrals])
    return train.wheels[train.topology.steps[-1]].r * sum(angles[steps == step].min(axis=0) for step in set(steps))
