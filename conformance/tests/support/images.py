"""Images that a test works out for itself, and the verdict on them."""

import json
import math
import struct

from program import texact, write


def half(value):
    return struct.unpack('e', struct.pack('e', value))[0]


def truncated_half(value):
    step = 2.0 ** (max(math.frexp(value)[1], -13) - 11)
    return math.trunc(value / step) * step


def judge(case, pixels, *options):
    """The verdict on RGBA pixels, row by row. The case is a case file's members."""
    write('case.json', {'format': 1, **case})
    size = case['target']['size'] if 'target' in case else [len(pixels), 1]
    write('image.json', {'size': size, 'values': pixels})
    output = texact('judge', 'case.json', 'image.json', '--json', *options, status=(0, 1))
    return json.loads(output)['status']
