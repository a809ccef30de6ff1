"""Reads a built catalog back: its series without a search, or its figures as they were published."""

import json
from pathlib import Path

from catalog.analysis.editions import difference
from catalog.definition import load
from catalog.definition.decoding import read_bytes
from catalog.definition.series import FORMAT, Series
from catalog.errors import CatalogError
from catalog.product.keys import Record
from catalog.publish.folder.output import digest_of, read_manifest
from catalog.publish.frozen import FROZEN_FILE

JSON_FILE, WORKBOOK_FILE = "catalog.json", "catalog.xlsx"
_MOST_JSON_BYTES = 2**30  # 20,000 variants take half of it


def built_series(folder: Path) -> list[Series]:
    """Return the series of its frozen files. A catalog that is older than those has its workbook read."""
    digests = read_manifest(folder)[1]
    names = digests or [path.relative_to(folder).as_posix() for path in sorted(folder.glob(f"*/{FROZEN_FILE}"))]
    frozen = [name for name in names if name.endswith(f"/{FROZEN_FILE}")]
    if not frozen and not (folder / WORKBOOK_FILE).is_file():
        raise CatalogError(
            f"{folder}: this folder holds no built catalog; name the one that gearcat build wrote, or a series file"
        )
    found: dict[str, Series] = {}  # partners stand in each other's files
    for name in frozen or [WORKBOOK_FILE]:
        path = folder / name
        if name in digests and (not path.is_file() or (frozen and digest_of(path) != digests[name])):
            raise CatalogError(
                f"{path}: it was changed or removed since the build, and so may differ from the catalog; build again"
            )
        found |= {series.name: series for series in load(path)}
    return list(found.values())


def json_of(folder: Path) -> Path | None:
    """Return its catalog.json, unless that is left over from an earlier build."""
    digests, path = read_manifest(folder)[1], folder / JSON_FILE
    return path if path.is_file() and (JSON_FILE in digests or not digests) else None


def published_document(path: Path) -> Record:
    """Return what a catalog.json holds."""
    try:
        document = json.loads(read_bytes(path, _MOST_JSON_BYTES))
        if document["format"] > FORMAT:
            raise CatalogError(f"{path}: its format is newer than this program; update gear-catalog")
        difference(document, document)  # it reads all that a comparison needs
    except CatalogError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise CatalogError(f"{path}: this is not the JSON of a catalog, or it is damaged; build again") from None
    return document
