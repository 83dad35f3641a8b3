"""Run Coq on a script, alone or with the compiled proofs."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[3]
SOURCES, BUILD = ROOT / "proofs/coq", ROOT / "build/coq"
CLOSED = "Closed under the global context"


class RejectedError(Exception):
    """Coq's error message."""


def compile_file(path, library=None):
    """What Coq prints. `library` is the folder of ExactLD, if the file needs it."""
    command = ["coqc", "-q", *(["-Q", library, "ExactLD"] if library else []), path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise RejectedError(done.stderr)
    return done.stdout


def coqc(script, library=None):
    with TemporaryDirectory() as folder:
        path = Path(folder, "Claim.v")
        path.write_text(script, "utf-8")
        return compile_file(path, library)


def altered(text, old, new):
    """The text with a planted fault."""
    assert text.count(old) == 1
    return text.replace(old, new)
