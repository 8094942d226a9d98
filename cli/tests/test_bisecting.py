"""The manual's recipe, in a history whose driver is the rogue adapter."""

import re

import pytest
from program import SOURCE, STRUCK, execute, read, rogue_env, rogue_run, shell, write

# What each commit's build leaves. The fault comes with the sixth.
HISTORY = ['good', 'good', 'unloadable', 'unbuildable', 'good', 'bad', 'bad', 'unloadable', 'bad']
STATES = {
    'good': '',
    'bad': 'export ROGUE_WRONG="*"',
    'unloadable': 'export TEXACT_ADAPTER_PATH=/nowhere',
    'unbuildable': 'false',
}


def git(*words):
    return execute('git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', *words)


@pytest.mark.parametrize('history', [HISTORY, ['good'] * 4 + ['unloadable', 'good', 'good', 'bad', 'bad']])
def test_git_bisect_passes_over_a_driver_that_does_not_load(history):
    git('init', '-q')
    for number, state in enumerate(history):
        write('build.sh', f'# {number}\n{STATES[state]}\n')
        git('add', 'build.sh')
        git('commit', '-q', '-m', f'commit {number}')
    (script,) = re.findall(r'```sh\n(#!/bin/sh\n.*?)```', read(SOURCE / 'docs/fixing.md'), re.S)
    for theirs, ours in [
        ('ninja -C build', '. ./build.sh'),
        ('meson devenv -C build ', ''),
        ('bug.json', STRUCK),
        ('vulkan', 'rogue'),
        ('llvmpipe', 'Rogue'),
        ('/tmp/', './'),
    ]:
        assert theirs in script
        script = script.replace(theirs, ours)
    write('step.sh', script)
    git('bisect', 'start', 'HEAD', f'HEAD~{len(history) - 1}')
    shell('git bisect run sh step.sh', env=rogue_env())
    assert git('log', '-1', '--format=%s', 'refs/bisect/bad') == f'commit {history.index("bad")}\n'


def test_only_a_judged_failure_is_a_bad_commit():
    rogue_run('--bisect')
    rogue_run('--bisect', wrong=STRUCK, status=1)
    rogue_run('--bisect', crash=STRUCK, status=1)
    rogue_run('--bisect', skip='*', status=125)
    rogue_run('--bisect', '--expect-device', 'another', status=125)
    rogue_run('--write-baseline', 'baseline.txt')
    rogue_run('--bisect', '--baseline', 'baseline.txt', skip='*', status=125)
