"""Input past a limit is refused within a second of processor time, and in little memory."""

import resource
import struct
import zlib
from pathlib import Path

import pytest

MEMORY = 384 << 20
HEAD = "orple: 1\noutputs: {result: n0}\n"


@pytest.fixture
def refusal(orple):
    """Gives the message. The system kills a run that passes either limit, which fails the test."""
    if b"san_init" in Path(orple.path).read_bytes():
        pytest.skip("a sanitizer needs terabytes of addresses")

    def confine():
        resource.setrlimit(resource.RLIMIT_CPU, (1, 1))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    def run(*arguments):
        message = orple.fails("render", *arguments, "-o", "out.tif", preexec_fn=confine)
        assert not Path("out.tif").exists()
        return message

    return run


def png(width, height):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 16, 6, 0, 0, 1)
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, [header, b"IDAT" + zlib.compress(b"0")]))


def jpeg(width, height):
    frame = b"\xff\xc2" + struct.pack(">HBHHB", 11, 8, height, width, 1) + b"\x01\x11\x00"
    return b"\xff\xd8" + frame + b"\xff\xda\x00\x08\x01\x01\x00\x00\x00\x00" + bytes(99)


def tiff(width, height, tile=None):
    fields = {256: width, 257: height, 258: 8, 259: 8, 262: 1}
    fields |= {322: tile, 323: tile, 324: 8, 325: 1} if tile else {273: 8, 278: height, 279: 1}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in fields.items())
    return b"II*\0" + struct.pack("<IH", 8, len(fields)) + entries + bytes(99)


def exr(width, height):
    window = struct.pack("<4i", 0, 0, width - 1, height - 1)
    attributes = [
        (b"channels", b"chlist", b"Y\0" + struct.pack("<4i", 2, 0, 1, 1) + b"\0"),
        (b"compression", b"compression", b"\3"),
        (b"dataWindow", b"box2i", window),
        (b"displayWindow", b"box2i", window),
        (b"lineOrder", b"lineOrder", b"\0"),
        (b"pixelAspectRatio", b"float", struct.pack("<f", 1)),
        (b"screenWindowCenter", b"v2f", bytes(8)),
        (b"screenWindowWidth", b"float", struct.pack("<f", 1)),
    ]
    header = b"".join(
        b"%s\0%s\0%s%s" % (n, t, struct.pack("<i", len(v)), v) for n, t, v in attributes
    )
    return b"v/1\x01\2\0\0\0" + header + bytes(99)


def ascii_grid(width, height):
    return b"ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n" % (width, height)


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(make(*size), id=f"{make.__name__}-{size[0]}x{size[1]}")
        for make in [png, tiff, exr, ascii_grid]
        for size in [(1_000_001, 1), (70_000, 70_000), (1, 1_000_000_000)]
    ]
    + [pytest.param(jpeg(65_000, 65_000), id="jpeg")],
)
def test_declared_size(refusal, content):
    Path("in").write_bytes(content)
    assert "too large" in refusal("convert", "in")


def test_declared_tile(refusal):
    Path("in").write_bytes(tiff(16, 16, tile=40_000))
    assert "256 MiB" in refusal("convert", "in")


def nodes(n, node):
    return "nodes: {" + ", ".join(f"n{i}: {{{node}}}" for i in range(n)) + "}"


def tower(height, copies, bottom):
    """Each group holds `copies` of the one below it."""
    groups = "".join(f"  g{i + 1}: {{{nodes(copies, f'type: g{i}')}}}\n" for i in range(height))
    return f"{nodes(1, f'type: g{height}')}\ngroups:\n  g0: {{{bottom}}}\n{groups}"


def inputs(n):
    return "inputs: {" + ", ".join(f"i{i}: {{type: int, default: 1}}" for i in range(n)) + "}"


def outputs(n):
    return "outputs: {" + ", ".join(f"o{i}: n0" for i in range(n)) + "}"


LONG = "x" * 1_000_000
GRAPHS = {
    "lists": (lambda: "x: " + "[" * 8_000_000, "nest more than 32 deep"),
    "maps": (lambda: "x: " + "{a: " * 2_000_000, "nest more than 32 deep"),
    "blocks": (lambda: "x:\n" + "- " * 4_000_000, "nest more than 32 deep"),
    "aliases": (lambda: "a: &a [x, x]\nb: [*a, *a]", "anchors"),
    "bytes": (lambda: "#" * (16 << 20), "the limit is 16 MiB"),
    "values": (lambda: "x: [" + "1," * 7_000_000 + "]", "more than 1000000 values"),
    "inputs": (lambda: inputs(1001), "at most 1000 inputs"),
    "groups": (lambda: tower(1000, 1, ""), "at most 1000 groups"),
    "nesting": (lambda: tower(999, 1, ""), "nest too deep"),
    "nodes": (lambda: nodes(50_001, "type: ramp"), "too many nodes"),
    "nodes that multiply": (lambda: tower(25, 9, nodes(1, "type: beach")), "too many nodes"),
    "inputs that multiply": (lambda: tower(2, 200, inputs(1000)), "too many ports"),
    "outputs that multiply": (
        lambda: tower(2, 150, nodes(1, "type: ramp") + ", " + outputs(1000)),
        "too many ports",
    ),
    "texts that multiply": (
        lambda: tower(2, 100, nodes(1, f"type: text, set: {{text: a, font: {LONG}}}")),
        "too much text",
    ),
    "wired texts that multiply": (
        lambda: f"inputs: {{f: {{type: text, default: {LONG}}}}}\n"
        + nodes(5000, "type: text, in: {text: f}"),
        "too much text",
    ),
    "names that multiply": (
        lambda: tower(2, 100, nodes(1, "type: ramp")).replace("n0", f"? {LONG} ", 1),
        "too much text",
    ),
    "list": (
        lambda: nodes(1, "type: ramp, set: {colours: [" + "red," * 100_000 + "]}"),
        "256",
    ),
    "stroke": (
        lambda: nodes(1, "type: paint, set: {strokes: 'at" + " 1,1" * 1_000_000 + "'}"),
        "at most 20000 points",
    ),
    "size": (lambda: nodes(1, "type: rock, set: {width: 99999}"), "too large"),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_graph(refusal, name):
    make, cause = GRAPHS[name]
    Path("g.orple").write_text(HEAD + make())
    assert cause in refusal("g.orple")


def test_a_refused_file_is_read_once(refusal):
    Path("deep.orple").write_text("x: [" + "1," * 50_000 + "[" * 40)
    Path("g.orple").write_text(HEAD + nodes(2000, "type: ./deep.orple"))
    assert "nest more than 32 deep" in refusal("g.orple")


def test_grid_to_relax(refusal):
    Path("p.xyz").write_text("0 0 1\n30000 30000 2\n5 900 3\n")
    assert "300" in refusal("grid-points", "p.xyz", "cell=1")


def test_line_of_a_table(refusal):
    Path("p.xyz").write_bytes(b"0 0 1\n" + b"1" * (33 << 20))
    assert "32 MiB" in refusal("grid-points", "p.xyz")
