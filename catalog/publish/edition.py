"""One build of a catalog: its results, house style, language, and the place of every file."""

import hashlib
import io
import os
from collections import Counter
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from catalog.definition.style import CODE_FIELD, PAPERS, Style
from catalog.errors import CatalogError
from catalog.product.carriers import Carrier
from catalog.product.products import Product, Stage
from catalog.product.result import Result
from catalog.publish.drawings.drawing import INK, mixed
from catalog.publish.folder.names import Names, file_name
from catalog.publish.language import Language
from catalog.text import Text
from catalog.version import __version__

DEFAULT_FORMATS = ("pdf", "xlsx", "json", "html", "dxf")
FORMATS = (*DEFAULT_FORMATS, "step")
_TOP_LEVEL = (
    "catalog.pdf", "catalog.xlsx", "catalog.json", "catalog.css", "catalog.js", "comparison.pdf", "index.html",
    "logo.png", "train3d.js", "ratings.js", "duty.js", "selector.js",
)  # fmt: skip


@dataclass(frozen=True)
class Logo:
    png: bytes
    aspect: float


@dataclass(frozen=True)
class PublishedSeries:
    """A series' result with its folder, and the path of each product and stage by name, without an ending."""

    result: Result
    folder: str
    stems: dict[str, str]
    frame_file: str

    @property
    def anchor(self) -> str:
        return f"{self.folder}/index"


@dataclass(frozen=True)
class Place:
    """Where a stage is published."""

    result: Result
    variant: Stage
    stem: str


def carrier_stem(carrier: Carrier) -> str:
    """Return the name of a carrier's DXF: carrier, carrier-2 and so on. No variant's DXF has such an ending."""
    return "carrier" if carrier.code == "C1" else f"carrier-{carrier.code[1:]}"


class Edition:
    program = f"gear-catalog {__version__}"

    def __init__(self, results: list[Result], style: Style, formats: frozenset[str]) -> None:
        self.results, self.style, self.formats = results, style, formats
        self.say = Language.for_print(style.language)
        self.paper = PAPERS[style.paper]
        self.moment = _moment()
        self.logo = _logo(style.logo) if style.logo else None
        self.color = style.color
        # Headings are set in the house color, so a pale one is darkened until they can be read.
        while (
            sum(weight * part for weight, part in zip((0.3, 0.59, 0.11), bytes.fromhex(self.color[1:]), strict=True))
            > 125
        ):
            self.color = mixed(self.color, INK, 0.1)
        folders, self.series = Names(file_name, _TOP_LEVEL), []
        for result in results:
            folder, stems = (
                folders.claim(result.name),
                Names(file_name, ["index", "carrier"], ["", "-dimensions", "-outside"]),
            )
            own = {product.name: f"{folder}/{stems.claim(product.name)}" for product in result.everything}
            self.series.append(PublishedSeries(result, folder, own, f"{folder}/{stems.claim('frame')}.pdf"))

    @cached_property
    def _stages(self) -> dict[tuple[str, str], Place]:
        return {
            (published.result.name, variant.name): Place(published.result, variant, published.stems[variant.name])
            for published in self.series
            for variant in published.result.designs
        }

    def place_of(self, stage: Stage) -> Place | None:
        """None if the stage belongs to a series that is not in this build."""
        return self._stages.get((stage.series.name, stage.name))

    @property
    def title(self) -> str:
        return self.style.title or self.say(Text("Planetary gearboxes"))

    @property
    def products(self) -> list[PublishedSeries]:
        """The series on offer; reproductions of papers count only where there is nothing else."""
        return [published for published in self.series if not published.result.series.appendix] or self.series

    @property
    def appendix(self) -> list[PublishedSeries]:
        products = {published.folder for published in self.products}
        return [published for published in self.series if published.folder not in products]

    @cached_property
    def fingerprint(self) -> str:
        prints = [result.fingerprint for result in self.results]
        return prints[0] if len(prints) == 1 else hashlib.sha256("".join(prints).encode()).hexdigest()[:12]

    @property
    def identity(self) -> str:
        """Equal for two builds whose files may stand side by side."""
        return (
            f"{self.program} {self.fingerprint} {self.style.model_dump_json(exclude={'origin', 'logo', 'templates'})}"
        )

    def stamp(self, result: Result | None = None) -> str:
        words = {"program": self.program, "fingerprint": result.fingerprint if result else self.fingerprint}
        return self.say(Text("{program}, definition {fingerprint}, {date}", **words, date=f"{self.moment:%Y-%m-%d}"))

    def code_fields(self, result: Result, product: Product) -> dict[str, str]:
        """A code is the same in every language, so its numbers keep the point. A unit's size is its last stage's."""
        last, whole = product.stages[-1].known_details.geometry, product.known_figures
        figures = {"center_distance": last.center_distance, "module": last.module}
        figures |= {"nominal_ratio": whole.nominal_ratio, "ratio": whole.ratio}
        sizes = {key: f"{round(value, 3):g}" for key, value in figures.items()}
        return {"name": product.name, "series": result.name, "satellites": str(result.series.satellites), **sizes}

    def order_code(self, result: Result, product: Product) -> str:
        fields = self.code_fields(result, product)
        return CODE_FIELD.sub(lambda match: fields[match[1]], self.style.order_code)

    def shared_codes(self) -> list[str]:
        """Return a notice for each order code that would not tell two products apart."""
        codes = Counter(
            self.order_code(published.result, v) for published in self.products for v in published.result.products
        )
        remedy = "rename them, or add {series} or {name} to the style's order_code"
        return [
            f'note: {count} variants have the order code "{code}"; {remedy}'
            for code, count in codes.items()
            if count > 1
        ][:10]


def _moment() -> datetime:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(epoch), UTC) if epoch else datetime.now(UTC).replace(microsecond=0)
    except (ValueError, OverflowError, OSError):
        raise CatalogError(f"SOURCE_DATE_EPOCH is {epoch!r}; set it to whole seconds since 1970, or unset it") from None


def _logo(path: Path) -> Logo:
    from PIL import Image

    try:
        with Image.open(path, formats=("PNG", "JPEG")) as opened:
            opened.thumbnail((900, 300))  # it is embedded in every datasheet
            picture, stream = opened.convert("RGBA"), io.BytesIO()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise CatalogError(f"{path}: the logo cannot be read; save it as a PNG or JPEG of ordinary size") from None
    picture.save(stream, "PNG")
    return Logo(stream.getvalue(), picture.width / picture.height)
