"""exactld inside other people's programs: notebooks, threads, pools and careless scripts."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parent.parent / "docs/notebooks").glob("*.ipynb"))
EXPERIMENT = "exactld.experiment('B', 'out', agents=5, instances=2, grid=[1], jobs=2)"


@pytest.fixture
def script(saved, tmp_path):
    def script(text):
        command = [sys.executable, saved(text, "script.py")]
        options = {"capture_output": True, "text": True, "timeout": 60}
        return subprocess.run(command, cwd=tmp_path, check=False, **options)

    return script


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_the_notebooks_run(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert {"text/html", "image/png"} <= {kind for data in shown for kind in data}


@pytest.mark.parametrize(
    "source", ["exactld.load('example:published-6')", "pandas.DataFrame({'name': ['a', 'b']})"]
)
def test_explore_in_a_daemon_thread_lets_python_exit(script, source):
    ended = script(f"""
import contextlib, io, threading, time, exactld, pandas
if __name__ == "__main__":
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        serve = lambda: exactld.explore({source}, browser=False)
        (thread := threading.Thread(target=serve, daemon=True)).start()
        while thread.is_alive() and not printed.getvalue():
            time.sleep(0.05)
    print(printed.getvalue())
""")
    assert (ended.stdout[:16], ended.stderr, ended.returncode) == ("http://127.0.0.1", "", 0)


def test_an_experiment_inside_a_pool_runs_on_one_job(script):
    ended = script(f"""
import multiprocessing, exactld
def work(_):
    return len({EXPERIMENT}.rows())
if __name__ == "__main__":
    with multiprocessing.Pool(1) as pool:
        print(pool.map(work, [0]))
""")
    assert ended.stdout == "[4]\n", ended.stderr


def test_an_unguarded_script_is_told_about_main(script):
    start = "import multiprocessing, exactld\nmultiprocessing.set_start_method('spawn', True)\n"
    assert '__name__ == "__main__"' in script(start + EXPERIMENT).stderr.splitlines()[-1]
