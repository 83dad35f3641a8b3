"""Running Coq, and keeping the checker's library compiled."""

import os
import subprocess
from hashlib import sha256
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory
from typing import NamedTuple

from exactld.certificates.coq_text import shipped
from exactld.model.errors import InputError, quoted
from exactld.model.progress import advance, announce

CLOSED = "Closed under the global context"
_LIBRARY = (  # each after those that it needs
    *("Plain", "Decision", "Definitions", "Reading", "Accrual", "Chance", "Facts", "Reduction"),
    *("Rules", "Recurrence", "Agreement", "Shapes", "Twins", "Search", "Seating", "Checker"),
)
_INSTALL = (
    "It needs Coq 8.16 and MathComp 1.15. On Debian 12: apt-get install coq "
    "libcoq-mathcomp-algebra libcoq-mathcomp-zify libcoq-mathcomp-algebra-tactics"
)
_PACKAGES = "From mathcomp Require all_algebra ring zify."


class Run(NamedTuple):
    """What Coq printed, and its error if it stopped at one."""

    output: str
    error: str | None


def run(script: str, library: Path | None = None) -> Run:
    with TemporaryDirectory() as folder:
        return _compile(Path(folder, "Claim.v"), script, library)


def _compile(path: Path, script: str, library: Path | None) -> Run:
    path.write_text(script, "utf-8")
    done = _coqc(
        "-w",
        "-all",
        *(["-Q", str(library), "ExactLD"] if library else []),
        path.name,
        within=path.parent,
    )
    error = (
        (done.stderr.strip() or f"it ended with code {done.returncode}")
        if done.returncode
        else None
    )
    return Run(done.stdout, error)


def _coqc(*arguments: str, within: Path | None = None) -> subprocess.CompletedProcess[str]:
    if not (program := which("coqc")):
        raise InputError(f"--coq found no coqc on the path. {_INSTALL}.")
    command = [str(Path(program).absolute()), "-q", *arguments]
    return subprocess.run(
        command, cwd=within, capture_output=True, encoding="utf-8", errors="replace", check=False
    )


def library() -> Path:
    """The folder of the compiled checker. One for other sources, or another Coq, is never used."""
    sources = {module: shipped(module) for module in _LIBRARY}
    stamp = sha256(repr((sources, _coqc("--version").stdout, _coqc("-where").stdout)).encode())
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "exactld"
    folder = cache / f"coq-{stamp.hexdigest()[:16]}"
    if folder.is_dir():
        return folder
    if run(_PACKAGES).error:
        raise InputError(f"--coq found Coq, but not its libraries. {_INSTALL}.")
    announce(f"Compiling the checker into {folder}. That takes about a minute, once.")
    cache.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=cache) as scratch:
        (draft := Path(scratch, "library")).mkdir()
        for done, (module, text) in enumerate(sources.items()):
            advance("Compiling the checker", done, len(sources))
            if error := _compile(draft / f"{module}.v", text, draft).error:
                raise InputError(
                    f"this Coq cannot compile {module}.v ({quoted(error, 200)}). {_INSTALL}."
                )
        try:
            draft.rename(folder)
        except OSError:
            if not folder.is_dir():  # else another run was quicker
                raise
    return folder
