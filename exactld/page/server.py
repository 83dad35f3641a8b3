"""The web application: one page, uploads, and tasks. It answers only the page that it served."""

import json
from collections.abc import Mapping
from hmac import compare_digest
from typing import Any

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from exactld.formats.files import MAX_BYTES, example_names, read_bytes
from exactld.model.errors import InputError, MachineError
from exactld.page.draft import Draft
from exactld.page.sources import NEW, Sources
from exactld.page.tasks import TASKS
from exactld.page.workers import Workers, line
from exactld.report.browser import bundle

MAX_UPLOAD = MAX_BYTES
_MAX_REQUEST = 5_000_000
_LINES = "application/x-ndjson"
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def application(
    port: int, secret: str, sources: Sources, workers: Workers, first: Mapping[str, Any]
) -> Flask:
    """`first` is the source that the page opens with."""
    app = Flask(__name__, static_folder=None)
    start = {"first": first, "examples": _examples(), "maxUpload": MAX_UPLOAD, "blank": NEW}
    whole_page = bundle.html("live.js", "exactld", start, connects=True)

    @app.before_request
    def admit() -> None:
        # Another site can point its own name at 127.0.0.1, or send a form here.
        suffix = "" if port == 80 else f":{port}"
        if (host := request.headers.get("Host")) not in (
            f"127.0.0.1{suffix}",
            f"localhost{suffix}",
        ):
            abort(403, "this page answers only at the address that exactld printed.")
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, "this page answers no other site.")
        if not compare_digest(request.args.get("token", "").encode(), secret.encode()):
            abort(403, "open the whole address that exactld printed, with its token.")

    @app.get("/")
    def page() -> str:
        return whole_page

    @app.post("/upload")
    def upload() -> Response:
        request.max_content_length = MAX_UPLOAD
        key = sources.add(request.args.get("name", "upload")[:200], request.get_data())
        return Response(line(result=key), mimetype=_LINES)

    @app.post("/task/<task>")
    def run(task: str) -> Response:
        if task not in TASKS:
            abort(404)
        request.max_content_length = _MAX_REQUEST
        arguments = request.get_json()
        if not isinstance(arguments, dict) or not isinstance(arguments.get("edits"), dict):
            abort(400, "a task needs a source, its reading options and its edits.")
        source = sources.resolve(arguments.pop("source", None), arguments.pop("reading", None))
        draft = Draft(source, arguments.pop("edits"))
        return Response(workers.run(task, draft, arguments), mimetype=_LINES)

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> Response:
        return Response(line(error=error.description), error.code, mimetype="text/plain")

    @app.errorhandler(InputError)
    @app.errorhandler(MachineError)
    def explain(error: Exception) -> Response:
        status = 500 if isinstance(error, MachineError) else 400
        return Response(line(error=str(error)), status, mimetype="text/plain")

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    return app


def _examples() -> list[dict[str, str]]:
    return [
        {"name": name, "description": json.loads(read_bytes(f"example:{name}"))["description"]}
        for name in example_names()
    ]
