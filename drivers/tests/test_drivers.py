"""The adapters on the software drivers."""

import json
import os

import pytest
from program import SOURCE, failures, gates, is_sanitised, need, need_device
from program import read, results, run_file, run_on, shell, skip_if_sanitised, texact, write

BUGS = SOURCE / 'examples/bugs'

# Switches that break llvmpipe would otherwise poison Mesa's cache.
UNCACHED = {'MESA_SHADER_CACHE_DISABLE': 'true'}


def count_legal():
    return sum(result['status'] in ('pass', 'warn') for result in run_file()['results'])


def causes():
    return [result['diagnosis']['cause'] for result in results().values() if 'diagnosis' in result]


# zink, GL ES and SwiftShader share their adapters with llvmpipe, and compiling all their shaders is slow.
@pytest.mark.parametrize(
    'device, fraction, named',
    [
        ('gl:llvmpipe', 1, []),
        ('vulkan:llvmpipe', 1, []),
        ('gl:zink', 5, []),
        ('gles:llvmpipe', 5, []),
        ('vulkan:swiftshader', 2, []),
        ('opencl:rusticl', 1, []),
        ('opencl:pocl', 1, ['border alpha is 0, should be 1']),
        ('gl:softpipe', 1, ['repeat takes the texel index as unsigned', 'one texel off']),
    ],
)
def test_the_core_set_fails_only_by_known_bugs(device, fraction, named):
    skip_if_sanitised()
    need_device(device)
    output = run_on(
        device, '--baseline', SOURCE / 'baselines', '--fraction', fraction, '--no-retry', status=(0, 1)
    )
    assert not (failures() and 'Baseline for' in output), output
    assert count_legal() > 400 / fraction
    for result in results().values():
        assert result['status'] in ('pass', 'warn', 'skip') or 'known_bug' in result, result['case']
    assert not any(cause.startswith('unexplained') for cause in causes())
    for words in named:
        assert any(words in cause for cause in causes())


def test_a_known_bug_is_labelled_without_a_baseline_and_still_gates():
    cases = 'texact.border.2d.opaque_black.*.r32f'
    need_device('opencl:pocl')
    assert 'match known driver bugs' in run_on('opencl:pocl', cases, status=1)
    assert run_file()['results'][0]['known_bug']['cases'] == ['examples/bugs/opencl-pocl/border-alpha.json']
    assert 'known driver bugs' not in run_on('model:fault-half-texel', cases, status=1)


def test_a_target_that_gl_has_no_renderbuffer_for_is_a_skip_under_validation_too():
    need_device('gl:softpipe')
    run_on('gl:softpipe', 'texact.target.r8_srgb.blend', '--validate', status=3)


def test_a_case_of_one_size_does_not_spoil_the_next():
    need_device('gl:softpipe')
    run_on('gl:softpipe', 'texact.mipgen.2d_array.box.r32f.*')


@pytest.mark.parametrize(
    'device, rasterises', [('gl:llvmpipe', True), ('vulkan:llvmpipe', True), ('opencl:pocl', False)]
)
def test_a_png_case_runs_and_says_whose_stages_it_used(device, rasterises):
    need_device(device)
    run_on(device, SOURCE / 'examples/brick-wall.json')
    assert count_legal() == 1
    ours = run_file()['results'][0]['stages']['texact']
    assert ours == [] if rasterises else 'coverage' in ours


def test_each_bugs_case_fails_as_a_known_bug_or_not_at_all():
    """A driver may have mended a bug, lack the feature that it is in, or have another that hides it."""
    skip_if_sanitised()
    need_device('vulkan:swiftshader')
    seen = 0
    for case in BUGS.glob('*/*.json'):
        assert f'{case.parent.name}/{case.name}' in read(BUGS / 'index.json')
        run_on(case.parent.name.replace('-', ':'), case, status=(0, 1, 3))
        (result,) = run_file()['results']
        if failures():
            assert 'known_bug' in result, case.name
            seen += str(case.relative_to(SOURCE)) in result['known_bug']['cases']
    assert seen > 15


@pytest.mark.parametrize(
    'switch, cases',
    [
        ('no_linear', 'texact.wrap.2d.repeat.linear.*'),
        ('no_mip_linear', 'texact.filter.2d.linear_mip_linear.*'),
        ('no_blend', 'texact.blend.half_red.*'),
        ('no_depth', 'texact.depth.*less*'),
    ],
)
def test_a_sabotaged_llvmpipe_fails(switch, cases):
    need_device('gl:llvmpipe')
    run_on('gl:llvmpipe', cases, '--core')
    run_on('gl:llvmpipe', cases, '--core', env={**UNCACHED, 'LP_PERF': switch}, status=1)
    assert set(failures().values()) == {'Fail'}
    assert run_file()['environment']['LP_PERF'] == switch


def lavapipe_accuracy(switch='', status=0):
    need_device('vulkan:llvmpipe')
    cases = 'texact.accuracy.lod.*', 'texact.accuracy.filter_unorm8.*'
    said = run_on('vulkan:llvmpipe', *cases, env={**UNCACHED, 'GALLIVM_PERF': switch}, status=status)
    return run_file()['devices'][0]['accuracy'], said


