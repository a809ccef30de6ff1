"""Runs the manual's examples, and holds its reference to the code."""

import re
import shlex
from pathlib import Path

import pytest

from catalog.definition.series import RingSettings
from catalog.definition.style import Style
from catalog.definition.variant_table.keys import VARIANT_KEYS, setting_keys
from catalog.trains import rules

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:Save this as `([^`]+)`(?:(?!```).)*)?```(toml|csv|console|python)\n(.*?)```", re.DOTALL)


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda page: page.name)
def test_the_examples_run(page, gearcat):
    for name, kind, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if kind == "python":
            exec(body, {})
            continue
        commands = [shlex.split(line)[2:] for line in body.splitlines()] if kind == "console" else []
        if kind != "console":
            Path(name or f"example.{kind}").write_text(body, encoding="utf-8")
            commands = [] if name else [["solve", f"example.{kind}"]]
        for words in commands:
            outcome = gearcat(*words)
            assert outcome.exit_code == 0, (words, outcome.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            assert f"## {anchor.replace('-', ' ')}\n" in (page.parent / target).read_text(encoding="utf-8").lower()


def test_every_key_and_check_is_documented():
    reference = text_of("file-reference.md")
    keys = {
        key.split(".")[-1]
        for key in (*setting_keys(), *VARIANT_KEYS, *RingSettings.model_fields, "stages", "standard_modules")
    } - {f"{stem}{n}" for stem in ("pin", "span_teeth") for n in "234"}
    assert [key for key in sorted(keys) if f"`{key}`" not in reference] == []
    assert [key for key in Style.model_fields if f"{key} = " not in text_of("outputs.md")] == ["origin"]
    checks = {rule.name for rule in vars(rules).values() if isinstance(rule, rules.Rule)}
    search_only = {"ratio-tolerance", "satellite-teeth", "satellite-share", "kappa"}
    assert {name for name in checks if f"| `{name}` |" not in text_of("method.md")} == search_only
