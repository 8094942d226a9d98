"""What hardware is known to do, and may. The images are worked out here, apart from texact's own models."""

import json

import pytest
from images import half, judge, truncated_half
from program import results, run_on, texact, write

FLOAT_SEAMS = 'texact.cube.seams.linear.rgba32f.pot', 'texact.cube.seams.linear.rgba32f.thin'


def whole_target(color, **state):
    corners = [(-1, -1), (3, -1), (-1, 3)]
    return {'vertices': [{'position': [x, y, 0.5, 1], 'color': color} for x, y in corners], **state}


def blend_case(target_format, destination, source, blend):
    target = {'size': [1, 1], 'format': target_format, 'clear': destination}
    return {'target': target, 'draws': [whole_target(source, blend=blend, interpolation='flat')]}


@pytest.mark.parametrize('rounded', [half, truncated_half])
@pytest.mark.parametrize('target_format', ['rgba32f', 'rgba16f'])
def test_advanced_blending_may_work_in_halves(target_format, rounded):
    source, destination = [0.31, 0.52, 0.11, 0.7], [0.4375, 0.15625, 0.59375, 0.8125]
    sa, da = rounded(source[3]), destination[3]
    both, source_only = rounded(sa * da), rounded(sa * rounded(1 - da))
    destination_only = rounded(da * rounded(1 - sa))

    def multiply(s, d):
        s, d = rounded(rounded(s) / sa), rounded(d / da)
        covered = rounded(rounded(rounded(s * d) * both) + rounded(s * source_only))
        return rounded(covered + rounded(d * destination_only))

    pixel = [multiply(s, d) for s, d in zip(source, destination)]
    case = blend_case(target_format, destination, source, 'multiply')
    assert judge(case, [pixel]) != 'fail'
    assert judge(case, [[pixel[0] + 0.02, *pixel[1:]]]) == 'fail'


@pytest.mark.parametrize('rounded', [half, truncated_half])
def test_a_blend_may_be_worked_out_as_a_step_from_the_destination(rounded):
    source, destination = [0.0013, 0.021, 0.0007, 0.993], [0.96875, 0.90625, 0.78125, 1]
    alpha = rounded(source[3])
    steps = [rounded(rounded(rounded(s) - d) * alpha) for s, d in zip(source[:3], destination)]
    pixel = [rounded(d + step) for d, step in zip(destination, steps)] + [1]
    case = blend_case('rgba16f', destination, source, 'straight_over')
    assert judge(case, [pixel]) != 'fail'
    assert judge(case, [[pixel[0] + 0.005, *pixel[1:]]]) == 'fail'


@pytest.mark.parametrize('api', ['vulkan', 'gl'])
def test_an_offset_may_be_reached_along_the_quads_differences(api):
    """Red goes from 0 to 1 over 32 pixels, while w falls from 16 to 1."""
    corners = [([-16, -16, 8, 16], 0), ([3, -1, 0.5, 1], 1), ([-16, 48, 8, 16], 0)]
    draw = {
        'vertices': [{'position': position, 'color': [red, 0, 0, 1]} for position, red in corners],
        'location': 'at_offset',
        'location_offset': [-0.375, 0],
    }
    case = {'target': {'size': [16, 16]}, 'draws': [draw]}

    def red(x):
        return x / (x + (32 - x) / 16)

    def image(step):
        row = [red(x + 0.5) + step * (red((x | 1) + 0.5) - red((x & ~1) + 0.5)) for x in range(16)]
        return [[value, 0, 0, 1] for value in row * 16]

    assert judge(case, image(-0.375), '--api', api, '--subpixel-bits', 8, '--profile', 'strict') == 'pass'
    assert judge(case, image(0), '--api', api, '--subpixel-bits', 8) == 'fail'


@pytest.mark.parametrize(
    'name, swapped', [('r4g4b4a4_unorm_pack16', [1, 0, 0, 0]), ('b4g4r4a4_unorm_pack16', [0, 0, 1, 0])]
)
def test_opaque_black_may_be_swapped_in_4444_formats_under_vulkan(name, swapped):
    def case(format_name):
        return {
            'texture': {'size': [1, 1], 'format': format_name, 'levels': [[5, 5, 5, 5]]},
            'sampler': {'wrap': 'clamp_to_border', 'border': [0, 0, 0, 1]},
            'lookups': [{'coord': [2.5, 0.5]}],
        }

    assert judge(case(name), [swapped]) == 'warn'
    assert judge(case(name), [[0, 1, 0, 0]]) == 'fail'
    assert judge(case(name), [swapped], '--api', 'gl') == 'fail'
    assert judge(case('rgba8'), [swapped]) == 'fail'


