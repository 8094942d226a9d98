"""Texture files are read as their writers meant them, or refused with the cause."""

import json
import os
import pathlib
import random
import struct
import subprocess
import zlib

import pytest
from PIL import Image, PngImagePlugin

from program import SOURCE, need_device, results, skip_if_sanitised, texact, write
from texture_files import dds, ktx, ktx2, words

UNSIGNED_BYTE, FLOAT = 0x1401, 0x1406
RED, RGB, RGBA, LUMINANCE, LUMINANCE_ALPHA = 0x1903, 0x1907, 0x1908, 0x1909, 0x190A
GREY = 128 / 255
SRGB_GREY = 0.2158605
CHECKER = [0] * 3 + [255] * 9 + [0] * 3 + [255]
BGR_MASKS = (0xFF0000, 0xFF00, 0xFF, 0)
# An ASTC block of one colour: opaque red.
ASTC_RED = bytes([0xFC, 0xFD] + [0xFF] * 6) + struct.pack('<4H', 65535, 0, 0, 65535)


def write_case(file, coord=(0, 0), lod=0, sampler=None, **texture):
    write('file', file)
    write(
        'case.json',
        {
            'format': 1,
            'texture': {'file': 'file', **texture},
            'sampler': sampler or {},
            'operation': 'sample' if sampler else 'fetch',
            'lookups': [{'coord': coord, 'lod': lod}],
        },
    )


def value(file, **options):
    write_case(file, **options)
    return pytest.approx(json.loads(texact('sample', 'case.json'))['values'][0], abs=1e-6)


def refusal(file, *arguments, **options):
    write_case(file, **options)
    return texact('sample', 'case.json', *arguments, status=2)


@pytest.mark.parametrize(
    'name', ['bc1.dds', 'bc1-dx10.dds', 'rgba8.ktx', 'big-endian.ktx', 'bc1.ktx2', 'zlib.ktx2']
)
def test_a_file_gives_its_own_levels(name):
    file = (SOURCE / 'fuzz/inputs/texture' / name).read_bytes()
    assert value(file, coord=[0.5, 0.5], lod=0.25, sampler={'mip': 'linear'}) == [0.75, 0, 0.25, 1]


@pytest.mark.parametrize(
    'internal, layout, data, wanted',
    [
        (0x8C47, LUMINANCE, [128], [SRGB_GREY] * 3 + [1]),  # GL_SLUMINANCE8
        (0x8C45, LUMINANCE_ALPHA, [128, 128], [SRGB_GREY] * 3 + [GREY]),  # GL_SLUMINANCE8_ALPHA8
        (0x8040, LUMINANCE, [128], [GREY] * 3 + [1]),  # GL_LUMINANCE8
        (0x8040, RED, [128], [GREY] * 3 + [1]),
        (0x804B, LUMINANCE, [128], [GREY] * 4),  # GL_INTENSITY8
        (LUMINANCE_ALPHA, LUMINANCE_ALPHA, [255, 128], [1, 1, 1, GREY]),
        (0x8051, RGBA, [255, 0, 128, 0], [1, 0, GREY, 1]),  # GL_RGB8
        (RGB, RGBA, [255, 0, 128, 0], [1, 0, GREY, 1]),
        (0x8C41, RGBA, [128, 0, 255, 0], [SRGB_GREY, 0, 1, 1]),  # GL_SRGB8
        (0x8C43, RGB, [128, 0, 255], [SRGB_GREY, 0, 1, 1]),  # GL_SRGB8_ALPHA8
        (0x8229, RGBA, [128, 9, 9, 9], [GREY, 0, 0, 1]),  # GL_R8
        (0x8056, RGBA, [128, 0, 0, 255], [8 / 15, 0, 0, 1]),  # GL_RGBA4
    ],
)
def test_a_ktx_file_keeps_what_its_internal_format_does(internal, layout, data, wanted):
    padded = data + [0] * (-len(data) % 4)
    assert value(ktx((1, 1), padded, internal=internal, layout=layout, kind=UNSIGNED_BYTE)) == wanted


def test_floats_are_clamped_into_a_normalised_internal_format():
    file = ktx((1, 1), struct.pack('<4f', 7, -1, 0.2, 1), internal=0x8058, layout=RGBA, kind=FLOAT)
    assert value(file) == [1, 0, 0.2, 1]


