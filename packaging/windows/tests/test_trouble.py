"""Drivers that crash and hang, and users who interrupt."""

import os
import shutil
import signal
import subprocess

import pytest
from program import STRUCK, failures, gates, has_text, read, results, rogue_run, started, texact, wait_until
from wine import command, rogue_exe, rogue_faults, rogue_words, unpacked, workers


@pytest.mark.parametrize(
    'fault, message',
    [
        ('crash', 'died of exception 0xc0000005 (Access violation)'),
        ('hang', 'no answer in 2 s'),
        ('spin', 'no answer in 2 s'),
        ('lost', 'the device was lost'),
        ('reset', 'the device was lost'),
    ],
)
def test_a_fault_costs_one_case_as_on_linux(fault, message):
    options = '--timeout', 2, '--no-diagnosis'
    faults = {fault: STRUCK, 'fleet': 'g', 'noise': 'last words'}
    rogue_exe(*options, status=1, **faults)
    assert message in results()[STRUCK]['message'] and 'last words' in results()[STRUCK]['driver_output']
    if fault == 'reset':
        os.remove('resets')
    rogue_run(*options, out='linux', status=1, **faults)
    assert gates() == gates('linux') and list(failures()) == [STRUCK]
    assert not workers()


def test_an_abort_in_closing_is_a_crash():
    assert '(Aborted)' in rogue_exe(status=1, close=1)


def test_a_driver_that_dies_in_opening_hides_no_other():
    assert 'rogue:soft' in rogue_exe(fleet='ds')


def test_a_talkative_driver_never_waits_for_us():
    rogue_exe(cases='texact.wrap.2d.repeat.*', noise='x' * 30000)


def hung_run():
    # In a group of its own, as a shell would start it.
    return started(*command(*rogue_words()), env=rogue_faults(hang=STRUCK), start_new_session=True)


def test_ctrl_c_stops_a_run_and_resume_finishes_it():
    with hung_run() as run:
        wait_until(lambda: has_text('hanging'), run)
        os.killpg(run.pid, signal.SIGINT)
        assert run.wait() == 130
    done = set(results())
    assert STRUCK not in done and not workers()
    rogue_exe('--resume', log='resumed')
    assert STRUCK in read('resumed') and not done & set(read('resumed').split())
    rogue_run(out='linux')
    assert gates() == gates('linux')


def test_no_worker_outlives_a_killed_run_which_holds_its_folder_until_then():
    with hung_run() as run:
        wait_until(lambda: has_text('hanging'), run)
        assert workers()
        assert 'another run is writing here' in rogue_exe(status=2)
        run.kill()
        wait_until(lambda: not workers())
    rogue_exe('--resume')


def test_a_double_click_runs_the_smoke_set_and_opens_the_report():
    browser = 'cmd /c type "%1" >opened.html'
    for key, value in [(r'HKCR\.html', 'page'), (r'HKCR\page\shell\open\command', browser)]:
        subprocess.run(['wine', 'reg', 'add', key, '/ve', '/d', value, '/f'], check=True)
    # With no terminal and no streams, Wine gives a program a console of its own, as Explorer does.
    shutil.copytree(unpacked(), '.', dirs_exist_ok=True, ignore=shutil.ignore_patterns('texact-[go]*.dll'))
    words = 'wine', 'start', '/wait', 'texact.exe'
    with started(
        *words, start_new_session=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL
    ) as click:
        wait_until(lambda: has_text('opened.html', '</html>'), click)
        assert len(gates('texact-results')) == len(texact('list', '--smoke').split())
        assert click.poll() is None, 'the window must stay until its text has been read'
        subprocess.run(['wine', 'taskkill', '/f', '/im', 'texact.exe'], check=True)
