"""Long answers, as lines of JSON: progress, and then what was found. If the page hangs up, the work is given up."""

import json
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from typing import Any

from flask import Response, current_app, request

from catalog.errors import CatalogError
from catalog.parallel.processes import Step

Answers = Generator[Step | dict[str, Any], None, None]
OUR_FAULT = "The studio has failed at this, through no fault of yours. The terminal has the details."
_BETWEEN_STEPS = 0.2  # seconds; a short search shows no progress at all


def streamed(answers: Answers) -> Response:
    hung_up = request.environ.get("waitress.client_disconnected", lambda: False)
    return Response(_lines(answers, hung_up, current_app.logger.exception), mimetype="application/x-ndjson")


def pause(seconds: float) -> Generator[Step, None, None]:
    """Wait, but so that the page may hang up."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        time.sleep(0.05)
        yield Step("", 0.0)


def _lines(answers: Answers, hung_up: Callable[[], bool], log: Callable[[str], None]) -> Iterator[str]:
    next_step = time.monotonic() + _BETWEEN_STEPS
    try:
        with closing(answers):
            for answer in answers:
                if hung_up():
                    return
                if not isinstance(answer, Step):
                    yield _line(answer)
                elif time.monotonic() > next_step:
                    next_step = time.monotonic() + _BETWEEN_STEPS
                    yield _line({"progress": answer._asdict()})
    except CatalogError as error:
        yield _line({"problems": error.problems})
    except Exception:
        log("A request has failed.")
        yield _line({"problems": [OUR_FAULT]})


def _line(answer: dict[str, Any]) -> str:
    return json.dumps(answer, allow_nan=False) + "\n"
