"""Starts the studio on this machine alone, and ends it."""

import logging
import os
import secrets
import threading
import time
import webbrowser
from contextlib import closing, suppress
from pathlib import Path

from waitress import create_server

from catalog.definition.decoding import MOST_BYTES
from catalog.errors import CatalogError
from catalog.parallel.crew import Crew
from catalog.studio.app import create_app
from catalog.studio.guard import HOST
from catalog.studio.jobs import warm_up
from catalog.studio.workspace import examples, open_example, open_file

_THREADS = 8  # a search holds one for as long as it runs
_MOST_SENT = 4 * MOST_BYTES  # two files in JSON; below this, a large file gets our own message


def serve(file: Path | None, port: int, browse: bool) -> None:
    """Serve until Ctrl-C. The working folder becomes the current one, so that messages name files briefly."""
    file = file.resolve() if file and os.path.islink(file) else file  # noqa: PTH114 (it never raises)
    first = open_file(file) if file else open_example(next(iter(examples())))
    os.chdir(file.parent if file else ".")
    token = secrets.token_urlsafe(24)
    logging.getLogger("waitress").setLevel(logging.ERROR)
    with closing(Crew(warm_up)) as crew, suppress(KeyboardInterrupt):
        try:
            server = create_server(
                create_app(crew, token, first),
                host=HOST,
                port=port,
                threads=_THREADS,
                channel_request_lookahead=1,  # so that it notices when the page gives a request up
                max_request_body_size=_MOST_SENT,
                inbuf_overflow=_MOST_SENT,  # else a large upload would go to a temporary file
            )
        except OSError as error:
            raise CatalogError(f"--port {port}: {error.strerror}; choose another, or leave it out") from None
        # In the main thread, it would take Ctrl-C for itself, and wait for every search.
        threading.Thread(target=server.run, daemon=True).start()
        address = f"http://{HOST}:{server.effective_port}/?token={token}"
        print(f"{address}\nThe studio works in {Path.cwd()}. End it with Ctrl-C.", flush=True)
        if browse:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while True:
            time.sleep(60)
