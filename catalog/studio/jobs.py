"""What the studio's workers do. This is all that they import at their start."""

import gc
from pathlib import Path

from catalog.definition import load
from catalog.parallel.pool import builders
from catalog.product.result import Result
from catalog.product.solving import advise, without_advice
from catalog.progress import Progress
from catalog.resources import bundled


def warm_up(progress: Progress) -> None:
    """Fill the caches that a first search would."""
    without_advice(load(bundled("templates") / "starter.toml"), progress)
    gc.freeze()  # else every collection walks through all the imported libraries


def advised(results: list[Result], progress: Progress) -> list[Result]:
    advise(results)
    return results


def publish(results: list[Result], folder: Path, formats: str | None, language: str, progress: Progress) -> list[str]:
    """Build the catalog, and return the notices."""
    from catalog.definition.style import Style
    from catalog.publish.build import build

    style, workers = Style().in_language(language), builders()
    return build(results, folder, formats=formats, style=style, workers=workers, progress=progress).notices
