"""The products of a catalog's JSON, each with the figures to which its parts are made or bought."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.product.keys import Record
from catalog.quantities import WHEELS, key_of

Parts = dict[str, Record]  # by the part's name
_OF_A_WHEEL = (
    "zN", "xN", "dN", "d_aN", "d_fN", "d_formN", "widthN", "allowanceN_max", "allowanceN_min", "finished_boreN",
    "neckN", "tip_reliefN", "relief_diameterN", "crowning_radiusN", "profile_totalN", "runoutN", "cutter_teethN",
)  # fmt: skip
_OF_THE_TRAIN = (
    "input", "fixed", "output", "module", "module2", "center_distance", "center_tolerance", "plane_gap", "crowning",
    "satellite_angles", "satellite_clocking", "washer_thickness",
)  # fmt: skip
_OF_THE_BEARING = ("bearing_kind", "bearing_count", "bearing_bore", "bearing_outside", "bearing_width")
_OF_THE_CARRIER = (
    "pin_circle", "pin_diameter", "room", "cheek", "cavity", "outside_diameter", "front_bore", "rear_bore",
    "post_circle", "post_diameter", "post_span", "sun_shaft", "second_shaft", "carrier_shaft", "split",
    "washer_outside", "pin_position", "fits",
)  # fmt: skip
_OF_A_FRAME_PART = ("count", "outside", "inside", "fits", "keys", "splines", "screws")
RACK, BEARINGS, CARRIERS, FRAMES = "rack and materials", "bearings", "carriers", "frames"
_SECTIONS = {"wheels": RACK, "carriers": CARRIERS, "frame_parts": FRAMES}  # that an early version's series lack


@dataclass(eq=False)
class Listed:
    """A product, or a stage that is sold only within units."""

    series: Record
    record: Record
    is_sold: bool
    torques: dict[float, float | None]  # continuous, by input speed
    frame_parts: list[Record]
    carrier: Record | None
    stages: "list[Listed]" = field(default_factory=list)  # of a unit

    @property
    def name(self) -> str:
        return str(self.record["name"])

    @property
    def series_name(self) -> str:
        return str(self.series["name"])

    @property
    def has_errors(self) -> bool:
        return any(finding["severity"] == "error" for finding in self.record["findings"])

    def kind(self) -> tuple[object, ...]:
        """Return what a product stays under another name."""
        distance = None if self.stages else self.record["center_distance"]
        return self.series["family"], self.series["satellites"], self.record["nominal_ratio"], distance, self.is_sold

    @property
    def unpublished(self) -> set[str]:
        """The kinds of part of which the version that wrote it says nothing."""
        missing = {words for key, words in _SECTIONS.items() if key not in self.series}
        return missing if "bearing_bore" in self.record else missing | {BEARINGS}

    def parts(self, without: set[str]) -> Parts:
        found: Parts = {} if self.stages else dict(self._of_its_stage(without))
        for part in () if FRAMES in without else self.frame_parts:
            like = found.setdefault(f"{part['part']} {part['size']}", {key: [] for key in _OF_A_FRAME_PART})
            for key, values in like.items():  # two parts may have one name and one size
                values.append(part["counts"][self.name] if key == "count" else _without_words(part[key]))
        return found

    def _of_its_stage(self, without: set[str]) -> Iterator[tuple[str, Record]]:
        record, wheels = self.record, {} if RACK in without else self.series["wheels"]
        common = {key: value for key, value in wheels.items() if key != "materials"}
        yield "train", {"satellites": self.series["satellites"]} | _some(record, _OF_THE_TRAIN) | common
        for number in (number for number in WHEELS if record.get(f"z{number}")):
            material = {f"material.{key}": own for key, own in wheels.get("materials", {}).get(number, {}).items()}
            yield f"wheel {number}", _some(record, tuple(key_of(key, number) for key in _OF_A_WHEEL)) | material
        if BEARINGS not in without and record["bearing_bore"]:
            yield "satellite bearing", _some(record, _OF_THE_BEARING)
        if CARRIERS not in without and self.carrier:
            yield "carrier", _some(self.carrier, _OF_THE_CARRIER)


def _some(record: Record, keys: tuple[str, ...]) -> Record:
    return {key: record[key] for key in keys if key in record}


def _without_words(value: object) -> object:
    """What a fit is used for is wording, which another version may change."""
    if isinstance(value, list):
        return [{key: own for key, own in item.items() if key != "use"} for item in value]
    return value


def listed_products(document: Record) -> list[Listed]:
    found = [own for series in document["series"] for own in _of_series(series)]
    anywhere = {own.name: own for own in found}
    at_home = {(own.series_name, own.name): own for own in found}
    for unit in found:
        names = unit.record.get("stage_names") or ()
        unit.stages = [at_home.get((unit.series_name, name)) or anywhere[name] for name in names]
    return found


def _of_series(series: Record) -> Iterator[Listed]:
    table = series.get("speed_table") or {"variants": []}
    torques = {
        row["name"]: dict(zip(table["speeds"], row["torque_continuous"], strict=True)) for row in table["variants"]
    }
    carriers = {name: carrier for carrier in series.get("carriers", ()) for name in carrier["variants"]}
    frame_parts: dict[str, list[Record]] = {}
    for part in sorted(series.get("frame_parts", ()), key=lambda part: (part["part"], part["size"])):
        for name in part["counts"]:
            frame_parts.setdefault(name, []).append(part)
    sold = {record["name"] for record in series["variants"]}
    for record in (*series["variants"], *(own for own in series.get("stages", ()) if own["name"] not in sold)):
        name = record["name"]
        yield Listed(
            series=series,
            record=record,
            is_sold=name in sold,
            torques=torques.get(name, {}),
            frame_parts=frame_parts.get(name, []) if name in sold else [],
            carrier=carriers.get(name),
        )
