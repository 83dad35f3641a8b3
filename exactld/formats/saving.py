"""Writing an election or a game to a file."""

from pathlib import Path

from exactld.formats import json_text
from exactld.formats.document import to_document
from exactld.formats.files import PathLike, write_atomically
from exactld.model.election import Election, require_election


def save(election: Election, path: PathLike) -> None:
    """Write an election or a game as JSON that `load` reads back equal.

    Args:
        election: An Election or a Game.
        path: The file. One that is there is replaced in a single step.

    Raises:
        InputError: The path cannot be written.
        MachineError: The disk is full.
    """
    require_election(election)
    write_atomically({Path(path): "".join(json_text.lines(to_document(election)))})
