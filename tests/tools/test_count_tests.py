"""The last line of `./run test`, and its exit code."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

TOOL = Path(__file__).resolve().parents[2] / "tools/count_tests.py"


def count(folder):
    return subprocess.run([sys.executable, TOOL, folder], capture_output=True, text=True)


@pytest.mark.parametrize(
    "result, output, total, code",
    [
        ("OK", "ok 1 a\nok 2 b # SKIP\n1..2", "1 passed, 0 failed, 1 skipped", 0),
        ("OK", "no TAP", "1 passed, 0 failed", 0),
        ("FAIL", "ok 1 a\nnot ok 2 b\nnot ok 3 c\n1..3", "1 passed, 2 failed", 1),
        ("ERROR", "ok 1 a", "1 passed, 1 failed", 1),
        ("SKIP", "ok 1 a # SKIP\n1..1", "0 passed, 0 failed, 1 skipped", 1),
    ],
)
def test_totals(tmp_path, result, output, total, code):
    log = tmp_path / "meson-logs/testlog.json"
    log.parent.mkdir()
    log.write_text(json.dumps({"name": "a", "result": result, "stdout": output}))
    done = count(tmp_path)
    assert (done.stdout.splitlines()[-1], done.returncode) == (total, code)


def test_no_log(tmp_path):
    done = count(tmp_path)
    assert (done.stderr, done.returncode) == (f"No tests ran in {tmp_path}\n", 1)
