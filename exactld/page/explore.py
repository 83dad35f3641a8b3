"""Serving the page on this machine, until it is stopped."""

import logging
import socket
import sys
import webbrowser
from contextlib import ExitStack, closing
from multiprocessing.util import Finalize
from pathlib import Path
from secrets import token_urlsafe
from threading import Thread
from typing import Any

from waitress.server import create_server

from exactld.formats.sources import Source
from exactld.model.election import Election
from exactld.model.errors import InputError, cause, require_count
from exactld.page.folder import own_folder
from exactld.page.server import MAX_UPLOAD, application
from exactld.page.sources import Sources
from exactld.page.workers import Workers

_LOOPBACK = "127.0.0.1"


def explore(
    source: Election | Source | None = None, *, port: int = 0, browser: bool = True, **reading: Any
) -> None:
    """Serve the interactive page on loopback, print its address, and return at Ctrl-C.

    Args:
        source: An election or a game, or anything that `load` takes.
        port: 0 takes a free one.
        browser: Whether to open the address in a browser.
        **reading: The options of `load`.

    Raises:
        InputError: The source cannot be read, or the port is taken.
    """
    require_count("the port", port, 0, 65_535)
    with ExitStack() as stack:
        folder = stack.enter_context(own_folder())
        sources = Sources(Path(folder))
        first = sources.adopt("example:published-6" if source is None else source, reading)
        listener = stack.enter_context(_listen(port))
        port, secret = listener.getsockname()[1], token_urlsafe(24)
        workers = stack.enter_context(closing(Workers(folder)))
        # Python waits for its child processes as it exits, but not for a daemon thread.
        stack.callback(Finalize(None, workers.close, exitpriority=0))
        logging.getLogger("waitress").setLevel(logging.ERROR)
        server = create_server(
            application(port, secret, sources, workers, first),
            sockets=[listener],
            threads=8,
            max_request_body_size=MAX_UPLOAD + 1,
            channel_request_lookahead=1,  # so that it notices a page that has stopped listening
        )
        stack.callback(server.close)
        _end_workers_first(server.task_dispatcher, workers)
        address = f"http://{_LOOPBACK}:{port}/?token={secret}"
        print(address, flush=True)
        if sys.stderr.isatty():
            print("Open this address if no browser does. Ctrl-C ends the page.", file=sys.stderr)
        if browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()


def _end_workers_first(dispatcher: Any, workers: Workers) -> None:
    """At Ctrl-C, waitress would wait five seconds for a request whose task is still running."""
    shutdown = dispatcher.shutdown

    def at_once() -> None:
        workers.close()
        shutdown()

    dispatcher.shutdown = at_once


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"port {port} cannot be used ({cause(error).partition(' (')[0]}); "
            "--port 0 takes a free one."
        ) from None
