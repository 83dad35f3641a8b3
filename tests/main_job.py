"""Run an installed `exactld` on tables of tokens: `python -m tests.main_job PROGRAM`."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.instances import whales_and_dust, write_stake_table
from exactld import load, power

WEI = "name,weight\na,5012345678901234567890\nb,3000000000000000000001\nc,2500000000000000000001\n"


def main(program, folder):
    def output(*words):
        return subprocess.check_output([program, "power", *words], cwd=folder, encoding="utf-8")

    (folder / "wei.csv").write_text(WEI)
    table = output("wei.csv")
    assert "~5.0123e21" in table
    assert table.count(" 1/2 ") == 3

    whales = whales_and_dust(300, 12, 0.999, seed=1, delegating=0.5)
    rows = zip(whales.names, whales.weights, whales.choices, strict=True)
    lines = (f"{name},{weight},{choice}\n" for name, weight, choice in rows)
    (folder / "whales.csv").write_text("name,weight,delegate\n" + "".join(lines))
    write_stake_table(folder / "stakes.csv", 3000, 0.3)
    for name in "whales.csv", "stakes.csv":
        assert "Gini coefficient of power" in output(name, "--plot", "power.png")
        [leader] = power(load(folder / name)).strongest(1)
        agents = json.loads(output(name, "--format", "json"))["agents"]
        [found] = (agent for agent in agents if agent["name"] == leader.name)
        assert float(found["lower"]) <= leader.upper < 1.001 * float(found["lower"])


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
