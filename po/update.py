"""Rewrites po/orple.pot from the sources and presets, and merges it into each translation.

With --check it changes nothing, and fails if the template is out of date or the German
translation is incomplete.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator

import yaml

ROOT = Path(__file__).resolve().parent.parent
TEMPLATE = ROOT / "po/orple.pot"


def texts_of_preset(graph: dict[str, Any]) -> Iterator[str]:
    entries = [graph, *graph.get("inputs", {}).values(), *graph.get("nodes", {}).values()]
    for entry in entries:
        yield from (entry[key] for key in ("title", "doc", "note") if key in entry)
    for group in graph.get("groups", {}).values():
        yield from texts_of_preset(group)


def extract() -> str:
    sources = sorted(path for path in (ROOT / "src").rglob("*") if path.suffix in (".c", ".h"))
    with tempfile.NamedTemporaryFile("w", suffix=".c") as presets:
        for path in sorted((ROOT / "graphs").glob("*.orple")):
            for text in texts_of_preset(yaml.safe_load(path.read_text())):
                print(f"N_({json.dumps(text, ensure_ascii=False)})", file=presets, flush=True)
        template = subprocess.check_output(
            ["xgettext", "--from-code=UTF-8", "--package-name=orple", "--no-location"]
            + ["--sort-output", "--output=-", "-k_", "-kN_", "-kNGETTEXT:1,2"]
            + ["--copyright-holder=The Orple contributors", *map(str, sources), presets.name]
            + [str(path) for path in sorted((ROOT / "data").glob("*.in"))],
            text=True,
        )
    # Without its date, the template changes only when a text does.
    return "".join(line for line in template.splitlines(True) if "POT-Creation-Date" not in line)


def main(arguments: list[str]) -> int:
    template = extract()
    if arguments == ["--check"]:
        if template != TEMPLATE.read_text():
            sys.exit("po/orple.pot is out of date; run po/update.py")
        return subprocess.call(["msgcmp", TEMPLATE.with_name("de.po"), TEMPLATE])
    TEMPLATE.write_text(template)
    for translation in TEMPLATE.parent.glob("*.po"):
        subprocess.check_call(["msgmerge", "-qU", "--backup=none", translation, TEMPLATE])
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
