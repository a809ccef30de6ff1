"""The routes. The page holds the files that are being edited, and sends them with each request."""

import hashlib
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, request, send_from_directory
from pydantic import BaseModel, ValidationError
from werkzeug.exceptions import HTTPException

from catalog.definition.decoding import MOST_BYTES
from catalog.definition.schema import series_keys
from catalog.definition.style import LANGUAGES
from catalog.errors import CatalogError
from catalog.parallel.crew import Crew
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.publish.drawings.fonts import FONT_FILES
from catalog.publish.folder.output import read_manifest
from catalog.publish.frozen import freeze, prove
from catalog.publish.templates import rendered
from catalog.resources import bundled
from catalog.studio import actions, columns, form, jobs, views, workspace
from catalog.studio.editing import Edit, edited
from catalog.studio.guard import guard
from catalog.studio.solver import Solver
from catalog.studio.source import Reading, Source, read
from catalog.studio.streams import OUR_FAULT, Answers, pause, streamed
from catalog.studio.workspace import Opened

Json = dict[str, Any]
_TYPES = {".js": "text/javascript", ".css": "text/css"}  # Windows may have others on record
_KEPT_TABLES, _MOST_MISTAKES = 8, 50
_QUIET = 0.7  # seconds without an edit before other bearings and gears are tried


class Document(BaseModel):
    """A series file's `text`, or the digest of a `table` with its options; and what the page shows of it."""

    name: str
    text: str = ""
    table: str | None = None
    columns: dict[str, str] = {}
    satellites: int | None = None
    sheet: str = ""
    digest: str | None = None
    entry: int = 0
    series: str | None = None
    variant: str | None = None


class Request(BaseModel):
    """All that any route is sent. The first document is the one that is being edited."""

    documents: list[Document] = []
    side_by_side: bool = False
    file: str = ""
    example: str = ""
    fields: dict[str, str] = {}
    edits: list[tuple[tuple[str | int, ...], Any]] = []
    rank: int | None = None
    point: tuple[float, float] = (0.0, 0.0)
    folder: str = "build"
    language: str = "en"
    solids: bool = False

    @property
    def document(self) -> Document:
        return self.documents[0] if self.documents else abort(400)


def create_app(crew: Crew, token: str, first: Opened) -> Flask:
    app, studio = Flask(__name__, static_folder=None), Studio(crew, token, first)
    app.json.sort_keys = False  # type: ignore[attr-defined]
    guard(app, token)
    app.get("/")(studio.page)
    app.get(f"/{token}/assets/<name>")(_asset)
    app.get(f"/{token}/built/<folder>/<path:name>")(_built_file)
    app.post(f"/{token}/upload")(studio.upload)
    for route in (
        studio.files, studio.open, studio.read, studio.edit, studio.solve, studio.figure, studio.details, studio.take,
        studio.other_satellites, studio.as_series_file, studio.freeze, studio.save, studio.build,
    ):  # fmt: skip
        app.post(f"/{token}/{route.__name__}", endpoint=route.__name__)(partial(_asked, route))
    app.register_error_handler(Exception, partial(_failed, app))
    return app


def _asked(route: Any) -> Any:
    try:
        asked = Request.model_validate_json(request.get_data())
    except ValidationError:
        abort(400)
    return route(asked)


def _failed(app: Flask, error: Exception) -> tuple[Json, int]:
    if isinstance(error, CatalogError):
        return {"problems": error.problems}, 422
    if isinstance(error, HTTPException):
        return {"problems": [error.description]}, error.code or 400
    app.logger.error("A request has failed.", exc_info=error)
    return {"problems": [OUR_FAULT]}, 500


def _asset(name: str) -> Response:
    if font := next((path for path in FONT_FILES if path.name == name), None):
        return Response(font.read_bytes(), mimetype="font/ttf")
    if name in ("catalog.css", "train3d.js"):
        return Response(rendered(views.EDITION, f"web/{name}"), mimetype=_TYPES[Path(name).suffix])
    return send_from_directory(
        bundled("templates") / "studio", name, mimetype=_TYPES.get(Path(name).suffix) or abort(404)
    )


