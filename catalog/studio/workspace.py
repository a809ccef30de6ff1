"""The working folder, which is the current one. Only this module says where the studio may write."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from catalog.definition import TABLE_SUFFIXES
from catalog.definition.decoding import read_bytes, refuse_large
from catalog.definition.toml_file import toml_text
from catalog.errors import CatalogError
from catalog.fields import shown
from catalog.publish.folder.names import file_name
from catalog.publish.folder.single_files import create, overwrite
from catalog.resources import bundled

TOML = ".toml"
_MOST_LISTED = 200
_LISTED = (TOML, ".csv", ".tsv", ".xlsx", ".xlsm")


@dataclass(frozen=True)
class Opened:
    """A file's content; that of a series file is UTF-8. `digest` is of the file on the disk, if it is one."""

    name: str
    content: bytes
    digest: str | None = None


def examples() -> dict[str, str]:
    """Return the title of each example, which is its first line, by the name of its file."""
    paths = sorted((bundled("templates") / "examples").glob(f"*{TOML}"))
    return {path.name: path.read_text("utf-8").partition("\n")[0].removeprefix("# ") for path in paths}


def files() -> list[str]:
    names = (path.name for path in Path().iterdir() if path.suffix.lower() in _LISTED and path.is_file())
    return sorted((name for name in names if name.isprintable() and name[0] not in ".~"), key=str.casefold)[
        :_MOST_LISTED
    ]


def open_example(name: str) -> Opened:
    if name not in examples():
        raise CatalogError(f"there is no example {shown(name)}; choose one from the menu")
    content = (bundled("templates") / "examples" / name).read_bytes()
    return Opened(free_name(Path(name).stem.partition("-")[2]), content)


def open_file(path: Path) -> Opened:
    content = read_bytes(path)
    return Opened(path.name, _for_the_page(path, content), _digest(content))


def open_upload(name: str, content: bytes) -> Opened:
    """An upload is held in memory. A series file is saved, if at all, under a name that is still free."""
    path = Path(file_name(Path(name).stem) + Path(name).suffix.lower())
    if path.suffix not in (TOML, *TABLE_SUFFIXES):
        raise CatalogError(f"{shown(name)}: this kind of file is not read; save it as .xlsx, .csv or .toml")
    refuse_large(path, len(content))
    return Opened(free_name(path.stem) if path.suffix == TOML else path.name, _for_the_page(path, content))


def _for_the_page(path: Path, content: bytes) -> bytes:
    return content if path.suffix.lower() in TABLE_SUFFIXES else toml_text(path, content)[0].encode()


def free_name(stem: str) -> str:
    """Return the name of a series file that does not exist yet."""
    stem, copy = file_name(stem), 1
    name = stem + TOML
    while os.path.lexists(name):
        copy += 1
        name = f"{stem}-{copy}{TOML}"
    return name


def save(name: str, text: str, digest: str | None) -> str:
    """Write a series file, and return its digest. `digest` is that of the file as it was opened; None if it is new."""
    path, content = inside(name), text.encode()
    if digest is None or not os.path.lexists(path):
        if path.suffix != TOML or file_name(path.stem) != path.stem:
            raise CatalogError(f"{shown(name)} is no name for a series file; write one such as {free_name(path.stem)}")
        create(path, content)
        return _digest(content)
    earlier = read_bytes(path)
    if _digest(earlier) != digest:
        raise CatalogError(
            f"{name}: it has changed on the disk since it was opened here, so it is not overwritten. Save yours under "
            "another name, or open the file again"
        )
    content = content.replace(b"\n", b"\r\n") if b"\r\n" in earlier else content
    overwrite(path, content)
    return _digest(content)


def inside(name: str) -> Path:
    """Return the path of a file or a folder that lies directly in the working folder, and is no link out of it."""
    path = Path(name)
    is_plain = name.isprintable() and path.name == name and not name.startswith(".") and not set(name) & set("\\:")
    if not (name and is_plain and Path(os.path.realpath(path)).parent == Path(os.path.realpath("."))):
        raise CatalogError(f"{shown(name)} does not lie in the working folder; write a plain name, without a path")
    return path


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
