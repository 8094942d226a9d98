"""Writes a half EXR with no alpha and a data window off the origin, and its pixels as JSON."""

import json
import struct
import sys

WIDTH, HEIGHT, LEFT, TOP = 29, 12, -3, 7


def attribute(name, kind, value):
    return f"{name}\0{kind}\0".encode() + struct.pack("<i", len(value)) + value


def value(x, y, channel):
    return (x - 2 * y + 5 * channel) / 16


channels = b"".join(name + b"\0" + struct.pack("<4i", 1, 0, 1, 1) for name in (b"B", b"G", b"R"))
window = struct.pack("<4i", LEFT, TOP, LEFT + WIDTH - 1, TOP + HEIGHT - 1)
header = b"".join(
    [
        struct.pack("<2i", 20000630, 2),
        attribute("channels", "chlist", channels + b"\0"),
        attribute("compression", "compression", b"\0"),
        attribute("dataWindow", "box2i", window),
        attribute("displayWindow", "box2i", window),
        attribute("lineOrder", "lineOrder", b"\0"),
        attribute("pixelAspectRatio", "float", struct.pack("<f", 1)),
        attribute("screenWindowCenter", "v2f", bytes(8)),
        attribute("screenWindowWidth", "float", struct.pack("<f", 1)),
        b"\0",
    ]
)
rows = [
    struct.pack(
        f"<2i{3 * WIDTH}e",
        TOP + y,
        6 * WIDTH,
        *(value(x, y, channel) for channel in (2, 1, 0) for x in range(WIDTH)),
    )
    for y in range(HEIGHT)
]
offsets = [struct.pack("<Q", len(header) + 8 * HEIGHT + y * len(rows[0])) for y in range(HEIGHT)]
pixels = [[value(x, y, 0), value(x, y, 1), value(x, y, 2), 1] for y in range(HEIGHT) for x in range(WIDTH)]

with open(sys.argv[1], "wb") as exr, open(sys.argv[2], "w") as text:
    exr.write(header + b"".join(offsets + rows))
    json.dump({"size": [WIDTH, HEIGHT], "values": pixels}, text)
