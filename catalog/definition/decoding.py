"""From a file to text, in whichever encoding it was saved."""

import codecs
import stat
from collections.abc import Callable
from pathlib import Path

from catalog.errors import CatalogError

MOST_BYTES = 50 * 2**20
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_POLISH_AND_GERMAN = set("ąćęłńóśźżĄĆĘŁŃÓŚŹŻäöüßÄÖÜé°µ±×·–—„“”’…\xa0")


def read_bytes(path: Path, most: int = MOST_BYTES) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise CatalogError(f"{path}: this is not a file; name a file")
        refuse_large(path, status.st_size, most)
        return path.read_bytes()
    except FileNotFoundError:
        raise CatalogError(f"{path}: there is no such file; check the name, or start one with gearcat init") from None
    except OSError as error:
        raise CatalogError(
            f"{path}: it cannot be read ({error.strerror}); close it, or check its permissions"
        ) from None


def refuse_large(path: Path, size: int, most: int = MOST_BYTES) -> None:
    if size > most:
        raise CatalogError(f"{path}: {size / 2**20:.1f} MB is over the limit of {most >> 20} MB; split the file")


def decode(
    path: Path, data: bytes, encoding: str | None, legible: Callable[[str], bool] = lambda text: False
) -> tuple[str, list[str]]:
    """Return the text, and a notice if the code page had to be guessed. `legible` knows Chinese and Russian words."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    notices = []
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise CatalogError(f'{path}: the encoding "{encoding}" is not known; use one such as cp1250 or utf-8') from None
    except UnicodeError as error:
        lenient = data.decode("utf-8", "replace")
        broken = lenient.count("\ufffd")
        known = next((page for page in ("gb18030", "cp1251") if _is_legible(data, page, legible)), None)
        if not (encoding or known) and sum(not letter.isascii() for letter in lenient) > 2 * broken:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise CatalogError(f"{path}, line {line}: this UTF-8 text has a damaged character; type it again") from None
        guess = None if encoding else known or _code_page(data)
        if guess is None:
            raise CatalogError(f"{path}: it is not {encoding or 'readable'} text; save it as UTF-8") from None
        text = data.decode(guess)
        notices.append(f"{path}: read as {guess}; if names look wrong, pass --encoding or save it as UTF-8")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise CatalogError(
            f"{path}, line {line}: a NUL character, which is not text; save the file as UTF-8 text or .xlsx"
        )
    return text.replace("\r\n", "\n").replace("\r", "\n"), notices


def _is_legible(data: bytes, page: str, legible: Callable[[str], bool]) -> bool:
    try:
        return legible(data.decode(page))
    except UnicodeError:
        return False


def _code_page(data: bytes) -> str | None:
    # A table has too few accented letters for a statistical guess, so the likeliest alphabets are tried first.
    if {letter for letter in data.decode("cp1250", "replace") if not letter.isascii()} <= _POLISH_AND_GERMAN:
        return "cp1250"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=["cp1252", "cp1250", "cp1251"], threshold=1.0).best()
    return best.encoding if best else None
