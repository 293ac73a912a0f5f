"""Every fault in a graph gets its file, its line and its cause."""

import json
from pathlib import Path

import pytest

from support.files import assert_close

HEAD = "orple: 1\noutputs: {result: out}\nnodes:\n  in: {type: ramp, set: {width: 20}}\n"


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


@pytest.mark.parametrize(
    "node, cause",
    [
        ("{type: blurr}", "no node type 'blurr'; did you mean 'blur'?"),
        ("{type: blur, in: {imgae: in}}", "no input 'imgae'; did you mean 'image'?"),
        ("{type: blur, in: {image: inn}}", "no node or input 'inn'; did you mean 'in'?"),
        ("{type: blur, in: {image: in.picture}}", "no output 'in.picture'; choose from: image"),
        ("{type: blur}", "out.image is missing"),
        ("{type: blur, in: {image: out}}", "cycle: out -> out"),
        ("{type: collapse, in: {pyramid: in}}", "takes a pyramid, not an image; put a laplacian"),
        ("{type: blur, in: {image: in, sigma: in}}", "takes the type number, not image"),
        ("{type: blur, in: {image: in, sigma: 2}}", "goes under 'set'"),
        ("{type: blur, in: {image: in}, set: {image: 1}}", "both wired and set"),
        (
            "{type: blur, in: {image: in}, set: {sigma: -1}}",
            "-1 is out of range; it has to be 0 to",
        ),
        ("{type: blur, in: {image: in}, set: {sigma: nan}}", "'nan' is not a number"),
        ("{type: blur, in: {image: in}, set: {sigma: 1,5}}", "decimal point"),
        ("{type: blur, in: {image: in}, set: {sigma: '1,5'}}", "decimal point"),
        ("{type: blur, in: {image: in}, set: {edge: warp}}", "did you mean 'wrap'?"),
        ("{type: blur, set: {image: photo.png}}", "from a node such as load"),
        ("{type: crop, in: {image: in}, set: {x: 1.5}}", "1.5 is not a whole number"),
        ("{type: crop, in: {image: in}, set: {width: 21}}", "reaches past the image"),
        ("{type: constant, set: {colour: '#12'}}", "'#12' is not a colour"),
        ("{type: constant, set: {colour: [0, 1e39, 0]}}", "1e39 is out of range"),
        ("{type: invert, set: {image: -1e39}}", "-1e39 is out of range"),
        ("{type: shape, set: {angle: 1e308}}", "1e308 is out of range"),
        ("{type: constant, set: {width: 99999}}", "99999x99999 is too large"),
        ("{type: ramp, set: {colours: [[1, red], [0, blue]]}}", "have to rise"),
        ("{type: load, set: {path: gone.png}}", "gone.png: cannot open: No such file"),
        ("{type: ./gone.orple}", "gone.orple: cannot open: No such file"),
        ("{type: ./g.orple}", "g.orple would contain itself"),
        ("{type: blend, in: {a: in, b: in}}", "out.mask is missing"),
        ("{in: {image: in}}", "has no type"),
        ("{type: blur, type: blur}", "'type' is already on line 5"),
        ("&x {type: blur}", "anchors"),
        ("*x", "aliases"),
        ("{type: constant, set: {colour: #f80}}", "put a colour in quotes"),
        ("{type: blur]", "not valid YAML"),
        ("{type: ramp, x: " + "[" * 100000 + "}", "nest more than 32 deep"),
    ],
    ids=lambda text: text[:50],
)
def test_fault(orple, node, cause):
    write("g.orple", f"{HEAD}  out: {node}\n")
    Path("out.png").write_text("precious")
    for command in (["check", "g.orple"], ["render", "g.orple", "-o", "out.png"]):
        message = orple.fails(*command)
        assert message.startswith("g.orple:5: ") and cause in message
    assert Path("out.png").read_text() == "precious"


