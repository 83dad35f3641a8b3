"""One thing for each group of a table's rows, such as an election for each proposal."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from exactld.model.errors import InputError, counted, listed, quoted
from exactld.model.notice import Caution, Notice


class _Noticed(Protocol):
    @property
    def notices(self) -> tuple[Notice, ...]: ...


_Given = TypeVar("_Given")
_Member = TypeVar("_Member", bound=_Noticed, covariant=True)


@dataclass(frozen=True, repr=False, eq=False)
class Groups(Mapping[str, _Member], Generic[_Member]):
    """A mapping from the values under the header `by`, in order of first appearance.

    A group that failed is not in it. `failures` has its error, and `order` names all groups.
    """

    by: str
    order: Sequence[str]
    _members: Mapping[str, _Member]
    failures: Mapping[str, Exception]

    @staticmethod
    def of(
        by: str, given: Mapping[str, _Given], make: Callable[[_Given], _Member]
    ) -> "Groups[_Member]":
        """Make each group's member."""
        made: dict[str, _Member | Exception] = {}
        for group, each in given.items():
            try:
                made[group] = make(each)
            except InputError as error:
                made[group] = error
        return Groups.gathered(by, made)

    @staticmethod
    def gathered(by: str, made: Mapping[str, _Member | Exception]) -> "Groups[_Member]":
        """From each group's member or error. Only if all failed is that an error."""
        failures = {group: each for group, each in made.items() if isinstance(each, Exception)}
        members = {group: each for group, each in made.items() if not isinstance(each, Exception)}
        if not members:
            group, first = next(iter(failures.items()))
            raise type(first)(f"{by} {quoted(group)}: {first}")
        return Groups(by, list(made), members, failures)

    def __getitem__(self, group: object) -> _Member:
        return self._members[str(group)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Each failure, and then each kind of notice once, with the groups that have it."""
        notices: list[Notice] = [
            Caution("failed-group", f"{self.by} {quoted(group)} has no answer: {error}")
            for group, error in self.failures.items()
        ]
        kinds: dict[tuple[str, int], dict[str, Notice]] = {}
        for group, member in self.items():
            seen = Counter[str]()
            for notice in member.notices:
                seen[notice.code] += 1
                kinds.setdefault((notice.code, seen[notice.code]), {})[group] = notice
        return (*notices, *map(self._once, kinds.values()))

    def _once(self, by_group: Mapping[str, Notice]) -> Notice:
        (group, first), *others = by_group.items()
        if any(notice != first for _, notice in others):
            likewise = listed([name for name, _ in others])
            return first.between(f"In {quoted(group)}: ", f" Likewise in {likewise}.")
        return first if len(by_group) == len(self) else first.between(f"In {listed(by_group)}: ")

    def __repr__(self) -> str:
        return f"<Groups: {counted(len(self), 'group')} by {quoted(self.by)}: {listed(self)}>"
