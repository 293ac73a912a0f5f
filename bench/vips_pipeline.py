"""vips_pipeline.py PHOTO LAYER -o OUT: blur, levels and over as one pipeline of libvips.

Its command line runs one operation a process, so this calls the library. Samples stay bytes, and
the blur has the short kernel that is its default: both are in its favour.
"""

import ctypes
import sys

SIGMA, BLACK, WHITE = 4, 0.1, 0.9
SEQUENTIAL, OVER = 1, 2


def main(photo: str, layer: str, _: str, output: str) -> None:
    vips = ctypes.CDLL("libvips.so.42")
    vips.vips_init(b"bench")
    vips.vips_image_new_from_file.restype = ctypes.c_void_p
    back, front = (
        ctypes.c_void_p(vips.vips_image_new_from_file(name.encode(), b"access", SEQUENTIAL, None))
        for name in (photo, layer)
    )
    soft, toned, both, opaque = (ctypes.c_void_p() for _ in range(4))
    gain = ctypes.c_double(1 / (WHITE - BLACK))
    offset = ctypes.c_double(-255 * BLACK * gain.value)
    sys.exit(
        vips.vips_gaussblur(back, ctypes.byref(soft), ctypes.c_double(SIGMA), None)
        or vips.vips_linear1(soft, ctypes.byref(toned), gain, offset, b"uchar", 1, None)
        or vips.vips_composite2(toned, front, ctypes.byref(both), OVER, None)
        or vips.vips_extract_band(both, ctypes.byref(opaque), 0, b"n", 3, None)
        or vips.vips_image_write_to_file(opaque, output.encode(), None)
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