def test_min_and_max_define_only_red_where_the_device_says_so():
    name = 'texact.reduction.max.2d.*rgba8'
    run_on('model:min-max-of-red', name)
    assert {result['status'] for result in results().values()} == {'pass'}
    case = next(iter(results()))
    texact('render', case, '--device', 'model:min-max-of-red', '-o', 'red.exr')
    texact('judge', case, 'red.exr', status=1)


def test_opencl_gives_no_formula_for_the_lod():
    texture = {'size': [16, 16], 'format': 'r32f', 'levels': [[k] * (16 >> k) ** 2 for k in range(5)]}
    lookups = [{'coord': [0.5, 0.5], 'ddx': [0.0625, 0], 'ddy': [0, 0.5]}]
    case = {'texture': texture, 'sampler': {'mip': 'nearest'}, 'lookups': lookups, 'stage': 'compute'}
    assert judge(case, [[0, 0, 0, 1]], '--api', 'opencl') == 'warn'
    assert judge(case, [[7, 0, 0, 1]], '--api', 'opencl') == 'fail'
    assert judge(case, [[0, 0, 0, 1]], '--api', 'vulkan') == 'fail'


def test_a_rip_map_says_nothing_of_whose_lod_a_light_map_has():
    run_on('model:opencl-own-lod', 'texact.texture.2d.*.mip_rip.light_map')


def far_mirror_result(offset, api):
    """The texel after the right one is read."""
    case = {
        'format': 1,
        'texture': {'type': '1d', 'size': [4], 'format': 'r32f', 'levels': [[0, 1, 2, 3]]},
        'sampler': {'wrap': 'mirrored_repeat'},
        'offset': [offset],
        'lookups': [{'coord': [0.125]}],
    }
    write('case.json', case)
    write('image.json', {'values': [[[0, 1, 2, 3, 3, 2, 1][offset + 1], 0, 0, 1]]})
    return json.loads(texact('judge', 'case.json', 'image.json', '--api', api, '--json', status=1))


def test_a_failure_names_the_waiver_that_covers_it():
    far = far_mirror_result(4, 'vulkan')
    assert 'Arm' in far['waiver'] and far['basis'] == 'policy'
    assert 'waiver' not in far_mirror_result(2, 'vulkan')
    assert 'waiver' not in far_mirror_result(4, 'gl')


def failures_on(model, *cases):
    run_on(model, *cases, '--no-diagnosis', status=1)
    return {name: result for name, result in results().items() if result['status'] == 'fail'}


def test_only_the_core_cases_about_seams_read_the_corners_of_binary32_cubes():
    failed = failures_on('model:fault-float-cube-corner')
    assert sorted(failed) == list(FLOAT_SEAMS)
    assert all('PowerVR' in result['waiver'] for result in failed.values())


def test_only_the_core_cases_about_formats_read_negative_snorm():
    failed = failures_on('model:fault-negative-snorm')
    assert {name.split('.')[1] for name in failed} == {'format', 'compressed'}
    assert all('PowerVR' in result['waiver'] for result in failed.values())


def test_no_core_case_mirrors_with_an_offset_as_large_as_a_level():
    checked = 0
    for name in texact('list', 'texact.*offset*', '--core').split():
        case = json.loads(texact('show', name))
        if 'mirrored_repeat' in case.get('sampler', {}).get('wrap', []):
            smallest = [size >> case['sampler']['max_level'] for size in case['texture']['size']]
            assert all(abs(offset) < size for offset, size in zip(case['offset'], smallest)), name
            checked += 1
    assert checked


def test_another_fault_in_a_waived_case_has_no_waiver():
    failed = failures_on('model:fault-red-blue', *FLOAT_SEAMS, 'texact.format.2d.rgba8_snorm.codes')
    assert len(failed) == 3 and not any('waiver' in result for result in failed.values())
