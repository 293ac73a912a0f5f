"""`meson install`, staged and then moved, as seen from outside the checkout.

With ORPLE_INSTALLED set to a prefix, such as that of the Debian packages, that is tested instead.
"""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support.files import save_floats, save_tiff

BUILD = Path(os.environ.get("ORPLE", Path(__file__).parents[2] / "build/src/orple")).parents[1]
COMPLETION = "/usr/share/bash-completion/bash_completion"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    if "ORPLE_INSTALLED" in os.environ:
        yield Path(os.environ["ORPLE_INSTALLED"])
        return
    top = tmp_path_factory.mktemp("install")
    install = ["meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", top / "stage"]
    subprocess.run(install, check=True, stdout=subprocess.DEVNULL)
    yield next(top.glob("stage/**/bin/orple")).parents[1].rename(top / "moved here")
    shutil.rmtree(top)


@pytest.fixture
def run(prefix, orple, monkeypatch):
    monkeypatch.setenv("PATH", f"{prefix}/bin:{os.environ['PATH']}")

    def run(*command, **environment):
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
        assert done.returncode == 0, (command, done.stderr)
        return done.stdout + done.stderr

    return run


def test_every_preset_runs(run):
    y, x = np.mgrid[:64, :64]
    save_tiff("image.tif", np.dstack([x, y, x ^ y]).astype(np.uint8) * 4)
    save_floats("heights.tif", np.hypot(x, y))
    Path("points.xyz").write_text("0 0 1\n9 0 2\n0 9 3\n9 9 5\n")
    Path("lines.gmt").write_text("> -Z1\n0 0\n9 1\n> -Z2\n0 8\n9 9\n")
    files = {"image": ["image.tif"], "stack": ["image.tif"] * 2, "heights": ["heights.tif"]}
    files |= {"grid": ["heights.tif"], "points": ["points.xyz"], "lines": ["lines.gmt"]}

    presets = json.loads(run("orple", "presets", "--json"))
    assert len(presets) == len(list(Path(__file__).parents[2].glob("graphs/*.orple")))
    for preset in presets:
        words = ["--level=3"]
        for port in preset["inputs"]:
            words += (files.get(port["name"]) or files[port["type"]]) if port["required"] else []
            words += ["width=128"] if port["name"] == "width" else []
        run("orple", "render", preset["name"], *words, "-o", f"{preset['name']}.tif")
        assert Path(f"{preset['name']}.tif").stat().st_size > 0


def test_modules_are_found(run, prefix):
    if not list(prefix.glob("lib*/**/orple/orple-gdal.so")):
        pytest.skip("built without GDAL")
    Path("points.xyz").write_text("0 0 1\n9 0 2\n0 9 3\n")
    log = run(
        "orple", "render", "grid-points", "points.xyz", "-o", "points=a.gpkg", LD_DEBUG="files"
    )
    assert re.search(f"file={re.escape(str(prefix))}/.*/orple-gdal.so", log)
    assert "libgtk" not in log


def test_translations_are_found(run):
    if not (BUILD / "tests/de_DE.UTF-8").exists():
        pytest.skip("there is no German locale")
    assert "Befehle:" in run("orple", "--help", LC_ALL="de_DE.UTF-8", LOCPATH=f"{BUILD}/tests")


def test_the_editor_finds_its_schema(run, prefix):
    if not (prefix / "bin/orple-editor").exists():
        pytest.skip("built without the editor")
    assert run("orple-editor", "--version", XDG_DATA_DIRS="/nowhere").startswith("orple-editor ")


def test_the_manual_has_every_option_and_preset(run, prefix):
    page = next(prefix.glob("share/man/man1/orple.1*"))
    text = run("sh", "-c", 'gzip -cdf "$0" | groff -man -Tascii -ww -P-cbou', page)
    assert "warning:" not in text
    for command in re.findall(r"(?m)^  (\w+)  ", run("orple", "--help")):
        section = text.split(f"\nORPLE {command.upper()}\n")[1].split("\nORPLE ")[0]
        for option in re.findall(r"--[a-z-]+", run("orple", command, "--help")):
            assert option in section
    for preset in json.loads(run("orple", "presets", "--json")):
        assert re.search(rf"(?m)^ +{preset['name']}\s+{re.escape(preset['title'][:20])}", text)


@pytest.mark.skipif(not Path(COMPLETION).exists(), reason="needs bash-completion")
@pytest.mark.parametrize(
    "line, expected",
    [
        ("ren", "render"),
        ("render --thr", "--threads="),
        ("render --depth=", "8 16 32"),
        ("render --compression d", "deflate"),
        ("render --level 1 wo", "woodgrain work.orple"),
        ("render blend le", "levels="),
        ("render blend -o ph", "photo.jpg"),
        ("render blend ph", "photo.jpg"),
        ("render blend mask=ph", "photo.jpg"),
        ("render blend edge=w", "wrap-x wrap"),
        ("check work.orple so", "soft="),
        ("nodes mask-b", "mask-blend"),
    ],
)
def test_completion(run, prefix, line, expected):
    Path("photo.jpg").touch()
    Path("work.orple").write_text("orple: 1\ninputs: {soft: {type: image}}\noutputs: {out: soft}\n")
    script = """. "$0"; . "$1"; COMP_LINE="orple $2"; COMP_POINT=${#COMP_LINE}
        read -ra COMP_WORDS <<<"${COMP_LINE//=/ = }"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _orple 2>/dev/null; echo "${COMPREPLY[@]}" """
    ours = prefix / "share/bash-completion/completions/orple"
    assert run("bash", "-c", script, COMPLETION, ours, line).split() == expected.split()


def test_command_line_alone_says_how_to_get_the_editor(prefix):
    shutil.copy(prefix / "bin/orple", "orple")
    done = subprocess.run(["./orple", "edit"], capture_output=True, text=True, env={"PATH": "/no"})
    assert done.returncode == 1
    assert "install the package orple-editor" in done.stderr
