"""Series of planetary gearboxes: `load` a definition, `solve` it, and `build` its catalog.

The names are imported on first use, so that `gearcat --help` needs none of the numerical libraries.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from catalog.errors import CatalogError
from catalog.version import __version__

if TYPE_CHECKING:
    from catalog.analysis.shortlist import select
    from catalog.definition import load
    from catalog.definition.series import Series
    from catalog.definition.style import Style, load_style
    from catalog.product.result import Result
    from catalog.product.solving import solve
    from catalog.publish.build import build
    from catalog.publish.frozen import freeze

_HOMES = {
    "load": "definition",
    "Series": "definition.series",
    "Style": "definition.style",
    "load_style": "definition.style",
    "solve": "product.solving",
    "select": "analysis.shortlist",
    "Result": "product.result",
    "build": "publish.build",
    "freeze": "publish.frozen",
}
__all__ = [
    "CatalogError",
    "Result",
    "Series",
    "Style",
    "__version__",
    "build",
    "freeze",
    "load",
    "load_style",
    "select",
    "solve",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'catalog' has no attribute {name!r}")
    return getattr(import_module(f"catalog.{_HOMES[name]}"), name)