@pytest.mark.parametrize('stated, face', [(1, [0, 0, 0]), (4, [0, 0, 0]), (24, [0, 0, 0]), (6, [])])
def test_a_ktx_cube_is_padded_as_its_stated_size_shows(stated, face):
    data = sum(([51 * i] + face for i in range(6)), [])
    file = ktx((1, 1), data, internal=0x8229, layout=RED, kind=UNSIGNED_BYTE, faces=6, stated=stated)
    assert value(file, coord=[0, 0, -1], sampler={'mag': 'nearest'}) == [1, 0, 0, 1]


@pytest.mark.parametrize(
    'file',
    [
        ktx((2, 2), bytes(64), internal=0x8058, layout=RGBA, kind=UNSIGNED_BYTE),
        ktx((4, 4), bytes(16), internal=0x83F0),
        ktx2((1, 1), bytes(8)),
        ktx2((1, 1), zlib.compress(bytes(4)), scheme=3, inflated=8),
    ],
    ids=['ktx', 'compressed ktx', 'ktx2', 'zlib ktx2'],
)
def test_a_stated_size_that_does_not_fit_is_refused(file):
    assert 'level 0 states' in refusal(file)


@pytest.mark.parametrize(
    'file',
    [
        ktx2((2, 2), CHECKER, levels=0),
        ktx((2, 2), CHECKER, internal=0x8058, layout=RGBA, kind=UNSIGNED_BYTE, levels=0),
    ],
    ids=['ktx2', 'ktx'],
)
def test_a_file_with_no_levels_gets_them_generated(file):
    assert value(file, coord=[0.25, 0.25], lod=1, sampler={'mip': 'linear'}) == [GREY] * 3 + [1]


def test_levels_that_cannot_be_generated_matter_only_to_a_mip_filter():
    file = ktx2((4, 4), ASTC_RED, vk_format=157, levels=0)
    assert 'asks for its levels to be generated' in refusal(file, sampler={'mip': 'linear'})
    assert value(file, sampler={'mip': 'linear'}, level_count=1) == value(file).expected == [1, 0, 0, 1]


@pytest.mark.parametrize(
    'file, red',
    [
        (ktx2((1, 1), [128, 0, 0, 128], flags=1), GREY),
        (ktx2((1, 1), [255, 0, 0, 128]), GREY),
        (dds((1, 1), [128, 0, 0, 128], dx10=(28, 3, 0, 1, 2)), GREY),
        (dds((1, 1), [128, 0, 0, 128], dx10=(28, 3, 0, 1, 1)), 64 / 255),
        (dds((4, 4), [128, 128] + [0] * 6 + [0, 0xF8, 0, 0xF8, 0, 0, 0, 0], code=b'DXT4'), 1),
    ],
    ids=['flagged ktx2', 'straight ktx2', 'flagged dds', 'straight dds', 'dxt4'],
)
def test_a_file_is_premultiplied_once(file, red):
    assert value(file, premultiply=True) == [red, 0, 0, GREY]


def test_a_ktx2_file_that_contradicts_itself_needs_the_case_to_decide():
    file = ktx2((1, 1), [128] * 4, transfer=2)
    assert 'disagree on whether it is sRGB' in refusal(file)
    assert value(file, format='srgb8_a8') == [SRGB_GREY] * 3 + [GREY]


@pytest.mark.parametrize(
    'mode, colour, wanted',
    [
        ('L', 28, [28, 28, 28, 255]),
        ('LA', (28, 99), [28, 28, 28, 99]),
        ('RGB', (1, 2, 3), [1, 2, 3, 255]),
        ('RGBA', (1, 2, 3, 4), [1, 2, 3, 4]),
    ],
)
def test_pillows_dds_files(mode, colour, wanted):
    image = Image.new(mode, (7, 6))
    image.putpixel((5, 4), colour)
    image.save('pillow.dds')
    assert value(pathlib.Path('pillow.dds').read_bytes(), coord=[5, 4]) == [code / 255 for code in wanted]


def test_the_grey_dds_files_of_later_pillows():
    assert value(dds((1, 1), [28], pixel=0x20000, bits=8, masks=(0xFF000000,) * 3 + (0,))) == [
        28 / 255
    ] * 3 + [1]
    assert value(dds((1, 1), [0, 128], pixel=0x20001, bits=16, masks=(0xFF,) * 3 + (0xFF000000,))) == [
        0,
        0,
        0,
        GREY,
    ]


