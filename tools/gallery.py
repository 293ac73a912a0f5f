"""Rewrites docs/gallery.md, and redraws its pictures and those of docs/views.md."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs/images/gallery"
VIEWS = ["shaded", "textured", "wireframe", "contour-map", "hillshade", "slope", "tint"]
FIRST = ["beach", "clouds", "woodgrain", "galaxy", "papyrus", "granite", "waves", "tree", "gasket"]
SHARED = {"width", "height", "seed", "tileable"}
INTRODUCTION = """# Gallery

<!-- Written by tools/gallery.py. -->

These presets need no files: `orple render NAME -o out.png`, or `orple edit NAME` to see how one is
wired. Each texture, and `beach`, also takes `width`, `height`, `seed` and `tileable`.
"""


def orple(*arguments: str) -> str:
    environment = {**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": "", "ORPLE_PATH": ""}
    return subprocess.check_output([ROOT / "run", *arguments], text=True, env=environment)


def section(preset: dict[str, Any]) -> str:
    name = preset["name"]
    orple("render", name, "--quality=85", "-o", str(PICTURES / f"{name}.jpg"))
    picture = f'<img src="images/gallery/{name}.jpg" alt="{preset["title"]}" width="640">'
    rows = [
        f"| `{i['name']}` | {i['help']} |"
        for i in preset["inputs"]
        if name not in FIRST or i["name"] not in SHARED
    ]
    table = "\n".join(["| Input | Meaning |", "|---|---|", *rows])
    return f"\n## {name}\n\n{picture}\n\n{preset['title']}. {preset['help']}\n\n{table}\n"


def draw_views() -> None:
    folder = ROOT / "docs/images/views"
    folder.mkdir(exist_ok=True)
    outputs = [word for name in VIEWS for word in ("-o", f"{name}={folder / name}.jpg")]
    orple("render", str(ROOT / "tools/views.orple"), "--quality=85", "--depth=8", *outputs)


def main() -> None:
    draw_views()
    presets = {
        preset["name"]: preset
        for preset in json.loads(orple("presets", "--json"))
        if preset["file"] is None and not any(port["required"] for port in preset["inputs"])
    }
    PICTURES.mkdir(exist_ok=True)
    names = FIRST + sorted(presets.keys() - FIRST)
    (ROOT / "docs/gallery.md").write_text(
        INTRODUCTION + "".join(section(presets[n]) for n in names)
    )


if __name__ == "__main__":
    main()