def _built_file(folder: str, name: str) -> Response:
    """Serve what a build has written, and no other file."""
    path = workspace.inside(folder).resolve()
    if name not in read_manifest(path)[1] or not (path / name).resolve().is_relative_to(path):
        abort(404)
    return send_from_directory(path, name, mimetype=_TYPES.get(Path(name).suffix))


class Studio:
    def __init__(self, crew: Crew, token: str, first: Opened) -> None:
        self.crew, self.solver, self.token, self.first = crew, Solver(crew), token, first
        self.tables: dict[str, bytes] = {}  # by their digests, the latest last

    def page(self) -> str:
        first, folds = form.layout()
        return views.part(
            "index",
            token=self.token,
            folder=str(Path.cwd()),
            start={"document": self._document(self.first), "most_bytes": MOST_BYTES},
            first=first,
            folds=folds,
            is_a_menu=form.is_a_menu,
            suggestions=form.suggestions,
            languages=LANGUAGES,
        )

    def files(self, asked: Request) -> Json:
        return {"examples": workspace.examples(), "files": workspace.files()}

    def open(self, asked: Request) -> Json:
        if asked.example:
            return self._document(workspace.open_example(asked.example))
        return self._document(workspace.open_file(workspace.inside(asked.file)))

    def upload(self) -> Json:
        return self._document(workspace.open_upload(request.args.get("name", ""), request.get_data()))

    def read(self, asked: Request) -> Json:
        """Return what stands beside the text: the form and the mistakes, or how a table was read."""
        document, reading = asked.document, self._reading(asked.document)
        if account := reading.account:
            context = {"account": account, "headers": columns.headers(reading), "menu": columns.menu()}
            table = views.part("table", **context, document=document)
            return {"table": table, "refusals": reading.problems[:_MOST_MISTAKES], "is_valid": bool(reading.series)}
        series, places = reading.named(document.series), list(reading.entries) or [()]
        place = reading.place_of(series) if series else places[min(document.entry, len(places) - 1)]
        return {
            "entry": places.index(place),
            "fields": form.filled(reading, place, series) if reading.entries else None,
            "mistakes": [form.placed(problem, document.name, place) for problem in reading.problems[:_MOST_MISTAKES]],
            "is_valid": bool(reading.series),
        }

    def edit(self, asked: Request) -> Json:
        """Return the text with what was typed into `fields`, or with the `edits` of some advice."""
        document, edits, unclear = asked.document, [Edit(*own) for own in asked.edits], []
        places = list(self._reading(document).entries) or [()]
        for name, text in asked.fields.items():
            try:
                value = form.value_of(series_keys().get(name) or abort(400), text)
                edits.append(Edit((*places[min(document.entry, len(places) - 1)], *name.split(".")), value))
            except ValueError as fault:
                unclear.append({"key": name, "remedy": str(fault)})
        return {"text": edited(document.text, edits), "unclear": unclear}

    def solve(self, asked: Request) -> Response:
        return streamed(self._solving(asked, list(map(self._reading, asked.documents)) or abort(400)))

    def _solving(self, asked: Request, readings: list[Reading]) -> Answers:
        solved = []
        for reading in readings:
            solved.append((yield from self.solver.solved(reading)))
        shown = [own.named(document.series) for own, document in zip(solved, asked.documents, strict=True)]
        answer: Json = {"series": [[result.name for result in own.results] for own in solved]}
        answer["shown"] = [result.name for result in shown]
        if asked.side_by_side:
            _refuse_namesakes(shown)
            yield answer | {"comparison": views.comparison_slot(sorted(shown, key=lambda result: result.name))}
            return
        yield answer | {"slots": views.series_slots(readings[0], shown[0]), "is_final": solved[0].is_final}
        if not solved[0].is_final:
            yield from pause(_QUIET)
            final = (yield from self.solver.final(readings[0])).named(shown[0].name)
            yield {"notes": views.series_slots(readings[0], final)["notes"]}

    def figure(self, asked: Request) -> Json:
        return views.figure(self._product(asked.document)[2])

    def details(self, asked: Request) -> Json:
        return {"details": views.details(*self._product(asked.document))}

    def take(self, asked: Request) -> Json:
        chosen = self._product(asked.document)
        if asked.rank is None:
            return {"text": actions.with_point(*chosen, *asked.point)}
        return {"text": actions.with_runner_up(*chosen, asked.rank)}

    def other_satellites(self, asked: Request) -> Json:
        result = self.solver.at_hand(self._reading(asked.document)).named(asked.document.series)
        return _new_file(*actions.with_other_satellites(result))

    def as_series_file(self, asked: Request) -> Json:
        reading = self._reading(asked.document)
        self.solver.at_hand(reading)  # it refuses a table with mistakes
        return _new_file(Path(asked.document.name).stem, actions.as_series_file(reading))

    def freeze(self, asked: Request) -> Json:
        results = self.solver.at_hand(self._reading(asked.document)).results
        prove(text := freeze(results), results)
        return _new_file(f"{Path(asked.document.name).stem.removesuffix('-frozen')}-frozen", text)

    def save(self, asked: Request) -> Json:
        document = asked.document
        return {"digest": workspace.save(document.name, document.text, document.digest)}

    def build(self, asked: Request) -> Response:
        return streamed(self._building(asked, list(map(self._reading, asked.documents))))

    def _building(self, asked: Request, readings: list[Reading]) -> Answers:
        folder, results = workspace.inside(asked.folder), list[Result]()
        for reading in readings:
            results += (yield from self.solver.final(reading)).results
        _refuse_namesakes(results)
        job = partial(jobs.publish, results, folder, "all" if asked.solids else None, asked.language)
        notices = yield from self.crew.run(job)
        count = sum(len(result.products) for result in results)
        faulty = [
            f"{result.name} has a ratio without a design, or a variant with an error."
            for result in results
            if not result.ok
        ]
        yield {
            "built": f"Wrote {len(results)} series with {count} variants to the folder {folder}.",
            "notices": faulty + notices,
        }

    def _document(self, opened: Opened) -> Json:
        if not Source(opened.name, b"").is_a_table:
            return {"name": opened.name, "text": opened.content.decode(), "digest": opened.digest}
        digest = hashlib.sha256(opened.content).hexdigest()
        others = [(own, content) for own, content in self.tables.items() if own != digest]
        self.tables = dict([*others, (digest, opened.content)][-_KEPT_TABLES:])
        return {"name": opened.name, "table": digest, "columns": {}}

    def _reading(self, document: Document) -> Reading:
        if document.table is None:
            name = Path(document.name).name
            name += "" if name.lower().endswith(workspace.TOML) else workspace.TOML  # it may be half typed
            return read(Source(name, document.text.encode()))
        if (content := self.tables.get(document.table)) is None:
            raise CatalogError(f"{document.name}: the studio no longer holds this table; open it again")
        return read(
            Source(document.name, content, tuple(document.columns.items()), document.satellites, document.sheet)
        )

    def _product(self, document: Document) -> tuple[Reading, Result, Product]:
        reading = self._reading(document)
        result = self.solver.at_hand(reading).named(document.series)
        products = {product.name: product for product in result.everything}
        return reading, result, products.get(document.variant or "") or abort(404)


def _new_file(stem: str, text: str) -> Json:
    return {"name": workspace.free_name(stem), "text": text, "digest": None}


def _refuse_namesakes(results: list[Result]) -> None:
    if twice := [name for name, count in Counter(result.name for result in results).items() if count > 1]:
        raise CatalogError(f"Both files have a series named {twice[0]}; give one of them another name.")
