"""The workbench: a page for designing by eye, served to this computer alone."""

import errno
import importlib.util
import socket
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

from rip.errors import InputError

_LOOPBACK, _USUAL_PORT = "127.0.0.1", 8417


def serve(folder: Path, port: int | None, browse: bool, ready: Callable[[str], object]) -> None:
    """Until it is interrupted."""
    if not importlib.util.find_spec("flask"):
        raise InputError("The workbench needs Flask. Install artrip with its extra, [workbench].")
    from werkzeug.serving import make_server

    from rip.workbench.app import create_app
    from rip.workbench.folder import Folder

    work = Folder(folder)
    with _listening(port) as listener:
        port = listener.getsockname()[1]
        server = make_server(_LOOPBACK, port, create_app(work, port), threaded=True, fd=listener.fileno())
        ready(address := f"http://{_LOOPBACK}:{port}/")
        if browse:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.serve_forever()


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _listening(0)
        raise InputError(
            f"Port {port or _USUAL_PORT} cannot be used ({error.strerror}). Give another --port."
        ) from None
