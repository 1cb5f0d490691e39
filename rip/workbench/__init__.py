"""The workbench: a page for designing by eye, served to one user of this computer."""

import errno
import importlib.util
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from rip.errors import InputError
from rip.workbench.secret import choose_secret, forwarding_page

_LOOPBACK, _USUAL_PORT = "127.0.0.1", 8417


def serve(folder: Path, port: int | None, browse: bool, ready: Callable[[str], object]) -> None:
    """Serves the workbench until it is interrupted. `ready` is given its address, which holds the secret."""
    if not importlib.util.find_spec("flask"):
        raise InputError("The workbench needs Flask. Install artrip with its extra, [workbench].")
    from werkzeug.serving import make_server

    from rip.workbench.app import create_app
    from rip.workbench.folder import Folder
    from rip.workbench.guard import UnloggedRequest

    secret, work = choose_secret(), Folder(folder)
    with ExitStack() as stack:
        listener = stack.enter_context(_listening(port))
        port = listener.getsockname()[1]
        app = create_app(work, port, secret)
        server = make_server(_LOOPBACK, port, app, threaded=True, request_handler=UnloggedRequest, fd=listener.fileno())
        address = f"http://{_LOOPBACK}:{port}/" + (f"{secret}/" if secret else "")
        if browse:
            opened = stack.enter_context(forwarding_page(work.path, address)).as_uri() if secret else address
            threading.Thread(target=webbrowser.open, args=(opened,), daemon=True).start()
        ready(address)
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
