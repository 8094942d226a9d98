"""Devices at the far end of a link."""

import contextlib
import getpass
import json
import os
import re
import shlex
import signal
import socket
import subprocess
import threading

import pytest
from program import CASES, SOURCE, STRUCK, TWO_TEXELS, build_folder, execute, failures, gates, has_text
from program import is_alive, need, need_device, read, results, rogue_env, rogue_run, run_file, run_on, shell
from program import skip_if_sanitised, started, steady_results, texact, wait_until, write

LINK = SOURCE / 'cli/tests/link.py'
WORKER = ['--worker', 'texact-worker']
MANY = 'texact.wrap.2d.*.linear.rgba8.*'


def through(*troubles):
    return ['--worker', shlex.join([str(LINK), *map(str, troubles), 'texact-worker'])]


@contextlib.contextmanager
def ssh_to_loopback():
    """Gives the command that logs in to a server of this test's own."""
    need(os.path.exists('/usr/sbin/sshd'), 'sshd')
    for key in ('host', 'user'):
        execute('ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-f', key)
    if os.geteuid() == 0:
        os.makedirs('/run/sshd', exist_ok=True)
    here = os.getcwd()
    settings = {
        'HostKey': f'{here}/host',
        'AuthorizedKeysFile': f'{here}/user.pub',
        'StrictModes': 'no',
        'UsePAM': 'yes' if os.geteuid() == 0 else 'no',
    }
    write('sshd_config', ''.join(f'{key} {value}\n' for key, value in settings.items()))

    def serve_one_login():
        with listener.accept()[0] as connection:
            sshd = ['/usr/sbin/sshd', '-i', '-f', f'{here}/sshd_config', '-E', f'{here}/sshd.log']
            subprocess.run(sshd, stdin=connection, stdout=connection)

    with socket.create_server(('127.0.0.1', 0)) as listener:
        port = listener.getsockname()[1]
        write('known', f'[127.0.0.1]:{port} {read("host.pub")}')
        threading.Thread(target=serve_one_login, daemon=True).start()
        yield f'ssh -F none -i user -o UserKnownHostsFile=known -p {port} {getpass.getuser()}@127.0.0.1'


def test_the_core_set_is_the_same_locally_through_ssh_and_from_its_recording():
    skip_if_sanitised()
    need_device('gl:softpipe')
    run = ['run', '--device', 'gl:softpipe']
    texact(*run, '-o', 'local', status=1)
    with ssh_to_loopback() as ssh:
        worker = f'{ssh} "echo Welcome; {build_folder()}/texact-worker"'
        texact(*run, '--worker', worker, '--record', 'recording', '-o', 'remote', status=1)
    texact('run', '--device', 'replay:recording', '-o', 'replayed', status=1)
    assert len(results('local')) > 900
    assert steady_results('remote') == steady_results('local') == steady_results('replayed')
    local, remote, replayed = (run_file(name)['devices'][0] for name in ('local', 'remote', 'replayed'))
    assert 'probe' in local and 'accuracy' in local
    assert remote == local and replayed == {**local, 'replayed': True}


@pytest.mark.parametrize('threads', [1, 3])
@pytest.mark.parametrize(
    'trouble, options', [('crash', []), ('lost', []), ('hang', ['--timeout', 2]), ('wrong', []), ('skip', [])]
)
def test_a_remote_drivers_trouble_is_told_as_a_local_ones(trouble, options, threads):
    run = {'cases': 'texact.wrap.2d.*.rgba8*', 'status': int(trouble != 'skip'), trouble: STRUCK}
    rogue_run(*options, '-j', threads, out='local', **run)
    rogue_run(*options, '-j', threads, *WORKER, **run)
    assert gates()[STRUCK] != 'Pass' and steady_results() == steady_results('local')


def test_a_crash_on_closing_is_told():
    rogue_run(*WORKER, close=1, status=1)
    assert failures() == {'texact.device.close': 'Crash'}


def test_what_a_login_and_a_driver_print_does_no_harm():
    rogue_run('--worker', 'echo texact-worker is installed; seq 9999; texact-worker', noise='DONE BEAT')
    assert set(gates().values()) == {'Pass'} and 'DONE BEAT' in read('out/drivers.log')


def test_cases_are_sent_without_waiting_for_answers():
    rogue_run(*through('--hold', 10, '--delay', 0.02), cases=MANY)
    assert len(gates()) > 10


