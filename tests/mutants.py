"""Would the tests notice a broken checker? `make mutants` runs this, and mutmut does the breaking.

A mutant that survives must be listed in `certificates/harmless.toml`, under its reason. One that
changes only the words of a rejection is not tried.
"""

import ast
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

MUTATED = Path("build/mutants")
HARMLESS = Path(__file__).parent / "certificates/harmless.toml"
MESSAGE_AT = {"require": 1, "RejectedError": 0, "LimitError": 0, "InputError": 0}
ONLY_FOR_SHOWING = "x_utility__"  # mutmut's name for a function that the checker never calls
NOTICED = {"killed", "timeout", "segfault"}


def mutmut(*arguments, **options):
    return subprocess.run([sys.executable, "-m", "mutmut", *arguments], check=True, **options)


def without_messages(function):
    for call in ast.walk(function):
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name):
            position = MESSAGE_AT.get(call.func.id, len(call.args))
            if position < len(call.args):
                call.args[position] = ast.Constant(...)
    function.name = "f"
    return [line.strip() for line in ast.unparse(function).splitlines()]


def changes():
    """Each mutant's name, and its module with the lines that it changes."""
    found = {}
    for path in (MUTATED / "exactld").rglob("*.py"):
        module = ".".join(path.relative_to(MUTATED).with_suffix("").parts)
        if "__mutmut_" not in (source := path.read_text(encoding="utf-8")):
            continue
        functions = [f for f in ast.walk(ast.parse(source)) if isinstance(f, ast.FunctionDef)]
        lines = {f.name: without_messages(f) for f in functions if "__mutmut_" in f.name}
        for name, mutant in lines.items():
            original = lines[f"{name.rpartition('_')[0]}_orig"]
            if name.startswith(ONLY_FOR_SHOWING):
                continue
            if changed := Counter(mutant) - Counter(original):
                found[f"{module}.{name}"] = f"{path.stem}: {' '.join(changed)}"
    return found


def main():
    mutmut("run", "*x_is_dead__mutmut_1")  # any run writes all the mutants
    mutants = changes()
    mutmut("run", *sys.argv[1:], *mutants)
    report = mutmut("results", "--all", "true", capture_output=True, encoding="utf-8").stdout
    fates = dict(line.strip().split(": ") for line in report.splitlines() if "__mutmut_" in line)
    survivors = [change for name, change in mutants.items() if fates[name] not in NOTICED]
    groups = tomllib.loads(HARMLESS.read_text(encoding="utf-8"))["harmless"]
    listed = {change for group in groups for change in group["mutants"]}
    print(f"Of {len(mutants):,} mutants, {len(survivors):,} survive.")
    faults = [f"Survives: {change}" for change in survivors if change not in listed]
    faults += [f"Listed, but is no survivor: {change}" for change in listed.difference(survivors)]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