@pytest.mark.parametrize(
    "text, cause",
    [
        (b"", ":1: this is not an Orple graph"),
        (b"- 1\n- 2\n", ":1: this is not an Orple graph"),
        (b"title: x\norple: 2\nnodes: 7\n", ":2: the graph has format version 2"),
        (b"orple: 1\nnodes: [a]\n", ":2: 'nodes' has to be a map"),
        (b"orple: 1\nnodes: {a.b: {type: ramp}}\n", ":2: 'a.b' cannot be a name"),
        (b"orple: 1\ninputs:\n  a: {type: imag}\n", ":3: 'imag' is not a type of input; did you"),
        (b"orple: 1\ninputs:\n  a: {type: int, default: 5, max: 4}\n", ":3: the default of 'a'"),
        (b"orple: 1\n\ntitle: caf\xe9\n", ":3: byte 0xE9 is not UTF-8"),
        (b"orple: 1\nnodes:\n\ta: 1\n", ":3: this is not valid YAML: indent with spaces"),
        (b"orple: 1\n---\norple: 1\n", ":3: a second YAML document"),
        (b"orple: 1\nnodes: {a: {type: ramp}}\n", ":1: the graph has no outputs"),
        (b"orple: 1\n" + b"#" * (16 << 20), ": too large for a graph file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_file(orple, text, cause):
    Path("g.orple").write_bytes(text)
    assert "g.orple" + cause in orple.fails("check", "g.orple")


def test_all_faults_are_listed(orple):
    write(
        "g.orple",
        HEAD + "  a: {type: invert, in: {image: b}}\n  b: {type: invert, in: {image: a}}\n"
        "  odd: {type: from-the-future}\n  out: {type: invert, in: {image: in}}\n",
    )
    message = orple.fails("check", "g.orple")
    assert "cycle: a -> b -> a" in message and "g.orple:7: odd" in message
    assert "2 problems" in message
    assert "warning: g.orple:7: odd" in orple.run("render", "g.orple", "-o", "out.png").stderr


def test_types_are_checked_without_the_inputs(orple):
    graph = "orple: 1\ninputs: {a: {type: image}}\noutputs: {r: out}\nnodes:\n  out: {type: %s}\n"
    write("g.orple", graph % "blur, in: {image: a}")
    assert "no problems" in orple.run("check", "g.orple").stdout
    write("g.orple", graph % "collapse, in: {pyramid: a}")
    assert "g.orple:5: " in orple.fails("check", "g.orple")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_however_it_was_saved(orple, encoding):
    text = HEAD + "  out: {type: invert, in: {image: in}, note: Grüße}\n"
    Path("g.orple").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert orple.render("g.orple")[0, 0, 0] == 1


def test_json_is_a_graph(orple):
    node = {"type": "constant", "set": {"colour": [1, 0.5, 0], "width": 1}}
    graph = {
        "orple": 1,
        "title": "\N{TANGERINE} \\ud83c\\udf4a",
        "nodes": {"no": node},
        "outputs": {"result": "no"},
    }
    write("g.json", json.dumps(graph, indent="\t"))
    assert_close(orple.render("g.json"), [[[1, 0.5, 0]]])
    assert json.loads(orple.run("info", "g.json", "--json").stdout)["title"] == graph["title"]


def test_keys_without_effect(orple):
    write("g.orple", HEAD + "  out: {type: blur, in: {image: in}, sigma: 9, sett: {}, x-mine: 1}\n")
    for command in (["check", "g.orple"], ["render", "g.orple", "-o", "out.png"]):
        message = orple.run(*command).stderr
        assert "g.orple:5: the key 'sigma' has no effect; a port goes under 'set'" in message
        assert "did you mean 'set'?" in message and "x-mine" not in message


def grey_preset(path, value):
    write(
        path,
        f"orple: 1\ninputs: {{value: {{type: number, default: {value}}}}}\noutputs: {{r: c}}\n"
        "nodes: {c: {type: constant, in: {colour: value}, set: {width: 1}}}\n",
    )


def test_search_path(orple, monkeypatch):
    grey_preset("data/orple/presets/blend.orple", 0.25)
    assert orple.render("blend").item() == 0.25

    grey_preset("first/blend.orple", 0.5)
    grey_preset("second/blend.orple", 0.75)
    grey_preset("second/mine.orple", 1)
    monkeypatch.setenv("ORPLE_PATH", "missing::first:second")
    assert orple.render("blend").item() == 0.5
    names = [preset["name"] for preset in json.loads(orple.run("presets", "--json").stdout)]
    assert names.count("blend") == 1 and "mine" in names


def test_a_group_hides_a_node_type(orple):
    """As it will when a later release has a node of the group's name."""
    group = "{nodes: {grey: {type: constant, set: {width: 2}}}, outputs: {result: grey}}"
    write("g.orple", f"{HEAD}  out: {{type: blur}}\ngroups: {{blur: {group}}}\n")
    assert (orple.render("g.orple") == 0.5).all()


def test_nested_graphs_take_values(orple):
    grey_preset("parts/grey.orple", 0.25)
    write("g.orple", "orple: 1\noutputs: {r: inner}\nnodes: {inner: {type: parts/grey.orple}}\n")
    assert orple.render("g.orple").item() == 0.25
    assert orple.render("g.orple", "inner.value=0.5").item() == 0.5
    assert orple.render("g.orple", "inner/c.colour=0.75").item() == 0.75


def nest(depth, copies):
    grey_preset("0.orple", 0.5)
    for i in range(1, depth + 1):
        nodes = "".join(f"  n{j}: {{type: ./{i - 1}.orple}}\n" for j in range(copies))
        write(f"{i}.orple", "orple: 1\noutputs: {r: n0}\nnodes:\n" + nodes)


def test_nesting_limit(orple):
    nest(33, 1)
    assert orple.render("32.orple").item() == 0.5
    assert "nest too deep; the limit is 32" in orple.fails("check", "33.orple")


def test_nodes_that_multiply(orple):
    nest(30, 10)
    assert "too many nodes; the limit is 50000" in orple.fails("check", "30.orple")


def test_recursion_through_another_graph(orple):
    write("a.orple", "orple: 1\nnodes: {n: {type: sub/b.orple}}\n")
    write("sub/b.orple", "orple: 1\nnodes:\n  n: {type: ../a.orple}\n")
    assert "sub/b.orple:3: n: recursion" in orple.fails("check", "a.orple")


def test_chain_limit(orple):
    links = "".join(f"  n{i + 1}: {{type: invert, in: {{image: n{i}}}}}\n" for i in range(10000))
    write("g.orple", "orple: 1\nnodes:\n  n0: {type: ramp}\n" + links)
    assert "too many nodes in a row; the limit is 10000" in orple.fails("check", "g.orple")
