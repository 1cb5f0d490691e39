"""The routes. They are for the workbench's own page, and may change with it."""

import functools
import io
import mimetypes
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flask import Flask, Response, jsonify, request, send_file, send_from_directory
from PIL import Image
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

import rip
from rip import limits, units
from rip.errors import InputError, RipError, noting_warnings, unexpected
from rip.files.cache import MemoryCache, memoized
from rip.files.reading import built_in, watching_inputs
from rip.options import GuillocheOptions
from rip.proofing import panels
from rip.raster.compose import Box
from rip.workbench import facts, keys, pictures
from rip.workbench.folder import Folder
from rip.workbench.fonts import installed_fonts
from rip.workbench.guard import guard
from rip.workbench.guilloche_view import GuillochePrint
from rip.workbench.making import make_download
from rip.workbench.order import FieldError, Order, read_order
from rip.workbench.viewer import Print

_MOST_VIEW_PX = 8192
_MOST_JSON_BYTES = 2**24
_PRINT_BYTES = 2**26  # a guess, which bounds how many are kept


def create_app(folder: Folder, port: int, secret: str | None = None) -> Flask:
    """With a `secret`, every route lies under /`secret`/."""
    # Windows's registry may call these plain text, and a browser then refuses them.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app, memory = Flask(__name__), MemoryCache(2**30)
    app.config["MAX_CONTENT_LENGTH"] = _MOST_JSON_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]  # the page knows its saved work by its text
    guard(app, port, secret)

    def route(method: str, path: str) -> Callable[[Callable[..., Any]], Any]:
        """Its warnings go with a JSON answer, and it can read only the folder's files."""

        def add(answer: Callable[..., Any]) -> Any:
            @functools.wraps(answer)
            def within(**parts: str) -> Any:
                with memory.in_use(), watching_inputs(folder.check_input), noting_warnings(quietly=True) as heard:
                    made = answer(**parts)
                return made | {"warnings": list(dict.fromkeys(heard))} if isinstance(made, dict) else made

            return app.route(path, methods=[method])(within)

        return add

    def asked_order() -> Order:
        return read_order(request.get_json(), folder)

    def print_for(order: Order) -> Print:
        options = order.view_options()
        key = "print", order.command, order.image, order.page, repr(options.settings)

        def make() -> Print:
            return (
                GuillochePrint(options)
                if isinstance(options, GuillocheOptions)
                else Print(order.picture, options, order.page)
            )

        return memoized(key, make, lambda _: _PRINT_BYTES)

    @route("GET", "/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @route("GET", "/setup")
    def setup() -> dict[str, Any]:
        return facts.describe_setup(folder)

    @route("GET", "/fonts")
    def fonts() -> dict[str, Any]:
        return {"families": installed_fonts()}

    @route("PUT", "/work")
    def save() -> dict[str, Any]:
        if not isinstance(work := request.get_json(), dict):
            raise InputError("That is not the page's work.")
        folder.save(work)
        return {}

    @route("POST", "/files")
    def upload() -> dict[str, Any]:
        request.max_content_length = limits.UPLOAD_BYTES
        checks: dict[str, Callable[[Path], object]] = {
            "picture": lambda path: rip.halftone(path, width="1in", height="1in", dpi=72, lpi=9),
            "screen": pictures.thumbnail,
        }
        return folder.add(
            request.args.get("name", ""), request.stream, checks.get(request.args.get("check", ""))
        )._asdict()

    @route("GET", "/thumbnails/<name>.png")
    def thumbnail(name: str) -> Response:
        if own := folder.file(name):
            return _png(pictures.thumbnail(own))
        response = _png(pictures.thumbnail(units.choice(name, "The screen", built_in("screen"))))
        response.headers["Cache-Control"] = "private, max-age=3600"
        return response

    @route("POST", "/describe")
    def describe() -> dict[str, Any]:
        return facts.describe_print(order := asked_order(), print_for(order))

    @route("POST", "/view")
    def view() -> Response:
        made = print_for(asked_order())
        left, top = _pixel_of(made)
        width, height = _number("width", 1, made.size_px[0] - left), _number("height", 1, made.size_px[1] - top)
        size = _number("across", 1, min(width, _MOST_VIEW_PX)), _number("down", 1, min(height, _MOST_VIEW_PX))
        plate = _number("plate", 0, len(made.inks) - 1) if "plate" in request.args else None
        with noting_warnings(quietly=True) as heard:
            seen = made.view(Box(left, top, width, height), size, plate)
        response = _png(seen.image)
        response.headers["X-Facts"] = app.json.dumps({"shows": seen.shows, "warnings": list(dict.fromkeys(heard))})
        return response

    @route("POST", "/tones")
    def tones() -> dict[str, Any]:
        made = print_for(asked_order())
        return {"tones": [{"asked": asked, "onPlate": share} for asked, share in made.tones_at(*_pixel_of(made))]}

    @route("POST", "/original")
    def original() -> Response:
        order = asked_order()
        return _png(pictures.original(order.picture, order.page or 1, order.view_options().box))

    @route("POST", "/wedge")
    def wedge() -> Response:
        if (screen := print_for(asked_order()).screen) is None:
            raise InputError("Only a screen has a wedge.")
        return _png(panels.swatch(screen, (1200, 120)))

    @route("POST", "/keys")
    def editable_keys() -> dict[str, Any]:
        return {"design": keys.keys_of(asked_order())}

    @route("POST", "/design")
    def design() -> Response:
        name, content = keys.design_of(asked_order(), folder)
        response = send_file(io.BytesIO(content), "application/octet-stream", as_attachment=True, download_name=name)
        response.headers["X-Facts"] = app.json.dumps({"name": name})
        return response

    @route("POST", "/make")
    def make() -> dict[str, Any]:
        made = make_download(asked_order(), folder)
        return {"token": made.parent.name, "name": made.name}

    @route("GET", "/made/<token>/<name>")
    def download(token: str, name: str) -> Response:
        return send_from_directory(
            folder.made, f"{token}/{name}", as_attachment=True, mimetype="application/octet-stream"
        )

    app.register_error_handler(Exception, _failure)
    return app


def _number(name: str, least: int, most: int) -> int:
    """A whole number from the request's query."""
    return units.whole(request.args.get(name, type=int), name, least, most)


def _pixel_of(made: Print) -> tuple[int, int]:
    return _number("left", 0, made.size_px[0] - 1), _number("top", 0, made.size_px[1] - 1)


def _png(image: Image.Image) -> Response:
    image.save(data := io.BytesIO(), "PNG", compress_level=1)
    return Response(data.getvalue(), mimetype="image/png")


def _failure(error: Exception) -> tuple[Response, int]:
    if isinstance(error, RequestEntityTooLarge):
        most = (request.max_content_length or 0) // 2**20
        return jsonify(error=f"That is over the workbench's limit of {most} MB. Use the command line for it."), 413
    if isinstance(error, HTTPException):
        return jsonify(error=error.description), error.code or 500
    if isinstance(error, FieldError):
        return jsonify(error=str(error), field=error.field), 400
    if isinstance(error, RipError):
        return jsonify(error=str(error)), 400 if isinstance(error, InputError) else 500
    return jsonify(error=str(unexpected(error))), 500
