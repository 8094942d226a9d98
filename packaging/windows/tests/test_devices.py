"""The zip's goldens and adapters, against the same drivers on Linux."""

import json
import os
import shutil

import pytest
from program import TWO_TEXELS, execute, read, run_file, run_on, steady_results, texact
from wine import on_drive, texact_exe, unpacked

SET = os.environ.get('TEXACT_TESTED_SET', '--smoke')
DEVICES = ['gl:llvmpipe', 'opencl:pocl', 'vulkan:llvmpipe']


def listed(output):
    """Mesa may have printed before the list."""
    return {device['id']: device for device in json.loads('{' + output.partition('{')[2])['devices']}


def test_the_reference_gives_every_golden():
    assert 'match the reference' in texact_exe('golden', 'check')


@pytest.mark.parametrize('device', DEVICES)
def test_a_driver_gets_the_verdicts_that_it_gets_on_linux(device):
    texact_exe('run', SET, '--device', device, '--no-probe', '--out', 'windows', status=(0, 1))
    run_on(device, SET, out='linux', status=(0, 1))
    assert steady_results('windows') == steady_results('linux')
    assert sum(result['status'] == 'pass' for result in steady_results('windows').values()) > 40


def test_results_and_reports_name_the_system():
    texact_exe('run', TWO_TEXELS, '--device', 'vulkan', '--no-probe', '--out', 'there')
    run_on('vulkan:llvmpipe', TWO_TEXELS, out='here')
    assert run_file('there')['system'].startswith('Wine ')
    texact('report', 'here', 'there', '-o', 'linux.md')
    texact_exe('report', '*here', '-o', 'windows.md')
    assert read('linux.md') == read('windows.md')
    assert '| Linux ' in read('linux.md') and '| Wine ' in read('linux.md')


def test_a_missing_loader_costs_only_its_api():
    devices = listed(texact_exe('devices', '--json', env={'WINEDLLOVERRIDES': 'vulkan-1=d'}))
    assert [name for name, device in devices.items() if device['usable']] == DEVICES[:2]
    assert 'vulkan-1.dll' in devices['vulkan:unknown']['reason']


def test_a_name_does_not_make_hardware_under_wine():
    disguise = {'force_gl_renderer': 'NVIDIA GeForce GTX 470'}
    device = listed(texact_exe('devices', '--json', env=disguise))['gl:nvidia-geforce-gtx-470']
    assert device['virtual'] and not device['software']
    texact_exe('run', '--smoke', '--device', 'gl', '--require-hardware', env=disguise, status=3)


def test_each_system_uses_the_others_worker():
    cases = 'texact.wrap.2d.repeat.*.rgba8.*'
    shutil.copytree(unpacked(), 'board')
    run_on('vulkan:llvmpipe', cases, out='local')
    run_on('vulkan', cases, '--worker', 'wine board/texact-worker.exe', out='from linux')
    worker = f'"{on_drive("board/texact-worker.exe")}"'
    texact_exe('run', cases, '--device', 'vulkan', '--worker', worker, '--no-probe', '-o', 'from windows')
    assert steady_results('local') == steady_results('from linux') == steady_results('from windows')
    run = run_file('from linux')
    assert run['system'].startswith('Linux ') and run['devices'][0]['system'].startswith('Wine ')
    assert 'no texact-worker answered' in texact_exe('devices', '--worker', 'no-such-program', status=2)


def compile_for_windows(*words):
    execute('x86_64-w64-mingw32-gcc-posix', f'-I{unpacked()}/include', *words, f'-L{unpacked()}/lib')


def test_the_example_adapter_is_built_against_the_zip():
    project = unpacked() / 'examples/adapter'
    toolchain = os.environ['SOURCE'] + '/packaging/windows/mingw.cmake'
    execute(
        'cmake', '-S', project, '-B', 'toy', '--toolchain', toolchain, f'-DCMAKE_PREFIX_PATH={unpacked()}'
    )
    execute('cmake', '--build', 'toy')
    found = listed(texact_exe('devices', '--json', env={'TEXACT_ADAPTER_PATH': 'toy'}))
    assert [device['usable'] for name, device in found.items() if name.startswith('toy:')] == [True]


def test_the_example_programs_use_the_libraries():
    for library in unpacked().glob('*.dll'):
        shutil.copy(library, '.')
    examples = unpacked() / 'examples'
    compile_for_windows(examples / 'library/grey.c', '-o', 'grey.exe', '-ltexact')
    compile_for_windows(examples / 'judge/judge.c', '-o', 'judge.exe', '-ltexact-conformance')
    assert '0.5' in execute('wine', 'grey.exe')
    assert 'pass' in execute('wine', 'judge.exe')
