"""What was written for the first release, or by it, keeps working."""

import os
import shutil

from program import CASES, SOURCE, build_folder, execute, gates
from program import read, run_on, skip_if_sanitised, texact, write

OLD = SOURCE / 'cli/tests/release-1'


def test_its_results_merge_compare_and_report():
    texact('merge', OLD / 'shard-1.json', OLD / 'shard-2.json', '-o', 'merged', status=1)
    texact('report', 'merged', OLD / 'shard-1.json', '-o', 'old.html')
    texact('report', 'merged', '-o', 'old.csv')
    run_on('model:weights-4-rounded', CASES, '--device', 'model:fault-mirror-one-off', out='new', status=1)
    texact('diff', 'merged', 'new')


def test_its_baseline_still_gates():
    run_on('model:fault-mirror-one-off', CASES, '--baseline', OLD / 'baseline.txt')
    assert 'ExpectedFail' in gates().values()


def test_its_cases_keep_their_inputs_and_their_pixels():
    rows = read(OLD / 'manifest.txt').splitlines()
    assert set(rows) <= set(read(SOURCE / 'golden/data/manifest.txt').splitlines())
    write('share/texact/golden/manifest.txt', read(OLD / 'manifest.txt'))
    os.mkdir('bin')
    shutil.copy(build_folder() / 'texact', 'bin')
    names = [row.split()[0] for row in rows[2::20]]
    execute('bin/texact', 'run', *names, '--device', 'model:exact', '--no-probe', '-o', 'out')


def test_its_examples_build_against_todays_tree():
    skip_if_sanitised()
    execute('cmake', '--install', build_folder(), '--prefix', 'tree')
    for example in ('library', 'adapter'):
        execute('cmake', '-S', OLD / example, '-B', example, f'-DCMAKE_PREFIX_PATH={os.getcwd()}/tree')
        execute('cmake', '--build', example)
    assert 'linear 0.5, sRGB code 188' in execute('library/grey')
    run_on('toy', 'texact.wrap.2d.*', '--core', '--profile', 'strict', env={'TEXACT_ADAPTER_PATH': 'adapter'})
    assert 'Pass' in gates().values()


def test_an_adapter_that_was_compiled_then_is_refused_with_the_remedy():
    os.mkdir('toy')
    execute(
        'cc',
        '-shared',
        '-fPIC',
        '-I',
        OLD / 'include',
        OLD / 'adapter/toy.c',
        '-lm',
        '-o',
        'toy/texact-toy.so',
    )
    assert 'recompile it' in run_on('toy', CASES, env={'TEXACT_ADAPTER_PATH': 'toy'}, status=3)
