"""The results of the bundled series, kept in the user's cache folder so that a selection solves nothing.

They are pickled, as even the frozen files take a second to rate. Like Python's own bytecode, the file is trusted as
far as its folder is, and it serves only the program and the libraries that wrote it.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pydantic
from platformdirs import user_cache_path

from catalog.product.result import Result
from catalog.resources import PACKAGE, bundled_series

_SEAL = hashlib.sha256().digest_size


def cached_bundle(solve: Callable[[], list[Result]]) -> list[Result]:
    """Return what `solve` gave for the bundled series. Where no cache can be written, it is called every time."""
    install = hashlib.sha256(os.fsencode(PACKAGE)).hexdigest()[:12]
    path, sources = user_cache_path("gear-catalog", appauthor=False) / f"bundled-{install}.pickle", _sources()
    with suppress(OSError):
        content = path.read_bytes()
        if content[:_SEAL] == _seal(sources, content[_SEAL:]):
            return pickle.loads(content[_SEAL:])
    results = solve()
    with suppress(OSError):  # a file that is half written fails its seal
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        content = pickle.dumps(results)
        path.write_bytes(_seal(sources, content) + content)
    return results


def _sources() -> bytes:
    """Return a digest of all that the results follow from."""
    digest = hashlib.sha256(f"{sys.version} {np.__version__} {pydantic.VERSION}".encode())
    for path in (*bundled_series(), *sorted(PACKAGE.rglob("*.py"))):
        digest.update(path.read_bytes())
    return digest.digest()


def _seal(sources: bytes, content: bytes) -> bytes:
    return hashlib.sha256(sources + content).digest()
