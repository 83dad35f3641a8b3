import json

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from exactld.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command line in an empty folder, and insist on an exit code."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0, stdin=None):
        words = [str(argument) for argument in arguments]
        result = CliRunner().invoke(main, words, input=stdin, catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    return run


@pytest.fixture
def run_json(run):
    return lambda *arguments, **options: json.loads(
        run(*arguments, "--format", "json", **options).stdout
    )


@pytest.fixture
def saved(tmp_path):
    """Write a file, and give its path."""

    def saved(content, name="input.csv"):
        if isinstance(content, dict):
            content = json.dumps(content)
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return saved


def pytest_make_parametrize_id(val, argname):
    """A file's content would make an unreadable test name."""
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 30) else None
