"""OpenEXR files: through OpenImageIO, which uses the C++ library, and byte by byte."""

import struct
from pathlib import Path

import numpy as np
import OpenImageIO as oiio

oiio.attribute("openexr:core", 0)
NAMES = {1: "Y", 2: "YA", 3: "RGB", 4: "RGBA"}


def exr_spec(pixels, names=None, **fields):
    """A field is a member of the ImageSpec, or else an attribute."""
    height, width, channels = pixels.shape
    spec = oiio.ImageSpec(
        width, height, channels, {"e": "half", "f": "float", "I": "uint"}[pixels.dtype.char]
    )
    spec.channelnames = tuple(names or NAMES[channels])
    for name, value in fields.items():
        if hasattr(spec, name):
            setattr(spec, name, value)
        elif name == "chromaticities":
            spec.attribute(name, "float[8]", value)
        else:
            spec.attribute(name, value)
    return spec


def save_exr(path, pixels, names=None, **fields):
    file = oiio.ImageOutput.create(path)
    assert file.open(path, exr_spec(pixels, names, **fields)), file.geterror()
    assert file.write_image(np.ascontiguousarray(pixels)) and file.close()


def load_exr(path):
    """The data window's premultiplied floats, and the ImageSpec."""
    file = oiio.ImageInput.open(str(path))
    assert file, oiio.geterror()
    return file.read_image("float"), oiio.ImageSpec(file.spec())


def assemble_exr(path, planes, width, height, left=0, top=0, rows=None, dtype="<f4"):
    """Uncompressed. `planes` maps a name to its samples and its sampling."""

    def attribute(name, kind, value):
        return f"{name}\0{kind}\0".encode() + struct.pack("<i", len(value)) + value

    planes = dict(sorted(planes.items()))
    channels = [
        f"{name}\0".encode() + struct.pack("<4i", np.dtype(dtype).itemsize // 2, 0, step, step)
        for name, (_, step) in planes.items()
    ]
    box = struct.pack("<4i", left, top, left + width - 1, top + height - 1)
    header = b"".join(
        [
            b"v/1\x01\x02\0\0\0",
            attribute("channels", "chlist", b"".join(channels) + b"\0"),
            attribute("compression", "compression", b"\0"),
            attribute("dataWindow", "box2i", box),
            attribute("displayWindow", "box2i", box),
            attribute("lineOrder", "lineOrder", b"\0"),
            attribute("pixelAspectRatio", "float", struct.pack("<f", 1)),
            attribute("screenWindowCenter", "v2f", bytes(8)),
            attribute("screenWindowWidth", "float", struct.pack("<f", 1)),
            b"\0",
        ]
    )
    table, body = b"", b""
    for y in range(height if rows is None else rows):
        line = b"".join(
            samples[y // step].astype(dtype).tobytes()
            for samples, step in planes.values()
            if y % step == 0
        )
        table += struct.pack("<Q", len(header) + 8 * height + len(body))
        body += struct.pack("<2i", top + y, len(line)) + line
    Path(path).write_bytes(header + table + body)
