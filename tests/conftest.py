"""Fixtures for the tests that use `orple` as a user does, and TAP output for meson."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from support.desktop import Desktop, Editor
from support.files import load_floats, save_floats

ROOT = Path(__file__).resolve().parent.parent
ORPLE = os.environ.get("ORPLE", str(ROOT / "build/src/orple"))

# It is meant for Python, which has read it by now. Orple is tested with the malloc that users have.
os.environ.pop("GLIBC_TUNABLES", None)
# With this set the C library leaks, and under ASan every run with GDAL would look up the stack.
LOCALES = os.environ.pop("LOCPATH", "/usr/lib/locale")


class Orple:
    """Runs the program in the test's own folder."""

    path = ORPLE

    def run(self, *arguments, code=0, **options):
        done = subprocess.run(
            [ORPLE, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options
        )
        assert done.returncode in (code if isinstance(code, tuple) else (code,)), done.stderr
        assert "Sanitizer" not in done.stderr and "CRITICAL" not in done.stderr
        return done

    def fails(self, *arguments, code=1, **options):
        return self.run(*arguments, code=code, **options).stderr

    def render(self, *arguments):
        """The result as floats with straight alpha: rows, columns, channels."""
        self.run("render", *arguments, "--depth=32", "-o", "result.tif")
        return load_floats("result.tif")

    def apply(self, node, images, output="out", **constants):
        """Runs one node on arrays."""
        lines = ["orple: 1", "nodes:"]
        for port, image in images.items():
            save_floats(f"{port}.tif", image)
            lines.append(f"  {port}: {{type: load, set: {{path: {port}.tif}}}}")
        wires = ", ".join(f"{port}: {port}" for port in images)
        values = ", ".join(f"{port.replace('_', '-')}: {v}" for port, v in constants.items())
        lines.append(f"  out: {{type: {node}, in: {{{wires}}}, set: {{{values}}}}}")
        lines.append(f"outputs: {{result: {output}}}")
        Path("one.orple").write_text("\n".join(lines))
        return self.render("one.orple")


@pytest.fixture
def orple(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.delenv("ORPLE_PATH", raising=False)
    monkeypatch.delenv("LANGUAGE", raising=False)
    return Orple()


@pytest.fixture
def german(orple):
    """An environment with a decimal comma."""
    if not Path(LOCALES, "de_DE.UTF-8").exists():
        pytest.skip("there is no German locale")
    return {**os.environ, "LOCPATH": LOCALES, "LC_ALL": "de_DE.UTF-8"}


@pytest.fixture(scope="session")
def desktop():
    if not all(map(shutil.which, ["Xvfb", "openbox", "xdotool", "xclip"])):
        pytest.skip("the editor's tests need Xvfb, openbox, xdotool and xclip")
    desktop = Desktop()
    yield desktop
    desktop.close()


@pytest.fixture
def editor(orple, desktop, tmp_path, monkeypatch):
    """Not yet started. The test fails if GTK logs a warning. last.png shows how it ended."""
    # GTK 4.8's file chooser logs warnings of its own about a path that is too long for its bar.
    folder = tempfile.mkdtemp(dir="/tmp")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("XDG_DATA_HOME", f"{folder}/data")
    monkeypatch.setenv("LOCPATH", LOCALES)
    editor = Editor(ORPLE, desktop)
    try:
        yield editor
        editor.finish()
    finally:
        shutil.move(folder, tmp_path / "editor")


@pytest.fixture
def samples():
    """Public test files, which are kept beside the project and not in it."""
    folder = ROOT.parent / "shared/data"
    if not folder.is_dir():
        pytest.skip("../shared/data is absent")
    return folder


class Tap:
    def __init__(self):
        self.count = 0

    def pytest_runtest_logreport(self, report):
        if report.when == "call" or not report.passed:
            self.report(report)

    def pytest_collectreport(self, report):
        if report.failed:
            self.report(report)

    def report(self, report):
        self.count += 1
        verdict = "not ok" if report.failed else "ok"
        name = report.nodeid.replace("#", "")
        print(f"{verdict} {self.count} {name}{' # SKIP' if report.skipped else ''}")
        for line in report.longreprtext.splitlines():
            print("#", line)

    def pytest_sessionfinish(self):
        print(f"1..{self.count}")


def pytest_configure(config):
    if not config.pluginmanager.has_plugin("terminal"):
        config.option.verbose = 0
        config.pluginmanager.register(Tap())
