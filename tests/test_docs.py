"""The manual's examples run, and print what it shows. `$ cat FILE` there writes that file."""

import doctest
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import exactld
from exactld.cli import main

ROOT = Path(__file__).parent.parent
PAGES = {"README.md": ROOT / "README.md"} | {
    path.relative_to(ROOT / "docs").as_posix(): path for path in sorted(ROOT.glob("docs/**/*.md"))
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page].read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_commands(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]
    for line, shown in (step.split("\n", 1) for step in steps):
        program, *words = shlex.split(line)
        if program == "cat":
            Path(words[0]).write_text(shown)
        else:
            printed = CliRunner().invoke(main, words, catch_exceptions=False).output
            start, cut, _ = shown.partition("\n...\n")
            assert printed.split()[: len(start.split()) if cut else None] == start.split()


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")])
def test_python(page):
    test = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page, "", 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > failed == 0


def test_the_json_example(saved):
    assert exactld.load(saved(blocks("formats.md", "json")[0]), kind="game").total_weight == 3


def test_the_api_page_names_the_whole_surface():
    words = set(re.findall(r"\w+", PAGES["api.md"].read_text("utf-8")))
    assert {*exactld.__all__, *exactld.notions.__all__} <= words


@pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        content = (page.parent / (target or page.name)).read_bytes().decode(errors="replace")
        headings = re.findall(r"^#+ (.*)", content.lower(), re.MULTILINE)
        anchors = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
        assert not anchor or anchor in anchors
