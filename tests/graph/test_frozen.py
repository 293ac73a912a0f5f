"""What a release had, every later one has. Run as a program, this prints frozen/ports.jsonl."""

import json
import math
import subprocess
import sys
from pathlib import Path

FROZEN = Path(__file__).parent / "frozen"
FILLED_BY_FILES = {"image", "stack", "points", "lines", "path", "paths"}


def list_types(program):
    """Yields a name, then its inputs and its outputs by name, without their texts."""

    def ports(listed):
        unsaid = ("name", "help", "slider")
        return {
            port["name"]: {
                key: value
                for key, value in port.items()
                if key not in unsaid and value is not None and value is not False
            }
            for port in listed
        }

    for kind in ("nodes", "presets"):
        for entry in json.loads(subprocess.check_output([program, kind, "--json"])):
            if entry.get("file") is None:
                yield f"{kind}/{entry['name']}", ports(entry["inputs"]), ports(entry["outputs"])


def input_is_kept(old, new):
    """A number on a wire counts choices from 0, so new ones go at the end."""
    choices = old.get("choices", [])
    return (
        new.get("type") == old["type"]
        and old.get("default") in (None, new.get("default"))
        and ("required" in old or "required" not in new)
        and ("auto" in new or "auto" not in old)
        and new.get("min", -math.inf) <= old.get("min", -math.inf)
        and new.get("max", math.inf) >= old.get("max", math.inf)
        and new.get("choices", [])[: len(choices)] == choices
    )


def list_breaks(name, old, new):
    (old_inputs, old_outputs), (inputs, outputs) = old, new
    for port, was in old_inputs.items():
        if not input_is_kept(was, inputs.get(port, {})):
            yield f"{name}.{port} was {was}, and is {inputs.get(port)}"
    for port in inputs.keys() - old_inputs.keys():
        if "required" in inputs[port]:
            yield f"{name}.{port} is new, and so cannot be required"
    for port, was in old_outputs.items():
        if outputs.get(port) != was:
            yield f"{name} has lost its output {port}"
    if list(outputs)[:1] != list(old_outputs)[:1]:
        yield f"{name} has another first output"
    before, now = (
        [port for port in ports if ports[port]["type"] in FILLED_BY_FILES]
        for ports in (old_inputs, inputs)
    )
    if now[: len(before)] != before:
        yield f"{name} takes its images and files in another order"


def test_nodes_and_presets_keep_their_ports(orple):
    types = {name: ports for name, *ports in list_types(orple.path)}
    frozen = [json.loads(line) for line in (FROZEN / "ports.jsonl").read_text().splitlines()]
    assert len(frozen) > 100
    assert [name for name, *_ in frozen if name not in types] == []
    assert [said for name, *old in frozen for said in list_breaks(name, old, types[name])] == []


def test_version_1_keeps_its_meaning(orple):
    from support.files import load_floats

    expected = {
        "result": [0.25],
        "timed": [0.5],
        "grouped": [0.0625],
        "bypassed": [0.25],
        "nested": [0.75],
        "preset": [0.375],
        "switched": [0.25],
        "chosen": [0.5],
        "tinted": [1, 0.4, 0.2, 128 / 255],
        "ramped": [0.5, 0.25, 0],
        "curved": [0.75],
        "collapsed": [0.5],
        "loaded": [7],
        "picked": [7],
        "dabbed": [0.75],
        "painted": [0.625, 0.375, 0.125],
    }
    outputs = [f"-o{name}={name}.tif" for name in expected]
    assert orple.run("render", FROZEN / "1.orple", "--depth=32", *outputs).stderr == ""
    for name, values in expected.items():
        assert abs(load_floats(f"{name}.tif")[..., : len(values)] - values).max() < 1e-5, name


if __name__ == "__main__":
    for row in list_types(sys.argv[1]):
        print(json.dumps(row, separators=(",", ":")))