def test_a_worse_lod_looks_worse_whether_it_fails_or_not():
    skip_if_sanitised()
    # Its logarithm is a straight line between powers of two of the squared scale, which is 0.043 off at most.
    assert lavapipe_accuracy()[0]['lod']['max'] == pytest.approx(0.043, abs=0.005)
    assert lavapipe_accuracy('rho_approx')[0]['lod']['p99'] > 0.2
    accuracy, said = lavapipe_accuracy('brilinear', status=1)
    assert accuracy['lod']['p99'] > 0.2 and 'brilinear' in said


def test_filtering_in_floats_shows_in_the_accuracy_of_the_filter():
    assert lavapipe_accuracy()[0]['filter_unorm8']['p99'] == pytest.approx(1, abs=0.5)
    assert lavapipe_accuracy('no_aos_sampling')[0]['filter_unorm8']['p99'] < 0.05


def validate(device, fraction, env=None):
    """Under --validate any complaint is a crash. Validators are slow, and speed is not what is tested."""
    fraction *= 7 if is_sanitised() else 1
    run_on(device, '--validate', '--fraction', fraction, '--timeout', 600, env=env, status=(0, 1))
    assert 'Pass' in gates().values()
    assert not {'Crash', 'Timeout'} & set(gates().values())


def test_vulkan_is_clean_under_the_validation_layer():
    need_device('vulkan:llvmpipe')
    validate('vulkan:llvmpipe', 3, {'VK_LOADER_DEBUG': 'layer'})
    assert 'VK_LAYER_KHRONOS_validation' in read('out/drivers.log')


@pytest.mark.parametrize('device, fraction', [('gl:softpipe', 1), ('gles:llvmpipe', 5)])
def test_gl_is_clean_under_khr_debug(device, fraction):
    need_device(device)
    validate(device, fraction)


def test_opencl_is_clean_under_oclgrind():
    oclgrind = '/usr/lib/oclgrind/liboclgrind-rt-icd.so'
    skip_if_sanitised()
    need(os.path.exists(oclgrind), 'Oclgrind')
    checks = {'OCLGRIND_CHECK_API': '1', 'OCLGRIND_DATA_RACES': '1', 'OCLGRIND_LOG': os.path.abspath('log')}
    validate('opencl', 29, {'OCL_ICD_VENDORS': oclgrind, **checks})
    assert 'Oclgrind' in read('out/results.json')
    assert read('log') == ''


def test_discovery_adds_nothing_to_a_restricted_api():
    need_device('gl:softpipe')
    listed = texact('devices', env={'GALLIUM_DRIVER': 'llvmpipe'})
    assert 'gl:llvmpipe' in listed and 'softpipe' not in listed and 'model:' not in listed


def probe(device):
    skip_if_sanitised()
    need_device(device)
    shell(f'texact probe --device {device} --json > probe.json')
    return json.loads(read('probe.json'))


def test_the_probe_measures_llvmpipe():
    found = probe('gl:llvmpipe')
    assert found['lod']['formula'] == 'longer_gradient' and found['lod']['log_power'] == 2
    assert next(row for row in found['filters'] if row['format'] == 'rgba8')['subtexel_bits'] == 8
    assert next(row for row in found['predicted'] if row['group'] == 'rgba8_bilinear')['share'] >= 0.99


def test_the_probe_measures_softpipe():
    found = probe('gl:softpipe')
    assert found['lod']['formula'] == 'largest_component' and found['srgb']['max_error'] < 1e-7


def test_the_probe_measures_swiftshader():
    found = probe('vulkan:swiftshader')
    assert found['lod']['log_power'] == 4 and found['raster']['subpixel_bits'] == 4


def test_a_limit_that_moves_the_answer_is_printed_and_desktop_gl_breaks_only_policy():
    need_device('gl:softpipe')
    output = run_on('gl:softpipe', BUGS / 'gl-llvmpipe/bias-unclamped.json', status=1)
    assert 'limit on the LOD bias is 16, which makes the right answer (0, 1, 0.125, ' in output
    assert '1 of 1 pixels are outside' in output and 'basis: policy' in output


def test_a_known_bug_cites_the_rule_that_it_breaks():
    need_device('gl:softpipe')
    assert 'rule: storing a colour' in run_on(
        'gl:softpipe', BUGS / 'gl-softpipe/snorm-target-clamped.json', status=1
    )


def test_deqp_mode_names_a_known_bug():
    need_device('gl:softpipe')
    case = '--deqp-case=texact.far.2d.repeat.nearest.rgba8.npot'
    assert 'known bug repeat-far-negative' in texact(case, '--device', 'gl:softpipe', status=1)


def test_the_mean_of_three_integers_at_a_corner_may_have_any_low_bits():
    need_device('vulkan:swiftshader')
    corners = [[x, y, z * 1.01] for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
    write(
        'corners.json',
        {
            'format': 1,
            'texture': {
                'type': 'cube_array',
                'format': 'r32g32b32a32_sint',
                'size': [4, 4, 8],
                'pattern': 'noise',
            },
            'operation': 'gather',
            'lookups': [{'coord': [*corner, cube]} for corner in corners for cube in range(8)],
        },
    )
    run_on('vulkan:swiftshader', 'corners.json')
