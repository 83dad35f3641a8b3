import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest

DRAW = "from exactld.report.figures import *\nwith figure(1, 1) as drawn: image(drawn, 'png')"


@pytest.mark.parametrize(
    "words", [["-m", "exactld", "power", "example:star", "--plot", "p.png"], ["-c", DRAW]]
)
def test_a_backend_that_is_not_installed_is_no_obstacle(tmp_path, words):
    environment = os.environ | {"MPLBACKEND": "inline"}
    subprocess.run([sys.executable, *words], cwd=tmp_path, env=environment, check=True)


def test_letters_come_from_another_font_or_get_a_notice(run, saved, monkeypatch):
    shipped = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "STIXGeneral.ttf"
    table, fonts = saved("name,weight,delegate\n王伟,2,\nの,1,王伟\nbo,1,\n"), []
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", lambda: fonts)
    assert "letters 'の', '伟', '王'," in run("power", table, "--plot", "p.svg").stderr
    assert "STIX" not in Path("p.svg").read_text("utf-8")
    fonts.append(str(shipped))
    assert "letters '伟', '王'," in run("power", table, "--plot", "p.svg").stderr
    assert "STIX" in Path("p.svg").read_text("utf-8")
