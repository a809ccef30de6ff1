"""The keys that name the input, the fixed member and the output."""

from typing import Annotated, Any

from catalog.fields import Parser, Section, choice, described, parsed, shown

ROLES = ("input", "fixed", "output")
_NOTHING = ("none", "nothing", "free")


def _member(words: tuple[str, ...], **aliases: str) -> Parser:
    one = choice(words, **aliases)

    def parse(value: Any) -> str:
        if isinstance(value, list | tuple) and len(value) > 1:
            raise ValueError(
                f"{shown(value)} names several members. A train with two inputs or two outputs is a differential, "
                "which is not covered; name one member"
            )
        return one(value)

    return parse


def _fixed_member(value: Any) -> str:
    if value is False or value == [] or str(value).strip().lower() in _NOTHING:
        raise ValueError("a train with no fixed member is a differential, which is not covered; name the fixed one")
    if isinstance(value, list | tuple) and len(value) > 1:
        raise ValueError("a train with two fixed members cannot turn; name one")
    return choice(("sun", "ring", "carrier"), sun1="sun", ring1="ring", ring3="ring")(value)


MEMBER_PARSERS: dict[str, Parser] = {
    "input": _member(("sun", "satellite", "ring", "carrier"), planet="satellite", sun1="sun"),
    "fixed": _fixed_member,
    "output": _member(("sun", "ring", "carrier", "second sun", "second ring"), sun4="second sun", ring5="second ring"),
}


class DriveKeys(Section):
    """Any two of them settle the third."""

    input: Annotated[str | None, parsed(MEMBER_PARSERS["input"])] = described(
        None, "Input", "The member that drives. Any two of the three settle the drive."
    )
    fixed: Annotated[str | None, parsed(MEMBER_PARSERS["fixed"])] = described(
        None, "Fixed", "The member that stands still."
    )
    output: Annotated[str | None, parsed(MEMBER_PARSERS["output"])] = described(
        None, "Output", "The member that is driven."
    )

    @property
    def drive_keys(self) -> dict[str, str]:
        """Those that are stated."""
        return {role: word for role in ROLES if (word := getattr(self, role))}
