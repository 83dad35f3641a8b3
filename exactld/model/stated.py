"""What the source of an election said, beyond what its indices depend on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Stated:
    """Values as they were written. Each is checked only by a job that uses it.

    `quota` and `min_members` tell a share or a default, which follows the total when agents or
    weights change, from a fixed number. `accuracies` and `neighbors`, by name, are kept for a
    source that is no game: it is too large, or has only one of the two.
    """

    quota: Any = None
    min_members: Any = None
    accuracies: Mapping[str, Any] = field(default_factory=dict)
    neighbors: Mapping[str, Any] = field(default_factory=dict)
    cast: Mapping[str, Any] | None = None  # recorded ballots by name, if the source has any column
