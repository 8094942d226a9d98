"""What `judge` makes of a file that cannot hold all of a case's values."""

import json

import pytest
from PIL import Image

from program import texact, write


def judge(values, pixels, status):
    """Judges a PNG of the pixels against a case that reads the values."""
    write(
        'case.json',
        {
            'format': 1,
            'texture': {'format': 'rgba32f', 'size': [len(values), 1], 'levels': [sum(values, [])]},
            'operation': 'fetch',
            'lookups': [{'coord': [x, 0]} for x in range(len(values))],
        },
    )
    image = Image.new('RGBA', (len(pixels), 1))
    image.putdata(pixels)
    image.save('image.png')
    output = texact('judge', 'case.json', 'image.png', '--profile', 'strict', '--json', status=status)
    return json.JSONDecoder().raw_decode(output)[0]


@pytest.mark.parametrize(
    'value, pixel', [([5, 6, 7, 8], (255, 255, 255, 255)), ([-1, 0, 0, 1], (0, 0, 0, 255))]
)
def test_an_image_whose_every_pixel_was_clamped_is_no_pass(value, pixel):
    result = judge([value], [pixel], status=3)
    assert result['status'] == 'skip' and 'cannot hold' in result['message']


def test_only_the_clamped_pixels_go_unjudged():
    result = judge(
        [[5, 0.2, 0, 1], [1, 0.2, 0, 1], [1.001, 0, 0, 1]],
        [(255, 51, 0, 255), (255, 51, 0, 255), (255, 0, 0, 255)],
        status=0,
    )
    assert result['pixels_undefined'] == 1


@pytest.mark.parametrize('pixel', [(128, 51, 0, 255), (255, 99, 0, 255)])
def test_a_pixel_that_no_clamp_explains_still_fails(pixel):
    assert judge([[5, 0.2, 0, 1]], [pixel], status=1)['status'] == 'fail'
