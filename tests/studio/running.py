"""The studio as a user starts it, and a client for its routes."""

import http.client
import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit


class Studio:
    def __init__(self, process, folder):
        self.process, self.folder, self.address = process, folder, process.stdout.readline().strip()
        self.port, self.token = urlsplit(self.address).port, self.address.rpartition("=")[2]

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request(method, path, body, {"Connection": "close", **headers})
        return connection.getresponse()

    def answers(self, route, content=None, **asked):
        """Yield each answer as it comes, with those on progress. Closing it hangs up."""
        with self.request(
            "POST", f"/{self.token}/{route}", json.dumps(asked) if content is None else content
        ) as response:
            yield from map(json.loads, response)

    def ask(self, route, content=None, **asked):
        return next(answer for answer in self.answers(route, content, **asked) if "progress" not in answer)


@contextmanager
def started(folder, *words):
    process = subprocess.Popen(
        [sys.executable, "-m", "catalog", "studio", "--no-browser", *map(str, words)],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        # A job in the background inherits that Ctrl-C is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with process:
        try:
            yield Studio(process, folder)
        finally:
            process.terminate()
