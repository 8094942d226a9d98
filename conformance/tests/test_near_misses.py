"""Wrong images that lie close to a freedom. They are worked out here, apart from texact's own models."""

import pytest
from images import judge
from program import texact

APIS = 'vulkan', 'gl', 'gles'
LINEAR = {'mag': 'linear', 'min': 'linear'}


@pytest.mark.parametrize('api', APIS)
@pytest.mark.parametrize('sampler', [{}, LINEAR])
@pytest.mark.parametrize('name, lowest', [('r8_snorm', -128), ('r16_snorm', -32768)])
def test_the_lowest_snorm_code_is_minus_one(name, lowest, sampler, api):
    texture = {'size': [2, 1], 'format': name, 'levels': [[lowest, lowest]]}
    case = {'texture': texture, 'sampler': sampler, 'lookups': [{'coord': [0.4, 0.5]}]}
    assert judge(case, [[-1, 0, 0, 1]], '--api', api) == 'pass'
    assert judge(case, [[lowest / (-1 - lowest), 0, 0, 1]], '--api', api) == 'fail'


@pytest.mark.parametrize('api', APIS)
def test_a_filtered_comparison_is_between_0_and_1(api):
    case = {
        'texture': {'size': [2, 1], 'format': 'd32_sfloat', 'levels': [[0.75, 0.875]]},
        'sampler': {**LINEAR, 'compare': 'less'},
        'lookups': [{'coord': [0.4, 0.5], 'reference': 0.25}, {'coord': [0.4, 0.5], 'reference': 1}],
    }
    assert judge(case, [[1, 0, 0, 1], [0, 0, 0, 1]], '--api', api) == 'pass'
    assert judge(case, [[1.015, 0, 0, 1], [0, 0, 0, 1]], '--api', api) == 'fail'
    assert judge(case, [[1, 0, 0, 1], [-0.015, 0, 0, 1]], '--api', api) == 'fail'


@pytest.mark.parametrize('api', APIS)
@pytest.mark.parametrize('name', ['rgba16f', 'b10g11r11_ufloat_pack32', 'e5b9g9r9_ufloat_pack32'])
def test_small_floats_may_not_be_filtered_a_tenth_too_dark(name, api):
    channels = 4 if name == 'rgba16f' else 3
    texture = {'size': [2, 1], 'format': name, 'levels': [[0.5] * channels + [0.5625] * channels]}
    case = {'texture': texture, 'sampler': LINEAR, 'lookups': [{'coord': [0.5, 0.5]}]}

    def times(gain):
        return [([0.53125 * gain] * channels + [1])[:4]]

    assert judge(case, times(1), '--api', api) == 'pass'
    assert judge(case, times(0.99), '--api', api) != 'fail'
    assert judge(case, times(0.9), '--api', api) == 'fail'


def triangle(colors, **state):
    corners = [(-1, -1), (3, -1), (-1, 3)]
    vertices = [{'position': [x, y, 0.5, 1], 'color': color} for (x, y), color in zip(corners, colors)]
    return {'vertices': vertices, **state}


def coverage_verdict(alpha, share_at, api):
    """White over black, so that a pixel's colour is the share of its samples that are covered."""
    draw = triangle([[1, 1, 1, alpha]] * 3, alpha_to_coverage=True)
    case = {'target': {'size': [8, 8], 'samples': 4, 'clear': [0, 0, 0, 0]}, 'draws': [draw]}
    shares = [share_at(x, y) for y in range(8) for x in range(8)]
    return judge(case, [[share, share, share, share * alpha] for share in shares], '--api', api)


@pytest.mark.parametrize('api', APIS)
def test_alpha_to_coverage_is_in_proportion_over_a_tile(api):
    assert coverage_verdict(0.25, lambda x, y: 0.25, api) == 'pass'
    assert coverage_verdict(0.25, lambda x, y: int((x + 2 * y) % 4 == 0), api) == 'pass'
    assert coverage_verdict(0.25, lambda x, y: 0.75, api) == 'fail'
    assert coverage_verdict(0.25, lambda x, y: 1, api) == 'fail'
    assert coverage_verdict(0.375, lambda x, y: 0, api) == 'fail'
    assert coverage_verdict(0.625, lambda x, y: 1, api) == 'fail'


@pytest.mark.parametrize('api', ['gl', 'gles'])
def test_a_sample_is_not_the_centre_in_every_pixel(api):
    draw = triangle([[0, 0, 0, 1], [2, 0, 0, 1], [0, 0, 0, 1]], location='at_sample', location_sample=1)
    case = {'target': {'size': [4, 4], 'samples': 4}, 'draws': [draw]}

    def taken_at(place):
        return [[(x + place) / 4, 0, 0, 1] for _ in range(4) for x in range(4)]

    assert judge(case, taken_at(0.875), '--api', api) == 'pass'
    assert judge(case, taken_at(0.25), '--api', api) != 'fail'
    assert judge(case, taken_at(0.5), '--api', api) == 'fail'


@pytest.mark.parametrize(
    'fault, name',
    [
        ('sample-at-centre', 'texact.location.sample.linear.4x'),
        ('no-multisampling', 'texact.samples.4x.flat.rgba16f'),
        ('no-multisampling', 'texact.samples.4x.flat.rgba8'),
    ],
)
def test_gl_must_use_its_samples_even_if_it_does_not_say_where_they_are(fault, name):
    texact('render', name, '--device', f'model:fault-{fault}', '-o', 'wrong.exr')
    texact('judge', name, 'wrong.exr', '--api', 'gl', status=1)
