"""What the program says of a verdict."""

import re

from program import SOURCE, run_on, texact, write


def judge(values, *options, status):
    write('image.json', {'values': [[red, 0, 0, 1] for red in values]})
    return texact('judge', 'case.json', 'image.json', *options, status=status)


def test_one_pixel_that_breaks_the_specification_decides_the_basis():
    """The worst pixel is far off where GL has no rule. A nearer one has the wrong explicit level."""
    texture = {'type': 'cube', 'size': [8, 8], 'pattern': 'level_coded', 'format': 'r8'}
    lookups = [{'coord': [0, 0, 1], 'ddx': [0.01, 0, 0], 'ddy': [0, 0.01, 0]}, {'coord': [0, 0, 1], 'lod': 0}]
    write('case.json', {'format': 1, 'texture': texture, 'sampler': {'mip': 'linear'}, 'lookups': lookups})
    assert 'basis: policy' in judge([1, 0], '--api', 'gl', status=1)
    output = judge([1, 0.6], '--api', 'gl', status=1)
    assert 'basis: spec' in output and 'pixel (1, 0)' in output


def test_the_bias_is_clamped_to_the_limit_that_is_given():
    texture = {'type': '1d', 'size': [16], 'format': 'r32f', 'levels': [[k] * (16 >> k) for k in range(5)]}
    lookups = [{'coord': [0.5], 'ddx': [0.0625], 'ddy': [0], 'bias': 4}]
    write('case.json', {'format': 1, 'texture': texture, 'sampler': {'mip': 'nearest'}, 'lookups': lookups})
    judge([2], '--api', 'gles', '--bias-limit', 2, '--profile', 'strict', status=0)
    output = judge([4], '--api', 'gles', '--bias-limit', 2, status=1)
    assert 'the golden does not apply here' in output and "not clamped to the device's limit" in output
    judge([2], '--bias-limit', 16, status=1)
    judge([2], status=0)
    judge([4], status=0)
    judge([2], '--bias-limit', 1, status=2)


def test_a_warning_names_the_envelope_that_it_left():
    output = run_on('model:piecewise-log', 'texact.lod.2d.gradient.plain.mip_linear.rgba32f')
    assert 'legal but outside the strict envelope' in output and 'strict range' in output
    assert 'the device advertises 8' in output and 'log2 is piecewise linear' in output
    assert 'permitted' not in output


def test_an_edge_that_some_pattern_of_samples_would_miss_proves_nothing():
    """It stands 0.2 pixel into a column: the standard pattern straddles it, and an ordered grid does not."""
    corners = [{'position': [x, y, 0.5, 1]} for x, y in [(0.1, -4), (0.1, 4), (9, 0)]]
    write(
        'edge.json',
        {'format': 1, 'target': {'size': [4, 64], 'samples': 4}, 'draws': [{'vertices': corners}]},
    )
    texact('render', 'edge.json', '--device', 'model:fault-no-multisampling', '-o', 'one.exr')
    texact('judge', 'edge.json', 'one.exr', '--api', 'gl')
    texact('judge', 'edge.json', 'one.exr', '--api', 'vulkan', status=1)


def test_no_legal_model_fails_a_hard_case():
    """Each of these once showed a hole in an envelope."""
    models = re.findall(r'^model:(?!fault-)\S+', texact('devices', '--models'), re.MULTILINE)
    assert 'model:gles-mobile' in models
    cases = sorted(SOURCE.glob('conformance/tests/hard_cases/*.json'))
    texact('run', *cases, *(f'--device={model}' for model in models), '--no-probe', '-o', 'out')