@pytest.mark.parametrize('trouble, says', [('drop', 'link to the worker was lost'), ('garble', 'protocol')])
def test_a_lost_link_accuses_no_driver_and_resumes(trouble, says):
    run = {'cases': 'texact.wrap.2d.*', 'wrong': STRUCK, 'log': 'log'}
    rogue_run(*WORKER, out='unbroken', status=1, **run)
    output = rogue_run(*through('--after', 200, '--trouble', trouble), '--record', 'kept', status=2, **run)
    assert says in output and '--resume' in output
    assert 0 < len(results()) < len(results('unbroken')) and not run_file()['complete']
    assert not {'Crash', 'Timeout'} & set(gates().values())
    rogue_run(*WORKER, '--resume', '--record', 'kept', status=1, **run)
    assert steady_results() == steady_results('unbroken')
    run_on('replay:kept', run['cases'], out='replayed', status=1)
    assert steady_results('replayed') == steady_results('unbroken')
    drivers = {int(line.split()[0]) for line in read('log').splitlines()}
    wait_until(lambda: not any(map(is_alive, drivers)))


def test_a_link_that_falls_silent_is_lost():
    skip_if_sanitised()
    output = rogue_run(*through('--after', 2, '--trouble', 'stall'), '--timeout', 1, status=2)
    assert 'nothing came from it' in output and 'Timeout' not in gates().values()


@pytest.mark.parametrize('stop, status', [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_a_stopped_run_leaves_no_remote_driver(stop, status):
    command = ['texact', 'run', CASES, '--device', 'rogue', *through(), '-o', 'out']
    with started(*command, env=rogue_env(hang=STRUCK)) as run:
        wait_until(lambda: has_text('hanging'), run)
        run.send_signal(stop)
        assert run.wait() == status
    wait_until(lambda: not is_alive(int(read('hanging'))))


@pytest.mark.parametrize(
    'command, says',
    [
        ('echo Permission denied >&2; exit 255', 'status 255; it printed: Permission denied'),
        ('no-such-worker', 'not found'),
        ('echo texact-worker protocol 7 of texact 9.1.0; cat', 'protocol 7 of texact 9.1.0'),
        ('texact-worker --version | sed "s/$/\\r/"; cat', 'behind a terminal'),
        ('yes', 'no texact-worker answered'),
        ('texact-worker --version; printf "LIST\\377\\377\\377\\377\\377\\377\\377\\177"; cat', 'protocol'),
    ],
)
def test_a_command_that_is_no_worker_of_this_version_is_refused(command, says):
    assert says in texact('devices', '--worker', command, status=2)


def test_the_worker_refuses_what_is_not_a_request():
    assert "not texact's" in execute('texact-worker', stdin='Is anybody there?\n', status=2)


def test_the_devices_and_the_variables_are_the_workers():
    settings = shlex.join(f'{name}={value}' for name, value in rogue_env(fleet='gs').items())
    worker = ['--worker', f'env {settings} LP_PERF=there texact-worker']
    texact('run', STRUCK, '--device', 'rogue', *worker, '-o', 'out', env={'LP_PERF': 'here'})
    assert len(run_file()['devices']) == 2 and run_file()['environment']['LP_PERF'] == 'there'


def test_the_command_to_rerun_goes_through_the_worker():
    settings = shlex.join(f'{name}={value}' for name, value in rogue_env(wrong=STRUCK).items())
    run_on('rogue', STRUCK, '--worker', f'env {settings} texact-worker', status=1)
    shell(results()[STRUCK]['rerun'], status=1)


def test_every_command_with_a_device_gives_the_same_through_a_worker():
    def both(*words, **options):
        local, remote = (
            texact(*words, '--device', 'rogue', *way, env=rogue_env(wrong='two-texels'), **options)
            for way in ([], WORKER)
        )
        assert local == remote
        return local

    assert 'values' in both('sample', TWO_TEXELS)
    assert 'filters' in json.loads(both('probe', '--json'))
    assert 'still gets fail' in both('reduce', TWO_TEXELS)
    assert '30 cases' in both('hunt', '--cases', 30, '-o', 'hunt')
    assert re.search(r'\bPass\b', both(f'--deqp-case={STRUCK}', '--deqp-log-filename=log.qpa'))


@pytest.mark.parametrize('command', [['probe'], ['hunt', '--cases', 30, '-o', 'hunt']])
def test_a_lost_link_is_no_measurement_and_no_finding(command):
    output = texact(*command, '--device', 'rogue', *through('--after', 5), env=rogue_env(), status=2)
    assert 'link to the worker was lost' in output
    assert not os.path.exists('hunt') or not os.listdir('hunt/findings')
