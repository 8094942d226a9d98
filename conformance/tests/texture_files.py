"""Makes KTX, KTX2 and DDS files, field by field, as their specifications lay them out."""

import struct

RGBA_MASKS = (0xFF, 0xFF00, 0xFF0000, 0xFF000000)


def words(*values):
    return struct.pack(f'<{len(values)}I', *values)


def dds(
    size,
    data,
    *,
    flags=0x1007,
    pitch=0,
    depth=0,
    levels=0,
    pixel=0x41,
    code=bytes(4),
    bits=32,
    masks=RGBA_MASKS,
    caps=0,
    dx10=None,
):
    """`dx10` is the second header's format, dimension, flags, layers and alpha mode."""
    if dx10:
        code = b'DX10'
    if any(code):
        pixel = pixel & ~0x41 | 4
    header = b'DDS ' + words(124, flags, size[1], size[0], pitch, depth, levels) + bytes(44)
    header += words(32, pixel) + code + words(bits, *masks, 0x1000, caps, 0, 0, 0)
    return header + (words(*dx10) if dx10 else b'') + bytes(data)


def ktx(size, data, *, internal, layout=0, kind=0, faces=1, levels=1, stated=None):
    header = b'\xabKTX 11\xbb\r\n\x1a\n' + words(0x04030201, kind, 1, layout, internal, layout)
    header += words(*size, 0, 0, faces, levels, 0)
    return header + words(len(data) if stated is None else stated) + bytes(data)


def ktx2(size, data, *, vk_format=37, levels=1, scheme=0, inflated=None, transfer=1, flags=0):
    descriptor = words(28, 0, 2 | 24 << 16) + bytes([1, 1, transfer, flags]) + bytes(12)
    header = b'\xabKTX 20\xbb\r\n\x1a\n' + words(vk_format, 1, *size, 0, 0, 1, levels, scheme)
    header += words(104, len(descriptor), 0, 0) + bytes(16)
    index = struct.pack('<3Q', 104 + len(descriptor), len(data), len(data) if inflated is None else inflated)
    return header + index + descriptor + bytes(data)
