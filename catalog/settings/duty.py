"""The sections on how a gearbox runs: duty and lubrication."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from catalog.fields import Section, choice, described, flag, number, one_or_each, parsed, several, whole
from catalog.geometry.arrays import Array
from catalog.rating.friction import FRICTION_MODELS
from catalog.rating.oil import FZG_STAGES, OIL_KINDS

speed = number(0.01, 100_000)
conductance = number(0, 100_000)
Factor = Annotated[float | None, parsed(number(1, 10))]
PerMesh = Annotated[tuple[float, ...] | None, parsed(one_or_each(number(1, 10), 3))]
Torque = Annotated[float | None, parsed(number(1e-6, 1e9))]


class Duty(Section):
    input_speed: Annotated[float, parsed(speed)] = described(
        1000.0, "Input speed", "One for all, or one for each size or scale.", "1/min"
    )
    life_hours: Annotated[float, parsed(number(0.01, 1_000_000))] = described(
        20_000.0, "Life", "For which teeth and bearings are rated.", "h"
    )
    output_torque: Torque = described(
        None, "Output torque", "The search keeps to teeth that carry it.", "N·m", usual="not checked"
    )
    input_torque: Torque = described(None, "Input torque", "In place of the output torque.", "N·m", usual="not checked")
    k_a: Annotated[float, parsed(number(1, 10))] = described(
        1.0, "Application factor", "K_A, for shocks from the machines."
    )
    k_gamma: Factor = described(
        None, "Mesh load factor", "K_γ, for uneven sharing among the satellites.", usual="tabled"
    )
    floating: Annotated[bool, parsed(flag)] = described(
        True, "Floating wheel", "Whether a central wheel may center itself."
    )
    k_v: PerMesh = described(None, "Dynamic factor", "K_v; one, or one for each mesh.", usual="computed")
    k_hbeta: PerMesh = described(None, "Face load factor", "K_Hβ; one, or one for each mesh.", usual="computed")
    k_halpha: PerMesh = described(None, "Transverse load factor", "K_Hα; one, or one for each mesh.", usual="computed")
    f_zca: Annotated[float, parsed(number(1, 2))] = described(
        1.2, "Factor f_ZCa", "For helical teeth; 1.07 or 1 if they are modified."
    )
    y_m: Annotated[float, parsed(number(0.3, 1))] = described(0.7, "Factor Y_M", "For teeth that are bent both ways.")
    friction: Annotated[float, parsed(number(0, 0.5))] = described(
        0.05, "Friction coefficient", "The mean μ for the mesh efficiency."
    )
    viscosity: Annotated[float, parsed(number(10, 1000))] = described(
        220.0, "Viscosity", "Of the oil at 40 °C.", "mm²/s"
    )
    safety_flank: Annotated[float, parsed(number(0.5, 10))] = described(1.0, "Safety against pitting", "The least S_H.")
    safety_root: Annotated[float, parsed(number(0.5, 10))] = described(1.4, "Safety of the root", "The least S_F.")
    safety_scuffing: Annotated[float, parsed(number(0.5, 10))] = described(
        1.8, "Safety against scuffing", "The least, by the integral temperature."
    )
    table_speeds: Annotated[tuple[float, ...] | None, parsed(several(speed, 8))] = described(
        None, "Speeds of the tables", "Up to 8 input speeds.", "1/min", usual="¼, ½, 1 and 1½ times"
    )

    @model_validator(mode="after")
    def _has_one_torque(self) -> Self:
        if self.input_torque and self.output_torque:
            raise ValueError("input_torque stands in place of output_torque; remove one of them")
        return self

    @property
    def torque_key(self) -> str:
        """The key under which the torque is stated."""
        return "input_torque" if self.input_torque else "output_torque"

    @property
    def torque(self) -> float | None:
        """As it is stated, at either shaft."""
        return self.input_torque or self.output_torque

    def load(self, ratio: Array, efficiency: Array) -> Array:
        """Return the stated torque at the output of gearboxes with these ratios and mesh efficiencies; 0 if none is.

        T_out = T_in |i| η. The drag is left out, which overstates the load.
        """
        if self.input_torque:
            return self.input_torque * np.abs(ratio) * efficiency
        return np.full_like(ratio, self.output_torque or 0.0, dtype=float)

    def unloaded(self) -> Self:
        return self.model_copy(update={self.torque_key: None})

    @property
    def rigid(self) -> bool:
        """Whether K_γ is computed from the tolerances, as no wheel floats and the user gives none."""
        return not (self.floating or self.k_gamma)

    @property
    def speeds(self) -> tuple[float, ...]:
        """The input speeds of the rating tables, the slowest first."""
        return tuple(sorted(self.table_speeds or (share * self.input_speed for share in (0.25, 0.5, 1, 1.5))))


class Lubrication(Section):
    oil: Annotated[str, parsed(choice(OIL_KINDS, polyalphaolefin="pao", pag="polyglycol"))] = described(
        "mineral", "Oil", "The kind of base oil."
    )
    fzg_stage: Annotated[int, parsed(whole(FZG_STAGES[0], FZG_STAGES[-1]))] = described(
        12, "FZG stage", "The oil's scuffing load stage."
    )
    ambient: Annotated[float, parsed(number(-50, 120))] = described(
        20.0, "Air temperature", "Around the housing.", "°C"
    )
    oil_limit: Annotated[float, parsed(number(20, 150))] = described(
        90.0, "Highest oil temperature", "It sets the limit by heat.", "°C"
    )
    oil_temperature: Annotated[float | None, parsed(number(0, 150))] = described(
        None, "Oil temperature", "For scuffing and friction.", "°C", usual="the highest"
    )
    housing_area: Annotated[float | None, parsed(number(1e-5, 1000))] = described(
        None, "Housing's area", "A measured value.", "m²", usual="estimated"
    )
    heat_transfer: Annotated[float | None, parsed(number(1, 10_000))] = described(
        None, "Heat transfer", "A measured value.", "W/(m²·K)", usual="estimated"
    )
    friction_model: Annotated[str, parsed(choice(FRICTION_MODELS))] = described(
        "schlenk", "Friction model", "For the losses in the meshes."
    )
    immersion: Annotated[float, parsed(number(0, 10))] = described(
        1.0, "Immersion", "Of the teeth in a turning housing's oil, in modules."
    )
    grease: Annotated[bool, parsed(flag)] = described(False, "Grease", "Rates a grease with this base oil.")
    flange_conductance: Annotated[float, parsed(conductance)] = described(
        0.0, "Flange's conductance", "The heat that the mounting carries off.", "W/K"
    )

    @model_validator(mode="after")
    def _sheds_heat(self) -> Self:
        if self.oil_limit <= self.ambient:
            raise ValueError(f"oil_limit {self.oil_limit:g} is not above ambient {self.ambient:g}; raise the oil_limit")
        return self

    @property
    def temperature(self) -> float:
        """That of the oil for scuffing and friction."""
        return self.oil_limit if self.oil_temperature is None else self.oil_temperature
