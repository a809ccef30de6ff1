"""Finds `series/` and `templates/`: beside the package in a checkout, inside it in an install."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def bundled(folder: str) -> Path:
    installed = PACKAGE / "bundled" / folder
    return installed if installed.is_dir() else PACKAGE.parent / folder


def bundled_series() -> list[Path]:
    """Return the products' definitions, and then the papers'."""
    folder = bundled("series")
    return [*sorted(folder.glob("*.toml")), *sorted(folder.glob("published/*.toml"))]
