"""Fixtures for testing through the real command."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

# What would change the output or hide a missing flush, and what would double start-up time.
UNSET = ("NO_COLOR", "FORCE_COLOR", "COLUMNS", "PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE")


class Finished(subprocess.CompletedProcess):
    @property
    def records(self):
        """The objects that --json printed."""
        return [json.loads(line) for line in self.stdout.splitlines()]

    @property
    def statuses(self):
        return {record["goal"]: record["status"] for record in self.records}


class Command:
    """Runs `relrefute` in a directory of its own, and fails if it shows a traceback."""

    def __init__(self, directory):
        self.directory = directory

    def __call__(self, *arguments, input="", env=None, cwd=None, timeout=300, **options):
        with self.start(*arguments, env=env, cwd=cwd, stdin=subprocess.PIPE, **options) as process:
            data = input if isinstance(input, bytes) else input.encode()
            return self.finish(process, data, timeout)

    def start(self, *arguments, env=None, cwd=None, **options):
        """The running process, for `finish`."""
        inherited = {name: value for name, value in os.environ.items() if name not in UNSET}
        return subprocess.Popen(
            [sys.executable, "-m", "relrefute", *map(str, arguments)],
            env={**inherited, "PYTHONIOENCODING": "utf-8", **(env or {})},
            cwd=cwd or self.directory,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0, **options},
        )

    def finish(self, process, data=None, timeout=300):
        try:
            stdout, stderr = ((out or b"").decode() for out in process.communicate(data, timeout))
        finally:
            process.kill()
        assert "Traceback" not in stdout + stderr, stderr
        return Finished(process.args, process.returncode, stdout, stderr)

    def write(self, name, text):
        """Make a file in the command's directory."""
        path = self.directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path


@pytest.fixture
def relrefute(tmp_path):
    """`relrefute("prove", "--json", "-e", "r <= r")` has .returncode, .stdout and .records."""
    return Command(tmp_path)


@pytest.fixture(scope="session")
def require():
    """`require("coqc")` is the program's path. Without it a test skips, or in CI fails."""

    def find(program):
        path = shutil.which(program)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def root():
    """The top of the checkout."""
    return Path(__file__).resolve().parent.parent
