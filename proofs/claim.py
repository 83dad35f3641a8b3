"""A claim, the check that backs its verdict, and the twin that shows the check can fail."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import NamedTuple

DECIDED, REFUTED, BOUNDED = "decided by a solver", "refuted", "checked up to a bound"


class Claim(NamedTuple):
    """`check(n, twin)` is true if the verdict is borne out for up to n agents.

    With `twin` it tests a falsified variant, and must be false. `sizes` has the n of the tests
    and of the twin, and the n of the full run. `exhibit` gives lines for a reader.
    """

    title: str
    verdict: str
    scope: str
    method: str
    check: Callable[[int, bool], bool]
    sizes: tuple[int, int]
    exhibit: Callable[[], Iterable[str]]

    def failure(self, quick: bool = False) -> str | None:
        small, full = self.sizes
        if not self.check(small if quick else full, False):
            return "FAILED"
        return "FAILED: its falsified twin passes" if self.check(small, True) else None


def claim(
    title: str,
    verdict: str,
    scope: str,
    method: str,
    sizes: tuple[int, int] = (0, 0),
    exhibit: Callable[[], Iterable[str]] = list,
) -> Callable[[Callable[[int, bool], bool]], Claim]:
    return lambda check: Claim(
        title, verdict, scope.format(n=sizes[1]), method, check, sizes, exhibit
    )


def claims(module: str) -> dict[str, Claim]:
    members = vars(import_module(f"proofs.{module}"))
    return {name: value for name, value in members.items() if isinstance(value, Claim)}
