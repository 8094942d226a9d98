"""Which of an EXR's parts and channels make the picture."""

import pathlib

import pytest
from program import build_folder, execute, texact, write


def write_exr(parts):
    execute(build_folder() / 'conformance/exr_writer', 'in.exr', *parts.split())


@pytest.mark.parametrize(
    'parts, keys, says, status',
    [
        ('a:R=1,G=0,B=0,Y=0.5', {}, '[1, 0, 0, 1]', 0),
        ('a:Y=0.5', {}, '[0.5, 0.5, 0.5, 1]', 0),
        ('a:diffuse.R=0.25,diffuse.G=0.5,diffuse.B=0.75,A=0.5', {}, '[0.25, 0.5, 0.75, 0.5]', 0),
        ('a:diffuse.R=0.25,diffuse.G=0.5,diffuse.B=0.75,Z=9', {}, '[0.25, 0.5, 0.75, 1]', 0),
        ('a:left.R=1,right.R=2', {}, 'left.R, right.R', 2),
        ('a:left.R=1,right.R=2', {'layer': 'right'}, '[2, 0, 0, 1]', 0),
        ('a:left.R=1,right.R=2', {'layer': 'middle'}, 'left.R, right.R', 2),
        ('a:R=1,glow.R=2', {}, 'warning', 0),
        ('a:Y=1,RY=0,BY=0', {}, 'luminance and chroma', 2),
        ('a:Z=1', {}, 'it has Z', 2),
        ('depth:Z=1 colour:R=3', {}, '[3, 0, 0, 1]', 0),
        ('one:R=1 two:R=2', {'part': 'two'}, '[2, 0, 0, 1]', 0),
        ('one:R=1 two:R=2', {}, 'part 1 "two"', 0),
    ],
)
def test_channels_are_chosen_by_the_stated_rule(parts, keys, says, status):
    write_exr(parts)
    write('case.json', {'format': 1, 'texture': {'file': 'in.exr', **keys}, 'lookups': [{'coord': [0, 0]}]})
    assert says in texact('sample', 'case.json', status=status)


def test_a_compression_newer_than_the_library_is_named():
    attribute, zip_number, zstandard_number = b'compression\0\1\0\0\0', bytes([3]), bytes([13])
    write_exr('a:R=1')
    write(
        'in.exr',
        pathlib.Path('in.exr').read_bytes().replace(attribute + zip_number, attribute + zstandard_number),
    )
    assert 'Zstandard (number 13), is not supported; save it with ZIP' in texact(
        'pyramid', 'in.exr', status=2
    )
