"""The section on the satellites' bearings, and the sizes of any bearing that a user gives."""

from typing import Annotated, NamedTuple, Self

from pydantic import model_validator

from catalog.fields import Section, choice, described, flag, label, number, parsed, whole

BEARING_KINDS = ("cage", "full", "roller", "plain")
ANY_KIND = "any"
BearingLength = Annotated[float | None, parsed(number(0.5, 5000))]
LoadRating = Annotated[float | None, parsed(number(1, 1e9))]
BearingKindName = Annotated[
    str | None, parsed(choice((*BEARING_KINDS, ANY_KIND), full_complement="full", bush="plain"))
]


class BearingSize(NamedTuple):
    """In mm, with the dynamic and the static load rating in N."""

    bore: float
    outside: float
    width: float
    c: float | None = None
    c0: float | None = None


def bearing_of(section: Section) -> BearingSize | None:
    """Return the bearing that a section gives under the keys bearing_bore, bearing_outside and so on."""
    size = BearingSize(*(getattr(section, f"bearing_{key}") for key in BearingSize._fields))
    return size if all(size[:3]) else None


def bearing_fault(section: Section, kind: str | None) -> str | None:
    if size := bearing_of(section):
        return BearingSettings.fault_of(size, kind)
    if any(getattr(section, f"bearing_{key}") for key in BearingSize._fields):
        return "a bearing needs bearing_bore, bearing_outside and bearing_width; give all three or none"
    return None


class BearingSettings(Section):
    kind: BearingKindName = described(None, "Kind", "With any, the best kind is taken.", usual="cage, where one fits")
    bore: BearingLength = described(None, "Bore", "Of a bearing of your own.", "mm", usual="chosen")
    outside: BearingLength = described(None, "Outside diameter", "Of a bearing of your own.", "mm", usual="chosen")
    width: BearingLength = described(None, "Width", "Of a bearing of your own.", "mm", usual="chosen")
    c: LoadRating = described(None, "Dynamic load rating", "Of a bearing of your own.", "N", usual="estimated")
    c0: LoadRating = described(None, "Static load rating", "Of a bearing of your own.", "N", usual="estimated")
    count: Annotated[int | None, parsed(whole(1, 4))] = described(None, "Count", "For each satellite.", usual="1 or 2")
    table: Annotated[str | None, parsed(label(1000))] = described(
        None, "Table", "A file of bearings to choose from.", usual="generic ones"
    )
    modified_life: Annotated[bool, parsed(flag)] = described(False, "Modified life", "Rates the life with a_ISO.")
    # NTN gives 0.1 to 0.3 for unfiltered oil
    contamination: Annotated[float, parsed(number(0, 1))] = described(
        0.2, "Contamination", "The factor e_C of the modified life."
    )

    @staticmethod
    def fault_of(size: BearingSize, kind: str | None = None) -> str | None:
        if not all(value is None or value > 0 for value in size):
            return "sizes and ratings must be above 0; correct them"
        if size.outside <= size.bore:
            return f"outside {size.outside:g} is not above bore {size.bore:g}; correct them, both as diameters in mm"
        if kind == ANY_KIND:
            return f"a bearing of your own is of one kind; write one of {', '.join(BEARING_KINDS)}"
        if kind == "plain":
            return "a plain bush is rated by its size; remove c and c0" if size.c or size.c0 else None
        if size.width <= 3 and None in size:
            return f"a generic cage of width {size.width:g} has no room for rollers; give c and c0"
        # Real bearings carry 10 to 60 N for each mm² of their section, so this is a wrong unit and no weak bearing.
        if any(rating and rating < 0.5 * size.outside * size.width for rating in (size.c, size.c0)):
            return "c or c0 is too small for a bearing of this size; give them in N, or head a table's column c [kN]"
        return None

    @property
    def own(self) -> BearingSize | None:
        if self.bore is None or self.outside is None or self.width is None:
            return None
        return BearingSize(bore=self.bore, outside=self.outside, width=self.width, c=self.c, c0=self.c0)

    @model_validator(mode="after")
    def _is_one_bearing_or_a_table(self) -> Self:
        described = self.model_fields_set & set(BearingSize._fields)
        if described and self.table:
            raise ValueError("it has both a bearing and a table to choose from; remove one of them")
        if described and self.own is None:
            missing = [key for key in ("bore", "outside", "width") if key not in described]
            raise ValueError(f"a bearing of your own needs bore, outside and width; add {', '.join(missing)}")
        if self.table and self.kind in (ANY_KIND, "plain"):
            raise ValueError('a table holds rolling bearings of one kind; write kind = "cage", "full" or "roller"')
        if self.own and (fault := self.fault_of(self.own, self.kind)):
            raise ValueError(fault)
        return self
