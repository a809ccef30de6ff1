"""Lets in the studio's own page alone. Other sites in the same browser can send requests to this machine too."""

import secrets

from flask import Flask, Response, request

HOST = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; "
        "base-uri 'self'; form-action 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def guard(app: Flask, token: str) -> None:
    """The page has the token in its query, and all else lies under a path that starts with it."""

    @app.before_request
    def refuse_strangers() -> Response | None:
        host, origin = request.headers.get("Host"), request.headers.get("Origin")
        ours = [f"{name}:{request.environ['SERVER_PORT']}".removesuffix(":80") for name in (HOST, "localhost")]
        shown = request.args.get("token", "") if request.path == "/" else request.path.split("/")[1]
        if (
            host in ours
            and origin in (None, f"http://{host}")
            and secrets.compare_digest(shown.encode(), token.encode())
        ):
            return None
        return Response("Open the whole address that gearcat studio has printed.\n", 403, mimetype="text/plain")

    @app.after_request
    def with_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
