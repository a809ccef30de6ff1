"""Puts a build into its folder whole or not at all, and touches only files that a build has written.

Files are first written to a hidden folder beside their places. A manifest records which files are ours.
"""

import hashlib
import json
import os
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import BinaryIO, NamedTuple

from catalog.errors import CatalogError
from catalog.publish.folder.lock import LOCK, Turn, locked

MANIFEST = ".gearcat-manifest"
_STAGING = ".gearcat-staging-"
_ABANDONED = 24 * 3600  # seconds after which a staging folder cannot belong to a running build, where no lock tells
_NOTICES = {
    Turn.AFTER_WAITING: "this build waited for another build into the same folder, and came after it",
    Turn.UNLOCKED: "on this file system the folder cannot be locked; run only one build into it at a time",
}
Digests = dict[str, str]  # by path inside the output folder
Content = bytes | Callable[[BinaryIO], None]  # a large file writes itself


class Staging(NamedTuple):
    path: Path
    notices: list[str]


def stage(staging: Path, files: Iterable[tuple[str, Content]]) -> Digests:
    digests = {}
    for name, content in files:
        path = staging / "new" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, bytes):
            path.write_bytes(content)
            digests[name] = hashlib.sha256(content).hexdigest()
        else:
            with path.open("wb") as file:
                content(file)
            digests[name] = digest_of(path)
    return digests


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def staging_folder(folder: Path, progress: Callable[[str, float], None]) -> Iterator[Staging]:
    """Lock the folder, yield a place for the new files, and turn a failure of the disk into a message."""
    try:
        if os.path.lexists(folder) and not folder.is_dir():
            raise CatalogError(f"{folder}: this is a file, not a folder; choose another output folder")
        with locked(folder, lambda: progress(f"waiting for another build into {folder}", 0.0)) as turn:
            for leftover in folder.glob(f"{_STAGING}*"):
                with suppress(OSError):
                    if turn is not Turn.UNLOCKED or time.time() - leftover.lstat().st_mtime > _ABANDONED:
                        shutil.rmtree(leftover, ignore_errors=True)
            # Not mkdtemp: on Windows, files keep its owner-only rights when they are moved out.
            staging = folder / f"{_STAGING}{os.urandom(4).hex()}"
            staging.mkdir()
            try:
                yield Staging(staging, [f"{folder}: {_NOTICES[turn]}"] if turn in _NOTICES else [])
            finally:
                shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        place = str(error.filename2 or error.filename or folder)
        ours = _STAGING in place or (place.endswith(LOCK) and not os.path.lexists(place))
        raise CatalogError(
            f"{folder if ours else place}: it cannot be written ({error.strerror or error}); "
            "close it if it is open, free some space, or choose another output folder. "
            "The previous catalog is unchanged"
        ) from None


def commit(
    folder: Path, staging: Path, new: Digests, identity: str, formats: Iterable[str], inputs: Iterable[Path]
) -> list[str]:
    """Move the staged files into place and remove stale ones. Returns notices.

    Files of formats that were not asked for stay, if they came from the same `identity`.
    """
    old_identity, old = read_manifest(folder)
    rebuilt = tuple(f".{kind}" for kind in (*formats, *("css", "js", "png") * ("html" in formats), "toml"))
    kept = {name: digest for name, digest in old.items() if old_identity == identity and not name.endswith(rebuilt)}
    sources = [path for path in inputs if path.exists()]
    _refuse_foreign(folder, new, old, sources)
    stale, notices = [], []
    for name in sorted(old.keys() - new.keys() - kept.keys()):
        path = folder / name
        if not path.is_file() or path.is_symlink() or (path.parent.is_symlink() and path.parent != folder):
            continue
        if _is_input(path, sources) or digest_of(path) != old[name]:
            notices.append(
                f"{path}: it is outdated, but was changed by hand or is an input, so it stays; do not cut from it"
            )
        else:
            stale.append(name)

    # Should the power fail halfway, the manifest owns the old files and the new, and vouches for neither build.
    steps: list[tuple[str, Path | None]] = [(MANIFEST, _manifest(staging, "during", "", new | old))]
    steps += [(name, None) for name in stale]
    steps += [(name, staging / "new" / name) for name in new]
    _apply(folder, staging, [*steps, (MANIFEST, _manifest(staging, "after", identity, kept | new))])
    return notices


def _apply(folder: Path, staging: Path, steps: list[tuple[str, Path | None]]) -> None:
    """Replace or (for None) remove each file, and put all back if a step fails or is interrupted."""
    done: list[tuple[Path, Path | None]] = []
    try:
        for index, (name, source) in enumerate(steps):
            target, backup = folder / name, None
            if target.exists():
                backup = staging / f"old-{index}"
                try:
                    os.link(target, backup)
                except OSError:  # the file system has no hard links
                    shutil.copy2(target, backup)
            done.append((target, backup))
            if source is None:
                target.unlink()
            else:
                target.parent.mkdir(exist_ok=True)
                source.replace(target)
    except BaseException:
        for target, backup in reversed(done):
            with suppress(OSError):  # the step that failed changed nothing
                backup.replace(target) if backup else target.unlink()
        raise
    finally:
        for parent in {target.parent for target, _ in done} - {folder}:
            with suppress(OSError):  # it is not empty
                parent.rmdir()


def _refuse_foreign(folder: Path, new: Digests, old: Digests, sources: list[Path]) -> None:
    ours, problems = {name.casefold(): name for name in old}, []
    for name in new:
        path, known = folder / name, ours.get(name.casefold())
        if path.parent != folder and (path.parent.is_symlink() or path.parent.is_file()):
            problems.append(f"{path.parent}: a link or a file stands where a folder must go; move it away")
        elif not os.path.lexists(path):
            continue
        elif _is_input(path, sources):
            problems.append(f"{path}: the build would overwrite its own input; choose another output folder with -o")
        elif (
            path.is_symlink()
            or not path.is_file()
            or not (name in old or (known and _is_input(path, [folder / known])))
        ):
            problems.append(
                f"{path}: no earlier build wrote this, so it is not replaced; move it, or choose another folder with -o"
            )
    if problems:
        raise CatalogError(*list(dict.fromkeys(problems))[:10])


def _is_input(path: Path, sources: list[Path]) -> bool:
    return path.exists() and any(source.exists() and path.samefile(source) for source in sources)


def _manifest(staging: Path, name: str, identity: str, files: Digests) -> Path:
    (staging / name).write_text(
        json.dumps({"format": 1, "identity": identity, "files": files}, indent=0, sort_keys=True), "utf-8"
    )
    return staging / name


def read_manifest(folder: Path) -> tuple[str, Digests]:
    """A damaged manifest owns nothing, and none owns a path outside its folder."""
    try:
        manifest = json.loads((folder / MANIFEST).read_text("utf-8"))
        files = {
            name: digest
            for name, digest in manifest["files"].items()
            if len(parts := PurePosixPath(name).parts) in (1, 2)
            and not any(p[0] in "./" or set(p) & set("\\:\0") for p in parts)
        }
        return manifest["identity"], files
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return "", {}
