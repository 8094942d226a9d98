"""Cases that are large, slow or many."""

import os
import signal

from program import CASES, STRUCK, TWO_TEXELS, execute, gates, has_text
from program import read, run_on, skip_if_sanitised, started, texact, wait_until, write


def write_scene(path, side, subsamples):
    corners = [{'position': [x, y, 0, 1]} for x, y in [(-1, -1), (3, -1), (-1, 3)]]
    target = {'size': [side, side], 'supersample': {'count': subsamples}}
    write(path, {'format': 1, 'target': target, 'draws': [{'vertices': corners}]})


def test_a_case_past_the_limit_is_refused_and_the_limit_can_be_moved():
    write_scene('huge.json', 4096, 256)
    assert '--work-limit' in run_on('model:exact', 'huge.json', status=2)
    texact('show', 'huge.json', '--work-limit', 'none')
    write_scene('small.json', 16, 1)
    texact('sample', 'small.json', '--work-limit', 100, status=2)


def terminate_once_it_shows_progress(*words):
    """The case would take many minutes. Returns the exit status."""
    write_scene('long.json', 2048, 256)
    with open('log', 'w') as log, started('texact', *words, '--work-limit', 'none', stderr=log) as process:
        wait_until(lambda: has_text('log', '%'), process)
        process.terminate()
        return process.wait(timeout=120)


def test_a_run_stops_on_a_signal_and_says_what_is_missing():
    assert terminate_once_it_shows_progress('run', 'long.json', '--device', 'model:exact', '-o', 'out') == 143
    assert 'Not finished' in read('out/summary.md')
    assert gates() == {'long': 'Missing'}


def test_render_stops_on_a_signal_and_leaves_no_file():
    assert terminate_once_it_shows_progress('render', 'long.json', '-o', 'long.png') == -signal.SIGTERM
    assert not os.path.exists('long.png')


def test_a_case_that_runs_out_of_memory_costs_only_itself():
    skip_if_sanitised()
    write_scene('big.json', 8192, 1)
    texture = {'size': [8192, 8192], 'format': 'rgba32f', 'pattern': 'noise'}
    write('texels.json', {'format': 1, 'texture': texture, 'lookups': [{'coord': [0, 0]}]})
    run = ['texact', 'run', 'big.json', 'texels.json', CASES, '--device', 'model:exact', '--no-probe', '-j1']
    output = execute('prlimit', f'--as={900_000 * 1024}', *run, '-o', 'out', status=2)
    assert 'big: out of memory' in output and 'texels: out of memory' in output
    assert gates() == {
        'big': 'Missing',
        'texels': 'Missing',
        **dict.fromkeys(texact('list', CASES).split(), 'Pass'),
    }


def test_a_caselist_takes_names_globs_and_files():
    write('list.txt', f'# mine\r\n{STRUCK}\r\n\r\ntexact.blend.half_red.rgba3*\n{TWO_TEXELS}\n')
    run_on('model:exact', '--caselist', 'list.txt')
    assert set(gates()) == {STRUCK, 'texact.blend.half_red.rgba32f', 'two-texels'}
    write('list.txt', read('list.txt') + 'texact.nothing\n')
    assert 'list.txt:6' in run_on('model:exact', '--caselist', 'list.txt', status=2)
    assert 'names no case' in run_on('model:exact', '--caselist', os.devnull, status=2)
