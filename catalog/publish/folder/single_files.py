"""Writes one file, whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from catalog.errors import CatalogError


def create(path: Path, content: bytes) -> None:
    """Write a new file, and never over an existing one."""
    if os.path.lexists(path):
        raise CatalogError(f"{path}: it exists already, and is not overwritten; choose another name")
    with _explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        _write(path, content)


def overwrite(path: Path, content: bytes) -> None:
    """Replace an existing file in one step. It keeps its permissions, and a link to it stays a link."""
    with _explained(path):
        target = path.resolve()
        target.open("r+b").close()  # a file that is marked read-only stays as it is
        beside = target.with_name(f".gearcat-{os.urandom(4).hex()}")
        _write(beside, content)
        try:
            shutil.copymode(target, beside)
            beside.replace(target)
        finally:
            beside.unlink(missing_ok=True)


def _write(path: Path, content: bytes) -> None:
    file = path.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        with suppress(OSError):
            path.unlink()
        raise


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CatalogError(f"{path}: it cannot be written ({error.strerror}); choose another place") from None
