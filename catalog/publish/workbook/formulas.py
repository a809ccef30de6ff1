"""A variant's geometry as spreadsheet formulas, in the order of the typification paper's worked Tb1 sheet.

This is the one place where formulas stand a second time, so that an engineer can audit the first.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from catalog.product.products import Stage
from catalog.text import Text
from catalog.trains.topology import CARRIER, SATELLITE

_NEWTON_STEPS = 5
_TALLER_CUTTER = 0.1  # modules by which a cutter that follows the shift may stand above the rack
_MODULES = ("module", "module2")  # of the steps
_COS_BETA = "COS(RADIANS([beta]))"


@dataclass(frozen=True)
class Line:
    """`entry` is a formula in which [name] stands for that line's cell, or a number that the engineer may change."""

    name: str
    entry: Any
    words: tuple[Text, str, str] | None = None  # label, symbol and unit, where `name` is no result key
    ring: int | None = None  # whose cutter it is of, where there are two


class Working:
    """Yields the same lines for all variants of one family that have the same number of pressure angles."""

    def __init__(self, variant: Stage) -> None:
        self.variant, self.record, train = variant, variant.record, variant.batch.mounted.train
        self.topology, self.setup = train.topology, train.setup
        self.flanks = ("", "_star")[: len(train.rack.pressure_angles)]
        self.sign = {n: "-" if wheel.internal else "+" for n, wheel in train.wheels.items()}
        self.gear = {n: self.topology.gear_number(n) for n in self.topology.member_of}
        self.module = {n: f"[{_MODULES[step]}]" for n, step in self.topology.step_of.items()}
        self.meshes = list(zip(self.topology.mesh_names, self.topology.meshes, strict=True))
        self.tangents = self._both("TAN(RADIANS([alpha#]))")

    def __iter__(self) -> Iterator[Line]:
        yield from self._inputs()
        yield from self._shifts()
        for n in sorted(self.topology.gears):
            yield Line(f"d{n}", f"[z{n}]*{self.module[n]}/{_COS_BETA}")
            yield Line(f"s{n}", f"{self.module[n]}*(PI()/2+[x{n}]*{self.tangents})")
            yield from (Line(f"d_b{n}{flank}", f"[d{n}]*COS([at{flank}])") for flank in self.flanks)
            yield from self._named_by_ring(n) if self.sign[n] == "-" else self._hobbed_root(n)
        yield from self._tip_limits()
        yield from self._tips()
        yield from self._contact()

    def _both(self, term: str) -> str:
        """Return the sum of a term over both flanks; # in it stands for a flank's suffix."""
        return f"({term.replace('#', self.flanks[0])}+{term.replace('#', self.flanks[-1])})"

    def _inputs(self) -> Iterator[Line]:
        record, rack, topology = self.record, self.setup.rack, self.topology
        keys = ("center_distance", *_MODULES[: len(topology.steps)], *(f"z{n}" for n in sorted(topology.gears)))
        yield from (Line(key, record[key]) for key in keys)
        shifts = [record[f"x{central.number}"] or 0 for central in topology.centrals]
        is_ruled = len(topology.gears) == 3 and not self.variant.series.train_family.split_step
        for n in topology.steps:
            words = Text("Satellite's shift, if it is pinned"), f"x~{n}~", ""
            yield Line(f"given{n}", None if is_ruled and abs(sum(shifts)) < 1e-9 else record[f"x{n}"], words)
        for flank, angle in zip(self.flanks, rack.pressure_angle, strict=True):
            yield Line(f"alpha{flank}", angle, (Text("Pressure angle"), "α" + _star(flank), "°"))
        yield Line("beta", rack.helix_angle, (Text("Helix angle"), "β", "°"))
        yield Line("ha", rack.addendum, (Text("Rack addendum"), "h~aP~", "× m"))
        yield Line("hf", rack.dedendum, (Text("Rack dedendum"), "h~fP~", "× m"))
        yield Line("rho", rack.profile.root_radius, (Text("Rack root radius"), "ρ~fP~", "× m"))

    def _shifts(self) -> Iterator[Line]:
        topology, drive = self.topology, self.variant.batch.mounted.train.drive
        turns = {SATELLITE: "1", CARRIER: "0"}  # against the carrier
        for member, central in zip(topology.central_members, topology.centrals, strict=True):
            turns[member] = f"(-[z{self.gear[central.mate]}]/({self.sign[central.number]}[z{central.number}]))"
        yield Line("ratio", f"({turns[drive.input]}-{turns[drive.fixed]})/({turns[drive.output]}-{turns[drive.fixed]})")
        for flank in self.flanks:
            words = Text("Transverse pressure angle"), "α~t~" + _star(flank), "rad"
            yield Line(f"at{flank}", f"ATAN(TAN(RADIANS([alpha{flank}]))/{_COS_BETA})", words)
        for mesh, (first, second) in self.meshes:
            teeth = f"([z{self.gear[first]}]{self.sign[second]}[z{self.gear[second]}])"
            yield Line(f"a0_{mesh}", f"{self.module[first]}*ABS({teeth})/2/{_COS_BETA}")
            for flank in self.flanks:
                words = Text("Working pressure angle"), f"α~w{mesh}~{_star(flank)}", "rad"
                yield Line(f"aw{mesh}{flank}", f"ACOS([a0_{mesh}]*COS([at{flank}])/[center_distance])", words)
            gain = self._both(f"TAN([aw{mesh}#])-[aw{mesh}#]-TAN([at#])+[at#]")
            yield Line(f"shift_sum_{mesh}", f"{teeth}*{gain}/2/{self.tangents}")
        sums = {
            central: f"[shift_sum_{mesh}]" for central, mesh in zip(topology.centrals, topology.mesh_names, strict=True)
        }
        for step, n in enumerate(topology.steps):
            own = [total for central, total in sums.items() if central.step == step]
            yield Line(f"x{n}", f"IF(ISNUMBER([given{n}]),[given{n}],({'+'.join(own)})/{max(len(own), 2)})")
        for central, total in sums.items():
            yield Line(f"x{central.number}", f"{total}-[x{self.gear[central.mate]}]")

    def _hobbed_root(self, n: int) -> Iterator[Line]:
        yield Line(f"d_f{n}", f"[d{n}]+2*{self.module[n]}*([x{n}]-[hf])")
        for flank in self.flanks:
            depth = f"[hf]-[rho]*(1-SIN(RADIANS([alpha{flank}])))-[x{n}]"
            roll = f"[d{n}]*SIN([at{flank}])-2*{self.module[n]}*({depth})/SIN([at{flank}])"
            # Undercut has no closed formula: the solver's value serves as long as this is the solver's wheel.
            solved, undercut = self.record[f"d_form{n}{flank}"], "NA()"
            if solved and self.record[f"x{n}"] < self.record[f"x_undercut{n}"]:
                changes = "+".join(
                    f"ABS([{key}]-({self.record[key]}))" for key in (f"x{n}", f"d_b{n}{flank}", f"d_f{n}")
                )
                undercut = f"IF({changes}+ABS([rho]-{self.setup.rack.profile.root_radius})<0.000001,{solved},NA())"
            yield Line(f"d_form{n}{flank}", f"IF({roll}<0,{undercut},SQRT([d_b{n}{flank}]^2+({roll})^2))")

    def _named_by_ring(self, n: int) -> Iterator[Line]:
        """Yield a ring's root with its number in the name of each line of its cutter."""
        for line in self._shaped_root(n):
            name = re.sub(r"^cut\w*", rf"\g<0>{n}", line.name)
            entry = re.sub(r"(?<=\[)cut\w*", rf"\g<0>{n}", line.entry) if isinstance(line.entry, str) else line.entry
            yield Line(name, entry, line.words, n if name != line.name and len(self.topology.rings) > 1 else None)

    def _shaped_root(self, n: int) -> Iterator[Line]:
        yield from (
            Line(key, self.record[f"{key}{n}"]) for key in ("cutter_teeth", "cutter_shift", "cutter_tip_radius")
        )
        teeth, shifts = f"([cutter_teeth]-[z{n}])", f"([x{n}]+[cutter_shift])"
        plain, cutter = f"(-{teeth}*{self.module[n]}/2/{_COS_BETA})", f"([cutter_teeth]*{self.module[n]}/{_COS_BETA})"

        def tangent(step: int) -> str:
            return f"SQRT(([cut{step}]/{plain}/COS([at#]))^2-1)"

        for step in range(_NEWTON_STEPS + 1):
            formula = f"{plain}-{self.module[n]}*{shifts}"
            if step:
                gain = self._both(f"{tangent(step - 1)}-ATAN({tangent(step - 1)})-TAN([at#])+[at#]")
                formula = (
                    f"[cut{step - 1}]*(1-({gain}-2*{self.tangents}*{shifts}/{teeth})/{self._both(tangent(step - 1))})"
                )
            yield Line(f"cut{step}", formula, (Text("Cutting distance, Newton step {step}", step=step), "a~0~", "mm"))

        distance, own = f"[cut{_NEWTON_STEPS}]", self.setup.cutter.addendum
        needed = f"([d{n}]/2-{self.module[n]}*([x{n}]-[hf])-{distance}-{cutter}/2)/{self.module[n]}-[cutter_shift]"
        if self.topology.cutters_follow_the_shift:
            needed = f"MIN({needed},[hf]+{_TALLER_CUTTER})"
        yield Line("cutter_addendum", needed if own is None else own)
        yield Line("cutter_tip_diameter", f"{cutter}+2*{self.module[n]}*([cutter_shift]+[cutter_addendum])")
        yield Line(f"d_f{n}", f"2*{distance}+[cutter_tip_diameter]")
        base = f"{cutter}*COS([at#])"
        line = f"([d_b{n}#]-{base})*{tangent(_NEWTON_STEPS)}"
        end = f"SQRT(([cutter_tip_diameter]-2*[cutter_tip_radius])^2-({base})^2)+2*[cutter_tip_radius]"
        start = f"MAX(0,{cutter}*SIN([at#])-2*{self.module[n]}*([hf]-[cutter_shift])/SIN([at#]))"
        for flank in self.flanks:
            yield Line(f"d_form{n}{flank}", f"SQRT([d_b{n}#]^2+({line}+{end})^2)".replace("#", flank))
        reaches = (f"SQRT([d_b{n}#]^2+({line}+{start})^2)".replace("#", flank) for flank in self.flanks)
        yield Line("cutter_reach", f"MAX({','.join(reaches)})")

    def _tip_limits(self) -> Iterator[Line]:
        for mesh, pair in self.meshes:
            span, name = f"{self.sign[pair[1]]}2*[center_distance]", "–".join(mesh)
            for n, mate in (pair, pair[::-1]):
                own, other, sign = self.gear[n], self.gear[mate], self.sign[mate]
                words = Text("Tip at constant clearance in mesh {mesh}", mesh=name), f"d~a{n}~", "mm"
                yield Line(f"clear{mesh}{n}", f"ABS({span}-({sign}[d_f{other}])-2*{self.module[n]}*([hf]-[ha]))", words)
                roll = f"{self.sign[n]}({span}*SIN([aw{mesh}#])-({sign}SQRT([d_form{other}#]^2-[d_b{other}#]^2)))"
                reaches = (f"SQRT([d_b{own}#]^2+MAX(0,{roll})^2)".replace("#", flank) for flank in self.flanks)
                words = Text("Tip that stays off the fillet in mesh {mesh}", mesh=name), f"d~a{n}~", "mm"
                yield Line(f"safe{mesh}{n}", f"{self._shortest(n)}({','.join(reaches)})", words)

    def _shortest(self, n: int) -> str:
        return "MAX" if self.sign[n] == "-" else "MIN"

    def _tips(self) -> Iterator[Line]:
        rule, pinned, sun = self.setup.tips, self.variant.batch.mounted.train.gearing.tips, self.topology.parts[0]
        sides = [(mesh, n) for mesh, pair in self.meshes for n in pair]
        for n, gear in self.gear.items():
            if rule == "full":
                formula = f"[d{gear}]{self.sign[n]}2*{self.module[n]}*([x{gear}]+[ha])"
            elif rule == "equal-height":
                formula = f"[d_f{gear}]{self.sign[n]}([clear{sides[0][0]}{sun}]-[d_f{sun}])"
            else:
                own = [f"{mesh}{k}" for mesh, k in sides if k == n or (self.gear[k] == gear and rule != "per-mesh")]
                terms = [f"[clear{side}]" for side in own]
                if rule == "safe":
                    terms += [f"[safe{side}]" for side in own]
                    if self.sign[n] == "-":
                        terms.append(f"[cutter_reach{n}]")
                formula = f"{self._shortest(n)}({','.join(terms)})"
            is_pinned = pinned is not None and pinned[[k for _, k in sides].index(n), self.variant.row] > 0
            yield Line(f"d_a{n}", self.record[f"d_a{n}"] if is_pinned else formula)
            yield Line(f"h{n}", f"ABS([d_a{n}]-[d_f{gear}])/2")

    def _contact(self) -> Iterator[Line]:
        for (mesh, pair), loaded in zip(self.meshes, self.variant.batch.mounted.train.loaded_flanks(), strict=True):
            flank = self.flanks[loaded]
            rolls = "".join(f"{self.sign[n]}SQRT(MAX(0,[d_a{n}]^2-[d_b{self.gear[n]}{flank}]^2))/2" for n in pair)
            line = f"({self.sign[pair[1]]}[center_distance])*SIN([aw{mesh}{flank}])"
            yield Line(f"alpha_w_{mesh}", f"DEGREES([aw{mesh}{flank}])")
            yield Line(f"eps_{mesh}", f"({rolls}-{line})/(PI()*{self.module[pair[0]]}*COS([at{flank}])/{_COS_BETA})")


def _star(flank: str) -> str:
    return "*" if flank else ""
