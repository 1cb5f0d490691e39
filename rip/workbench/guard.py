"""Keeping other accounts, other pages and other computers out."""

import hmac
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, Response, abort, request
from werkzeug.serving import WSGIRequestHandler

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob: data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
}
_NO_SECRET = "Open the whole address that 'rip workbench' printed. It has a secret in it, which is new at each start."


class UnloggedRequest(WSGIRequestHandler):
    """Writes no line for each request, since every path holds the secret."""

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        pass


def guard(app: Flask, port: int, secret: str | None) -> None:
    """Makes `app` answer only its own page, and only under /`secret`/ if there is one."""
    if secret:
        app.wsgi_app = _under_secret(app.wsgi_app, secret)  # type: ignore[method-assign, assignment]
    names = ("127.0.0.1", "localhost")
    hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    @app.before_request
    def check() -> None:
        """Host stops a stranger's name from being pointed at this computer.

        Origin stops its pages from posting here.
        """
        host, origin = request.headers.get("Host", "").lower(), request.headers.get("Origin")
        if host not in hosts:
            abort(403, "Open the workbench at the address that 'rip workbench' printed.")
        foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and request.path != "/"
        if foreign or (origin != f"http://{host}" and (origin or request.method not in ("GET", "HEAD"))):
            abort(403, "Only the workbench's own page can ask for this.")

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Cache-Control", "no-store")
        return response


def _under_secret(application: WSGIApplication, secret: str) -> WSGIApplication:
    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        given, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if not hmac.compare_digest(given.encode(), secret.encode()):
            return Response(_NO_SECRET, 403, _HEADERS, mimetype="text/plain")(environ, start_response)
        return application(environ | {"SCRIPT_NAME": f"/{secret}", "PATH_INFO": slash + rest}, start_response)

    return answer
