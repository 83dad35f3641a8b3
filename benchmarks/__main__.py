"""Print the tables of docs/benchmarks.md: `python -m benchmarks [GROUP or CASE ...]`."""

import sys
from importlib import import_module

GROUPS = (
    "reading",
    "exact",
    "epic",
    "engines",
    "release",
    "bounds",
    "ballots",
    "questions",
    "equilibria",
    "summary",
    "coq",
    "experiments",
    "page",
)


def main(wanted: list[str]) -> None:
    groups = {name: import_module(f"benchmarks.{name}").CASES for name in GROUPS}
    known = [*groups, *(case.__name__ for cases in groups.values() for case in cases)]
    if not set(wanted) <= set(known):
        sys.exit(f"Choose from: {', '.join(known)}.")
    for name, cases in groups.items():
        if cases := [c for c in cases if not wanted or {name, c.__name__} & set(wanted)]:
            print(f"\n## {name.title()}\n")
            print("| case; baseline | exactld | baseline | ratio | notes |")
            print("| --- | --: | --: | --: | --- |")
            for case in cases:
                for row in case():
                    print(row, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
