"""Converts a binary PPM to a PNG with a palette: ppm_to_png.py INPUT OUTPUT."""

import struct
import sys
import zlib
from pathlib import Path

PALETTE_SIZE = 256


def chunk(kind: bytes, data: bytes) -> bytes:
    checksum = zlib.crc32(kind + data)
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", checksum)


def to_palette(pixels: bytes) -> tuple[bytes, bytes]:
    """The palette and each pixel's index, after the least rounding that makes the colours fit."""
    step = 1
    while True:
        rounded = pixels.translate(
            bytes(255 - (255 - level) // step * step for level in range(256))
        )
        colours = [rounded[j : j + 3] for j in range(0, len(rounded), 3)]
        palette = {colour: j for j, colour in enumerate(sorted(set(colours)))}
        if len(palette) <= PALETTE_SIZE:
            return b"".join(palette), bytes(palette[colour] for colour in colours)
        step += 1


def main() -> None:
    source, target = map(Path, sys.argv[1:])
    _magic, size, _depth, pixels = source.read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    palette, indices = to_palette(pixels)
    # Each row starts with its filter, 0 for none.
    rows = b"".join(
        b"\0" + indices[j : j + width] for j in range(0, len(indices), width)
    )
    target.write_bytes(
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0))
        + chunk(b"PLTE", palette)
        + chunk(b"IDAT", zlib.compress(rows, 9))
        + chunk(b"IEND", b"")
    )


if __name__ == "__main__":
    main()
