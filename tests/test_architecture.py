"""Holds the import direction of docs/architecture.md, and the rules that keep each job to one mechanism."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

from catalog.trains.families import FAMILIES

PACKAGE = Path(__file__).parent.parent / "catalog"
LAYERS = [
    {"version", "errors", "text", "fields", "resources", "progress"},
    {"parallel"},
    {"geometry"},
    {"rating"},
    {"quantities", "chart", "settings"},
    {"trains"},
    {"gearbox"},
    {"definition"},
    {"search"},
    {"product"},
    {"analysis"},
    {"publish"},
    {"studio"},
    {"cli", "__init__"},
    {"__main__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
SOURCES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(PACKAGE.rglob("*.py"))
}


def imports(source):
    """Yield what a source imports anywhere: at its top, in a function, or for types alone."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def circle(sources):
    """Return the modules of one import circle, or None."""
    graph = {
        module: {name if name in sources else name.rpartition(".")[0] for name in imports(source)} & sources.keys()
        for module, source in sources.items()
    }
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def layer(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def test_imports_point_down():
    upward = [
        (path.name, name)
        for path in SOURCES.values()
        for name in imports(path.read_text("utf-8"))
        if name.startswith("catalog.")
        and name.split(".")[1] != layer(path)
        and LEVEL[name.split(".")[1]] >= LEVEL[layer(path)]
    ]
    assert upward == []


def test_there_is_no_import_circle():
    assert circle({module: path.read_text("utf-8") for module, path in SOURCES.items()}) is None


def test_a_circle_for_types_alone_would_be_found():
    assert circle({"p.a": "from p import b", "p.b": "if TYPE_CHECKING:\n    from p.a import A"})


def uses(source):
    """Return the attributes that a source reads, as ".name", and the strings that it holds, in quotes."""
    nodes = list(ast.walk(ast.parse(source)))
    found = {f".{node.attr}" for node in nodes if isinstance(node, ast.Attribute)}
    return found | {f'"{node.value}"' for node in nodes if isinstance(node, ast.Constant)}


def users_of(*words):
    """Return the modules that use any of these attributes, strings or imports."""
    return {
        module.removeprefix("catalog.")
        for module, path in SOURCES.items()
        if set(words) & uses(source := path.read_text("utf-8"))
        or any(name.startswith(words) for name in imports(source))
    }


def outside(modules, *folders):
    return sorted(module for module in modules if not module.startswith(folders))


def asks_for_the_family(source):
    """Return the places where a source branches on a trait that stands for one family, or reads a retired one."""
    tree = ast.parse(source)
    branches = (ast.If, ast.IfExp, ast.While, ast.Assert)
    tests = [node.test for node in ast.walk(tree) if isinstance(node, branches)]
    tests += [node for node in ast.walk(tree) if isinstance(node, ast.Compare | ast.BoolOp | ast.Match)]
    asked = {node.attr for test in tests for node in ast.walk(test) if isinstance(node, ast.Attribute)}
    retired = {name for name in ("last_sign", "carrier_is_housing") if {f".{name}", f'"{name}"'} & uses(source)}
    return retired | (asked & {"planes"})


def test_nothing_outside_the_trains_asks_for_the_family_by_a_trait():
    asking = {module for module, path in SOURCES.items() if asks_for_the_family(path.read_text("utf-8"))}
    # The readers must know whether the keys of a second plane mean anything.
    readers = "catalog.definition.series", "catalog.definition.variant_faults", "catalog.definition.variant_table"
    assert outside(asking, "catalog.trains.families", "catalog.trains.topology", *readers) == []


@pytest.mark.parametrize(
    "source",
    [
        "ring = family.last_sign < 0",
        "speed = turns * layout.carrier_is_housing",
        "sign = getattr(family, 'last_sign')",
        "if topology.planes == 2: ...",
        "notes = [TWO] * (topology.planes > 1)",
        "words = A if topology.planes - 1 else B",
    ],
)
def test_such_a_question_would_be_found(source):
    assert asks_for_the_family(source)


def test_the_planes_may_be_counted():
    assert not asks_for_the_family("share = length / topology.planes")


def test_nothing_asks_for_the_family_by_its_name():
    modules = (f"catalog.trains.families.{name}" for name in ("ring", "twin_sun", "two_rings"))
    assert outside(users_of(*modules), "trains.families") == []
    # In a definition, and in the words for members, "ring" is also a wheel.
    names = users_of(*(f'"{name}"' for name in FAMILIES))
    assert outside(names, "trains.families", "definition", "settings", "quantities") == []


def test_only_the_casing_asks_which_member_is_the_housing():
    asking = {module for module, path in SOURCES.items() if "topology.housing" in path.read_text("utf-8")}
    assert asking == {"catalog.gearbox.casing"}


def compares_the_objective(source):
    comparisons = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Compare))
    return any(
        isinstance(node.left, ast.Attribute)
        and node.left.attr == "objective"
        and any(isinstance(part, ast.Constant) for other in node.comparators for part in ast.walk(other))
        for node in comparisons
    )


def test_only_a_definition_compares_the_name_of_an_objective():
    assert compares_the_objective('series.objective in ("parts", "gearbox")')
    asking = {module for module, path in SOURCES.items() if compares_the_objective(path.read_text("utf-8"))}
    assert outside(asking, "catalog.definition") == []


@pytest.mark.parametrize(
    ("words", "owners"),
    [
        (
            ("multiprocessing", "concurrent", "catalog.parallel.processes.in_processes"),
            {"parallel.pool", "parallel.processes"},
        ),
        (("catalog.search.integer_program",), {"search.set_cover"}),
        (("scipy.optimize",), {"search.integer_program"}),
    ],
)
def test_each_mechanism_has_one_way_in(words, owners):
    assert users_of(*words) == owners
