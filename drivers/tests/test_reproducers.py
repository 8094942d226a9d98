"""A reproducer shares no code with an adapter, so it is a second opinion on each accusation."""

import re

import pytest
from program import SOURCE, build_folder, execute, need_device, read, shell, skip_if_sanitised, texact, write

BUGS = SOURCE / 'examples/bugs'
UNWRITABLE = {'depth-cube-seams': 'depths that are not plainly uploaded'}
VALIDATED = {'VK_INSTANCE_LAYERS': 'VK_LAYER_KHRONOS_validation', 'MESA_DEBUG': '1'}


def build():
    """Builds bug.c as its comment says, and returns the command that runs it."""
    compile_it, run_it = re.search(r'(cc bug.c .*) && (.*)', read('bug.c')).groups()
    assert shell(f'{compile_it} -Wall -Wextra -Werror') == ''
    return run_it


def run_cleanly(command, status, **env):
    output = shell(command, status=status, env={**VALIDATED, 'MESA_SHADER_CACHE_DISABLE': 'true', **env})
    assert 'Validation' not in output and 'Mesa:' not in output
    return output


@pytest.mark.parametrize('folder', sorted(path.name for path in BUGS.iterdir() if path.is_dir()))
def test_each_known_bug_that_is_here_shows_without_texact(folder):
    skip_if_sanitised()
    device = folder.replace('-', ':')
    need_device(device)
    shown = 0
    for case in (BUGS / folder).iterdir():
        if case.stem in UNWRITABLE:
            assert UNWRITABLE[case.stem] in texact('reproduce', case, '--device', device, status=2)
            continue
        if 'nothing to reproduce' in texact(
            'reproduce', case, '--device', device, '-o', 'bug.c', status=(0, 3)
        ):
            continue
        shell(build(), status=1)
        shown += 1
    assert shown


@pytest.mark.parametrize(
    'device, case, fault',
    [
        ('gl:llvmpipe', 'wrap.2d.repeat.linear.rgba8.npot', {'LP_PERF': 'no_linear'}),
        (
            'gles:llvmpipe',
            'filter.2d.linear_mip_linear.mag_linear.explicit.rgba8.pot',
            {'LP_PERF': 'no_mip_linear'},
        ),
        ('gl:llvmpipe', 'blend.half_red.rgba8', {'LP_PERF': 'no_blend'}),
        ('vulkan:swiftshader', 'upload.margin.2d.rgba8', {'VULKAN_FAULT': 'row-length'}),
        ('vulkan:swiftshader', 'view.later_layer.2d.rgba8', {'VULKAN_FAULT': 'view-layer'}),
    ],
)
def test_a_program_fails_with_a_planted_fault_and_passes_without(device, case, fault):
    skip_if_sanitised()
    need_device(device)
    if 'VULKAN_FAULT' in fault:
        fault = {**fault, 'LD_PRELOAD': str(build_folder() / 'drivers/tests/mocks/libfaulty_vulkan.so')}
    uncached = {'MESA_SHADER_CACHE_DISABLE': 'true'}
    texact('reproduce', f'texact.{case}', '--device', device, '-o', 'bug.c', env={**fault, **uncached})
    command = build()
    assert 'expected' in run_cleanly(command, 1, **fault)
    run_cleanly(command, 0)
    assert 'texact/' not in read('bug.c')


def test_an_opencl_program_fails_on_one_driver_and_passes_on_another():
    skip_if_sanitised()
    need_device('opencl:pocl')
    need_device('opencl:rusticl')
    texact('reproduce', BUGS / 'opencl-pocl/border-alpha.json', '--device', 'opencl:pocl', '-o', 'bug.c')
    shell(build(), status=1)
    execute('./bug', 'llvmpipe', env={'RUSTICL_ENABLE': 'llvmpipe'})


def test_a_gl_lookup_is_short():
    need_device('gl:softpipe')
    case = BUGS / 'gl-softpipe/mirror-on-texel-centre.json'
    assert len(texact('reproduce', case, '--device', 'gl:softpipe').splitlines()) < 150


def test_what_cannot_be_written_is_refused_by_name():
    need_device('gl:softpipe')
    options = '--device', 'gl:softpipe'
    assert 'nothing to reproduce' in texact(
        'reproduce', SOURCE / 'examples/two-texels.json', *options, status=3
    )
    lookups = [{'coord': [0.5, 0.5]}]
    texture = {'size': [4, 4], 'pattern': 'noise'}
    write('loop.json', {'format': 1, 'texture': texture, 'lookups': lookups, 'control_flow': 'loop'})
    assert '"control_flow=loop"' in texact('reproduce', 'loop.json', '--no-reduce', *options, status=2)
