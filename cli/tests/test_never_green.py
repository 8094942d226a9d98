"""No mistake may leave a job green."""

import re
from xml.etree import ElementTree

import pytest
from program import CASES, SOURCE, STRUCK, execute, failures, has_text, need_device
from program import read, rogue_env, rogue_run, skip_if_sanitised, started, texact, wait_until, write

ROGUE_RUN = f'run {CASES} --device rogue --no-probe'


def why_the_folder_is_red():
    assert 'Not finished' in read('out/summary.md') and 'Passed' not in read('out/summary.md')
    return ElementTree.parse('out/junit.xml').find('.//error').get('message')


@pytest.mark.parametrize(
    'line, cause',
    [
        (f'{ROGUE_RUN} --basline x', '--basline'),
        (f'{ROGUE_RUN} --baseline absent.txt', 'absent.txt'),
        (f'{ROGUE_RUN} --timeout soon', 'soon'),
        (f'{ROGUE_RUN} --expect-device (', 'regular expression'),
        (f'{ROGUE_RUN} --profile strict --resume', 'cannot resume'),
        (f'{ROGUE_RUN} --write-baseline /dev/full/x', '/dev/full'),
        ('run texact.nothing', 'texact.nothing'),
        ('merge half', 'missing'),
        ('merge absent', 'absent'),
        ('merge', 'too few'),
    ],
)
def test_a_mistake_leaves_a_true_summary_and_junit_file(line, cause):
    rogue_run('--fraction', 2, out='half')
    rogue_run()
    texact(*line.split(), '-o', 'out', env=rogue_env(), status=2)
    assert cause in why_the_folder_is_red()


def test_so_does_a_failed_merge_into_a_new_folder():
    rogue_run('--fraction', 2, out='half')
    texact('merge', 'half', '-o', 'out', status=2)
    assert 'missing' in why_the_folder_is_red()


def test_a_killed_run_does_not_keep_the_last_ones_verdict():
    rogue_run()
    with started('texact', *ROGUE_RUN.split(), '-o', 'out', env=rogue_env(hang=STRUCK)) as run:
        wait_until(lambda: has_text('hanging'), run)
    assert 'killed' in why_the_folder_is_red()


def test_a_driver_that_aborts_while_closing_has_crashed():
    rogue_run('--write-baseline', 'known.txt', close=1, status=1)
    assert failures() == {'texact.device.close': 'Crash'}
    rogue_run('--baseline', 'known.txt', close=1)
    for number in (1, 2):
        rogue_run('--fraction', 2, '--fraction-start', number, out=f'shard{number}', close=1, status=1)
    texact('merge', 'shard1', 'shard2', '-o', 'out', status=1)
    texact('sample', STRUCK, '--device', 'rogue', env=rogue_env(close=1), status=1)


def test_lines_that_can_have_no_effect_get_a_warning():
    write('known.txt', 'texact.showcase.room,Fail\ntexact.showcase.rom,Fail\n')
    output = rogue_run('--baseline', 'known.txt')
    assert 'known.txt:2: "texact.showcase.rom" matches no case' in output and 'known.txt:1' not in output
    output = rogue_run('--skips', 'known.txt')
    assert 'known.txt:1: "texact.showcase.room,Fail" looks like a line of a baseline' in output


def test_the_steps_of_the_manual_run_as_written():
    skip_if_sanitised()
    need_device('vulkan:llvmpipe')
    introduction = read(SOURCE / 'docs/ci.md').split('\n## When a driver dies')[0]
    steps = ''.join(re.findall('^```sh\n(.*?)^```$', introduction, re.MULTILINE | re.DOTALL))
    assert 'No change' in execute('bash', '-e', '-c', steps)