@pytest.mark.parametrize(
    'masks', [(0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000), (0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000)]
)
def test_ten_bit_masks_are_read_as_d3dx_meant_them(masks):
    assert value(dds((1, 1), words(0xC00003FF), masks=masks)) == [1, 0, 0, 1]


@pytest.mark.parametrize(
    'flags, stated, pitch',
    [(8, 12, 12), (8, 64, 64), (8, 10, 10), (0x80000, 36, 12), (0, 0, 12), (8, 12, 9), (8, 27, 9)],
)
def test_a_dds_row_has_the_pitch_that_the_files_size_bears_out(flags, stated, pitch):
    rows = [bytes(colour * 3).ljust(pitch, b'\x77') for colour in ([0, 0, 255], [0, 255, 0], [255, 0, 0])]
    file = dds(
        (3, 3), b''.join(rows), flags=0x1007 | flags, pitch=stated, pixel=0x40, bits=24, masks=BGR_MASKS
    )
    assert value(file, coord=[0, 2]) == [0, 0, 1, 1]


def test_every_level_of_a_padded_dds_file_is_padded():
    data = bytes(36) + bytes([255, 0, 0, 0])
    options = {'flags': 0x2100F, 'pitch': 12, 'levels': 2, 'pixel': 0x40, 'bits': 24, 'masks': BGR_MASKS}
    assert value(dds((3, 3), data, **options), lod=1) == [0, 0, 1, 1]
    assert 'pitch of 12 bytes' in refusal(dds((3, 3), data[:35], **options))


@pytest.mark.parametrize(
    'size, options',
    [
        ((4, 4), {'dx10': (134, 3, 0, 1, 0)}),
        ((8, 5), {'dx10': (153, 3, 0, 1, 0)}),
        ((12, 12), {'dx10': (187, 3, 0, 1, 0)}),
        ((10, 5), {'code': b'AS:5'}),
    ],
)
def test_astc_in_dds(size, options):
    assert value(dds(size, ASTC_RED, **options), coord=[size[0] - 1, size[1] - 1]) == [1, 0, 0, 1]


REFUSED = {
    'PVRTC': ktx((8, 8), bytes(32), internal=0x8C00),
    'GL_R3_G3_B2': ktx((1, 1), bytes(4), internal=0x2A10, layout=RGB, kind=UNSIGNED_BYTE),
    'cannot fill': ktx((1, 1), bytes(4), internal=0x8D7C, layout=RGBA, kind=UNSIGNED_BYTE),
    'D24_UNORM_S8_UINT': ktx2((1, 1), bytes(4), vk_format=129),
    'HDR ASTC': ktx2((4, 4), bytes(16), vk_format=1000066000),
    'NV12': dds((2, 2), bytes(6), dx10=(103, 3, 0, 1, 0)),
    'YCbCr': dds((2, 1), bytes(4), code=b'YUY2'),
    'palette': dds((1, 1), bytes(1025), pixel=0x20, bits=8),
    '3 for red, 3 for green, 2 for blue': dds((1, 1), bytes(1), pixel=0x40, bits=8, masks=(0xE0, 0x1C, 3, 0)),
    'Basis': (SOURCE / 'fuzz/inputs/texture/bad-basis.ktx2').read_bytes(),
}


@pytest.mark.parametrize('name', REFUSED)
def test_a_refused_format_is_named_in_words(name):
    assert name in refusal(REFUSED[name])


def zstandard(data):
    return subprocess.run(['zstd', '-1', '-c'], input=data, capture_output=True, check=True).stdout


def test_zstandard_supercompression():
    assert value(ktx2((2, 2), zstandard(bytes(CHECKER)), scheme=2, inflated=16), coord=[1, 0]) == [1, 1, 1, 1]


def save_checker(path, tagged=True, mode='RGB'):
    tags = PngImagePlugin.PngInfo()
    if tagged:
        tags.add(b'sRGB', b'\0')
    Image.frombytes('RGBA', (2, 2), bytes(CHECKER)).convert(mode).save(path, pnginfo=tags)


