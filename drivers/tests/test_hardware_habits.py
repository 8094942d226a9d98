"""What drivers for real GPUs do, played by software ones under the libraries in mocks/."""

import glob
import shutil

import pytest
from program import SOURCE, TWO_TEXELS, build_folder, execute, gates, need, need_device
from program import read, results, run_file, run_on, skip_if_sanitised, texact, write


def mock(device, **variables):
    """The environment in which the device has other habits."""
    skip_if_sanitised()
    need_device(device)
    library = 'libmock_opencl.so' if device.startswith('opencl') else 'libmock_gl.so'
    return {'LD_PRELOAD': str(build_folder() / 'drivers/tests/mocks' / library), **variables}


def test_a_driver_that_gives_just_the_version_asked_for_runs_compute():
    case = texact('list', '*.compute*').split()[0]
    run_on('gl:llvmpipe', case, env=mock('gl:llvmpipe', MOCK_GL='exact-version'))
    assert run_file()['devices'][0]['api_version'] >= 'OpenGL 4.3'


def test_egl_without_platforms_gives_its_default_display():
    env = mock('gles:llvmpipe', MOCK_GL='no-platforms')
    run_on('gles:llvmpipe', TWO_TEXELS, env={**env, 'EGL_PLATFORM': 'surfaceless'})
    run_on('gles:llvmpipe', TWO_TEXELS, env={**env, 'TEXACT_EGL_PLATFORM': 'device'}, status=3)


def test_es_3_1_is_validated_through_the_suffixed_functions():
    env = mock('gles:llvmpipe', MOCK_GL='suffixed-debug', MESA_GLES_VERSION_OVERRIDE='3.1')
    run_on('gles:llvmpipe', TWO_TEXELS, '--validate', env=env)


def test_no_program_stays_current_without_its_textures():
    env = mock('gl:llvmpipe', MOCK_GL='wary-clears')
    cases = 'texact.compare.2d.offset.*', 'texact.blend.over.*', 'texact.fill.*clear*'
    run_on('gl:llvmpipe', *cases, '-j', 1, env=env, status=(0, 1))
    assert 'Pass' in gates().values() and not {'Crash', 'Flake'} & set(gates().values())


def test_a_far_gather_offset_reaches_no_other_kind_of_read():
    """Mesa compiles a read with an offset beyond its limit if that is dead code. glslang does not."""
    need_device('gl:llvmpipe')
    case = {'format': 1, 'operation': 'gather', 'offset': [-20, 0], 'lookups': [{'coord': [0.5, 0.5]}]}
    write('far.json', {**case, 'texture': {'size': [64, 64], 'pattern': 'noise'}})
    run_on('gl:llvmpipe', 'far.json', env={'MESA_SHADER_DUMP_PATH': '.', 'MESA_SHADER_CACHE_DISABLE': 'true'})
    gathering = [path for path in glob.glob('FS_*.glsl') if '-20' in read(path)]
    assert gathering
    for path in gathering:
        execute('glslangValidator', '-S', 'frag', path)


def test_a_sample_count_that_does_not_conform_is_skipped():
    write('four.json', {'format': 1, 'target': {'size': [4, 4], 'samples': 4}, 'draws': []})
    run_on('gl:llvmpipe', 'four.json', env=mock('gl:llvmpipe'))
    output = run_on('gl:llvmpipe', 'four.json', env=mock('gl:llvmpipe', MOCK_GL='nonconformant'), status=3)
    assert 'GL_CONFORMANT_NV' in output


@pytest.mark.parametrize(
    'renderer, status',
    [('D3D12 (Microsoft Basic Render Driver)', 3), ('virgl', 3), ('AMD Radeon RX 6800', 0)],
)
def test_only_known_hardware_meets_require_hardware(renderer, status):
    env = mock('gles:llvmpipe', MOCK_GL_RENDERER=renderer)
    run_on('gles', TWO_TEXELS, '--require-hardware', env=env, status=status)


@pytest.mark.parametrize(
    'renderer', ['zink (AMD Radeon RX 6800 (RADV NAVI21))', 'AMD Radeon RX 6800 (LLVM 15.0.6)']
)
def test_no_software_baseline_holds_for_a_gpu(renderer):
    env = mock('gl:llvmpipe', MOCK_GL_RENDERER=renderer)
    assert 'Baseline for' not in run_on('gl*radeon*', TWO_TEXELS, '--baseline', SOURCE / 'baselines', env=env)


def test_thousands_of_draws_stay_inside_the_limit_on_allocations():
    need_device('vulkan:swiftshader')
    corners = [{'position': [x, y, 0, 1]} for x, y in [(-1, -1), (3, -1), (-1, 3)]]
    draws = [
        {'texture': {'size': [1, 1], 'levels': [[i % 256, 0, 0, 255]]}, 'vertices': corners}
        for i in range(2000)
    ]
    write('many.json', {'format': 1, 'target': {'size': [4, 4]}, 'draws': draws})
    run_on('vulkan:swiftshader', 'many.json')
    assert gates()['many'] in ('Pass', 'Warn')


def test_the_embedded_profile_is_recorded():
    run_on('opencl:pocl', TWO_TEXELS, env=mock('opencl:pocl', MOCK_CL='embedded'))
    assert run_file()['devices'][0]['limits']['embedded_profile'] is True


def test_a_drivers_own_mip_images_are_judged():
    cases = 'texact.filter.[123]d.linear_mip_linear.*rgba8*'
    run_on('opencl:pocl', cases, '--core', env=mock('opencl:pocl', MOCK_CL='mips'))
    assert any('lod' in result['stages']['driver'] for result in results().values() if 'stages' in result)
    run_on(
        'opencl:pocl',
        cases,
        '--core',
        env=mock('opencl:pocl', MOCK_CL='mips', MOCK_CL_LOD_ERROR='1'),
        status=1,
    )
    assert any(result.get('diagnosis', {}).get('stage') == 'lod' for result in results().values())


@pytest.mark.parametrize('texture_type', range(4))
def test_the_kernel_for_mip_images_compiles(texture_type):
    need(shutil.which('clang'), 'clang')
    source = read(SOURCE / 'drivers/opencl/plan.cl') + read(SOURCE / 'drivers/opencl/read.cl')
    options = '-x cl -cl-std=CL2.0 -target spir64 -fsyntax-only -Werror -Wno-unused-function'
    execute(
        'clang',
        *options.split(),
        '-DMIPMAPPED',
        f'-DTYPE={texture_type}',
        '-DMAX_LEVELS=16',
        '-',
        stdin=source,
    )
