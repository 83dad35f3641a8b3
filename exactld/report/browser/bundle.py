"""The page as one file: its style, its modules and what it starts from.

An import map gives each module a data: address, so the browser needs no other request and we
need no build step. The page's own policy then allows those scripts and nothing else.
"""

import json
import re
from base64 import b64encode
from collections.abc import Mapping
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

_STATIC = files("exactld.report.browser") / "static"
_STYLES = ("controls.css", "page.css", "forest.css", "panels.css", "narrow.css")
_IMPORT = re.compile(r'from "\./([\w-]+\.js)"')


def html(entry: str, title: str, start: Mapping[str, Any], *, connects: bool) -> str:
    """A page that runs the module `entry` on the data `start`."""
    imports = json.dumps({"imports": _modules(entry)})
    script, style = f'import "{entry}";', "".join(map(_text, _STYLES))
    policy = [
        "default-src 'none'",
        f"script-src data: {_digest(imports)} {_digest(script)}",
        f"style-src {_digest(style)}",
        "img-src data:",
        "base-uri 'none'",
        "form-action 'none'",
        *(["connect-src 'self'"] if connects else []),
    ]
    return Template(_text("page.html")).substitute(
        title=escape(title),
        policy="; ".join(policy),
        style=style,
        imports=imports,
        script=script,
        # Without "<", no name can end the element that holds it.
        start=json.dumps(start, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _modules(entry: str) -> dict[str, str]:
    """The address of this module, and of all that it imports."""
    addresses: dict[str, str] = {}
    wanted = [entry]
    while wanted:
        if (name := wanted.pop()) not in addresses:
            wanted += _IMPORT.findall(source := _text(name))
            source = _IMPORT.sub(r'from "\1"', source) + f"//# sourceURL={name}\n"
            addresses[name] = "data:text/javascript;base64," + b64encode(source.encode()).decode()
    return addresses


def _text(name: str) -> str:
    return (_STATIC / name).read_text("utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