@pytest.mark.parametrize(
    'tagged, options, vk_format, code',
    [
        (True, [], 43, 188),
        (False, [], 37, 128),
        (False, ['--srgb'], 43, 188),
        (True, ['--linear'], 37, 128),
    ],
)
def test_pyramid_follows_a_pngs_tag_and_flags_what_it_writes(tagged, options, vk_format, code):
    save_checker('in.png', tagged)
    texact('pyramid', 'in.png', '-o', 'out.ktx2', *options)
    file = pathlib.Path('out.ktx2').read_bytes()
    assert file[12] == vk_format and file[struct.unpack_from('<Q', file, 104)[0]] == code
    texact('pyramid', 'in.png', '-o', 'levels', *options)
    level = Image.open('levels/mip-01.png')
    assert level.getpixel((0, 0))[0] == code and ('srgb' in level.info) == (vk_format == 43)


def test_pyramid_flags_what_it_has_premultiplied():
    Image.new('RGBA', (1, 1), (255, 0, 0, 128)).save('in.png')
    texact('pyramid', 'in.png', '--premultiply', '-o', 'out.ktx2')
    assert value(pathlib.Path('out.ktx2').read_bytes(), premultiply=True) == [GREY, 0, 0, GREY]


def header_only_png(size):
    def chunk(kind, data):
        return struct.pack('>I', len(data)) + kind + data + struct.pack('>I', zlib.crc32(kind + data))

    header = chunk(b'IHDR', struct.pack('>2I5B', size, size, 1, 0, 0, 0, 0))
    return b'\x89PNG\r\n\x1a\n' + header + chunk(b'IDAT', bytes(20000))


# Their texels are rubbish, so only a reader that stops at the header gives the right message.
@pytest.mark.parametrize(
    'file',
    [ktx2((8192, 8192), bytes(2000), vk_format=133, scheme=2, inflated=1 << 25), header_only_png(8192)],
    ids=['ktx2', 'png'],
)
def test_a_file_past_the_work_limit_is_refused_from_its_header(file):
    assert 'over the limit' in refusal(file, '--work-limit', 1000)


def test_an_image_of_the_wrong_size_is_refused_from_its_header():
    write('image.png', header_only_png(8192))
    assert 'is 8192 x 8192' in texact('judge', SOURCE / 'examples/two-texels.json', 'image.png', status=2)


def peak_megabytes(*arguments):
    child = subprocess.Popen(['texact', *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    assert child.returncode == 0
    return usage.ru_maxrss / 1024


def test_one_lookup_in_a_large_compressed_texture_decodes_little_of_it():
    skip_if_sanitised()
    file = ktx2((8192, 8192), zstandard(bytes(1 << 25)), vk_format=133, scheme=2, inflated=1 << 25)
    write_case(file, coord=[0.5, 0.5], sampler={'mag': 'linear'})
    # Decoded, the texture takes 512 MiB.
    assert peak_megabytes('sample', 'case.json') < 200
    assert peak_megabytes('run', 'case.json', '--device', 'model:like-nvidia', '--no-probe') < 300


@pytest.mark.parametrize('vk_format, side, block_bytes', [(133, 4, 8), (146, 4, 16), (166, 6, 16)])
def test_blocks_that_are_decoded_on_demand_give_the_same_results(vk_format, side, block_bytes):
    need_device('gl:llvmpipe')
    blocks = -(-1030 // side)
    write(
        'file',
        ktx2(
            (1030, 1030),
            (
                random.Random(1).randbytes(blocks * blocks * block_bytes)
                if vk_format < 157
                else b''.join(
                    ASTC_RED[:8] + struct.pack('<4H', i % 65536, i * 7 % 65536, 0, 65535)
                    for i in range(blocks * blocks)
                )
            ),
            vk_format=vk_format,
            transfer=0,
        ),
    )
    lookups = [{'coord': [i * 0.0371, i * 0.0913]} for i in range(64)]
    # A case with many reads has its texture decoded whole.
    for name, count in (('few', 1), ('many', 512)):
        write(
            f'{name}.json',
            {
                'format': 1,
                'texture': {'file': 'file'},
                'sampler': {'mag': 'linear'},
                'lookups': lookups * count,
                'columns': 64,
            },
        )
    few, many = (json.loads(texact('sample', f'{name}.json'))['values'] for name in ('few', 'many'))
    assert few == many[:64]
    for device in ('gl:llvmpipe', 'model:like-nvidia', 'model:fault-half-texel'):
        texact('run', 'few.json', 'many.json', '--device', device, '--no-probe', '-o', 'out', status=(0, 1))
        few, many = results()['few'], results()['many']
        assert (few['status'], few['pixels_outside'] * 512) == (many['status'], many['pixels_outside'])
