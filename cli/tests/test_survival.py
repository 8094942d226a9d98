"""Drivers die, runs are interrupted and disks fill up."""

import contextlib
import json
import os
import signal

import pytest
from program import CASES, STRUCK, execute, failures, gates, has_text, is_alive, read, results
from program import rogue_env, rogue_run, run_file, shell, snapshot, started, texact, wait_until

ROGUE_RUN = ['texact', 'run', CASES, '--device', 'rogue', '--no-probe', '-o', 'out']


@pytest.mark.parametrize(
    'trouble, options, gate, says',
    [
        ('crash', [], 'Crash', 'Killed'),
        ('lost', [], 'Crash', 'the device was lost'),
        ('hang', ['--timeout', 2], 'Timeout', 'no answer'),
        ('spin', ['--timeout', 2], 'Timeout', 'no answer'),
    ],
)
def test_a_workers_trouble_costs_one_case(trouble, options, gate, says):
    rogue_run(out='plain')
    assert STRUCK in list(gates('plain'))[:-1]
    assert says in rogue_run(*options, status=1, **{trouble: STRUCK})
    assert gates() == {**gates('plain'), STRUCK: gate}
    assert failures() == {STRUCK: gate}
    assert trouble != 'hang' or not is_alive(int(read('hanging')))


def test_a_crowded_machine_is_no_hang():
    """With a tenth of one processor, the case's half second of work takes five."""
    on_one_processor = ['taskset', '-c', min(os.sched_getaffinity(0))]
    with contextlib.ExitStack() as crowd:
        for _ in range(9):
            crowd.enter_context(started(*on_one_processor, 'sh', '-c', 'while :; do :; done'))
        run = ['texact', 'run', STRUCK, '--device', 'rogue', '--no-probe', '--timeout', 2, '-o', 'out']
        execute(*on_one_processor, *run, env=rogue_env(busy=STRUCK))


def test_a_driver_that_dies_in_discovery_is_reported_and_the_rest_run():
    assert 'rogue:doomed' in rogue_run(doomed=1)
    assert [device['id'] for device in run_file()['unusable']] == ['rogue:doomed']
    assert len(run_file()['devices']) == 1


@pytest.mark.parametrize('stop, status', [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_a_stopped_run_leaves_no_worker_and_resumes(stop, status):
    with started(*ROGUE_RUN, env=rogue_env(hang=STRUCK)) as run:
        wait_until(lambda: has_text('hanging') and has_text('out/journal.jsonl', '"case"'), run)
        run.send_signal(stop)
        assert run.wait() == status
    wait_until(lambda: not is_alive(int(read('hanging'))))
    # A case that was finished would crash if it ran again.
    rogue_run('--resume', crash=texact('list', CASES).split()[0])
    rogue_run(out='plain')
    texact('diff', 'plain', 'out')


def test_a_different_run_is_not_resumed():
    rogue_run()
    before = results()
    rogue_run('--resume', cases='texact.blend.half_red.rgba32f', status=2)
    assert results() == before


def test_a_full_disk_is_an_error_and_leaves_no_half_file():
    render = ['texact', 'render', 'texact.showcase.room', '-o', 'room.json']
    execute(*render)
    before = snapshot('.')
    assert 'room.json' in execute('prlimit', '--fsize=8192', *render, status=2)
    assert snapshot('.') == before
    execute('prlimit', '--fsize=2048', *ROGUE_RUN, env=rogue_env(), status=2)
    assert not os.path.exists('out/results.json') or json.loads(read('out/results.json'))
    shell('texact list > /dev/full', status=2)


def test_a_reset_of_the_gpu_costs_one_case_among_all_of_its_devices():
    rogue_run('-j', 4, '--no-diagnosis', cases='texact.wrap.2d.m*', status=1, fleet='gg', reset=STRUCK)
    lost = [(it['device'], it['case']) for it in run_file()['results'] if it['status'] != 'pass']
    assert lost == [('rogue:radeon', STRUCK)]
