"""What a device returned, judged again."""

import json
import os
import pathlib
import zipfile

import pytest
from program import CASES, SOURCE, STRUCK, TWO_TEXELS, failures, gates, read, results, rogue_run, run_file
from program import run_on, snapshot, steady_results, texact, write

STORED = SOURCE / 'cli/tests/recording-1'


def replay(path='kept', *options, cases=CASES, **more):
    return run_on(f'replay:{path}', cases, *options, out='again', **more)


def pack(name, top='', separator='/'):
    with zipfile.ZipFile(name, 'w', zipfile.ZIP_DEFLATED) as archive:
        for path, content in snapshot('kept').items():
            archive.writestr((top + path).replace('/', separator), content)
        archive.writestr('__MACOSX/kept/._recording.json', 'junk')


@pytest.mark.parametrize(
    'trouble, options',
    [('crash', []), ('hang', ['--timeout', 2]), ('wrong', []), ('skip', []), ('close', [])],
)
def test_a_recording_keeps_each_trouble_and_its_experiments(trouble, options):
    status = int(trouble != 'skip')
    rogue_run('--record', 'kept', *options, status=status, noise='Oh dear', **{trouble: STRUCK})
    replay(status=status)
    assert steady_results('again') == steady_results() and gates('again') == gates()
    texact('diff', 'out', 'again')


def test_a_recording_of_the_first_format_gives_its_results():
    run_on(f'replay:{STORED}/recording.zip', '--caselist', STORED / 'cases.txt', status=1)
    expected = json.loads(read(STORED / 'expected.json'))
    assert {name: [result['status'], result.get('digest')] for name, result in results().items()} == expected
    assert run_file()['devices'][0]['id'] == 'gl:softpipe'
    assert any('known_bug' in result for result in results().values())


@pytest.mark.parametrize('top, separator', [('', '/'), ('kept/', '/'), ('./', '/'), ('my kept/', '\\')])
def test_a_zip_is_replayed_as_its_folder(top, separator):
    rogue_run('--record', 'kept', wrong=STRUCK, status=1)
    pack('kept.zip', top, separator)
    replay('kept.zip', status=1)
    assert steady_results('again') == steady_results()


def test_the_baseline_of_a_device_holds_for_its_recording():
    rogue_run('--record', 'kept', '--write-baseline', 'baselines/rogue.txt', wrong=STRUCK, status=1)
    assert 'Baseline for rogue:' in replay('kept', '--baseline', 'baselines')


def test_several_devices_are_recorded_side_by_side():
    rogue_run('--record', 'kept', fleet='gs')
    replay()
    ids = [[device['id'] for device in run_file(folder)['devices']] for folder in ('out', 'again')]
    assert len(ids[0]) == 2 and sorted(ids[0]) == sorted(ids[1])


def test_a_device_runs_beside_its_own_recording():
    rogue_run('--record', 'kept')
    rogue_run('--device', 'replay:kept', wrong=STRUCK, status=1)
    assert sorted(result['status'] for result in run_file()['results'] if result['case'] == STRUCK) == [
        'fail',
        'pass',
    ]


def test_a_case_whose_inputs_have_changed_is_not_judged_by_its_old_image():
    write('my case.json', read(TWO_TEXELS).replace('two-texels', 'my case'))
    rogue_run('my case.json', '--record', 'kept')
    write('my case.json', read('my case.json').replace('255', '254'))
    assert 'inputs have changed' in replay('kept', 'my case.json')
    assert [name for name, gate in gates('again').items() if gate == 'Skip'] == ['my case']


def test_a_case_with_no_image_is_a_skip():
    rogue_run('--record', 'kept')
    os.remove(f'kept/{STRUCK}.exr')
    replay('kept', 'texact.blend.half_red.rgba32f')
    assert sorted(name for name, gate in gates('again').items() if gate == 'Skip') == [
        'texact.blend.half_red.rgba32f',
        STRUCK,
    ]


def test_a_second_run_adds_to_a_recording_and_another_device_is_refused():
    rogue_run('--record', 'kept', wrong=STRUCK, status=1)
    rogue_run('--record', 'kept', cases=STRUCK)
    replay()
    assert len(gates('again')) > 1 and set(gates('again').values()) == {'Pass'}
    before = snapshot('kept')
    assert 'another device' in run_on('model:exact', STRUCK, '--record', 'kept', status=2)
    assert snapshot('kept') == before


def test_recording_replaces_no_file_of_the_users():
    write(f'kept/{STRUCK}.exr', 'mine')
    assert 'cannot record' in rogue_run('--record', 'kept', status=2)
    assert read(f'kept/{STRUCK}.exr') == 'mine'


def test_a_resumed_run_records_the_cases_that_it_had_not():
    rogue_run()
    rogue_run('--resume', '--record', 'kept')
    replay()
    assert gates('again') == gates()


def test_a_line_that_a_kill_cut_short_is_passed_over():
    rogue_run('--record', 'kept')
    write('kept/cases.jsonl', read('kept/cases.jsonl') + '{"case":"texact.wr')
    replay()
    rogue_run('--record', 'kept')
    replay()


@pytest.mark.parametrize(
    'file, content, says',
    [
        (f'{STRUCK}.exr', 'junk', f'{STRUCK}.exr'),
        (f'{STRUCK}.npy', 'junk', 'images of the same case'),
        ('cases.jsonl', 'junk\n', 'cases.jsonl, entry 1'),
        ('cases.jsonl', '{"inputs": "../../etc/passwd"}\n', 'not a SHA-256'),
        ('recording.json', '{"format": 2}', 'upgrade texact'),
    ],
)
def test_damage_to_a_recording_is_not_the_drivers_fault(file, content, says):
    rogue_run('--record', 'kept')
    write(f'kept/{file}', content)
    assert says in replay(status=2)
    assert not os.path.exists('again/failures.csv') or set(failures('again').values()) <= {'Missing'}


def test_nothing_in_a_zip_or_an_id_leads_out_of_the_results():
    rogue_run('--record', 'kept', wrong=STRUCK, status=1)
    write('kept/recording.json', {'format': 1, 'device': {'id': '../../escaped:/../../escaped'}})
    pack('kept.zip')
    with zipfile.ZipFile('kept.zip', 'a') as archive:
        archive.writestr('../escaped.npy', 'junk')
        archive.writestr(f'{os.getcwd()}/escaped.npy', 'junk')
    os.makedirs('deep/down')
    run_on('replay:kept.zip', CASES, out='deep/down/again', status=1)
    escaped = [path for path in pathlib.Path().rglob('*escaped*') if 'again' not in path.parts]
    assert not escaped


def test_a_huge_file_in_a_zip_is_refused_from_its_size():
    with zipfile.ZipFile('bomb.zip', 'w', zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(f'{STRUCK}.npy', bytes(40 << 20))
    assert 'over the limit' in replay('bomb.zip', cases=STRUCK, status=1)


@pytest.mark.parametrize(
    'path, says', [('nowhere', 'no such folder'), ('.', 'no image'), (TWO_TEXELS, 'zip')]
)
def test_what_is_no_recording_is_refused(path, says):
    assert says in texact('sample', STRUCK, '--device', f'replay:{path}', status=2)


@pytest.mark.parametrize('command', [['reduce', STRUCK], ['hunt', '-o', 'hunt'], ['run', '--record', 'copy']])
def test_a_recording_runs_nothing_new(command):
    rogue_run('--record', 'kept', wrong=STRUCK, status=1)
    assert 'is a recording' in texact(*command, '--device', 'replay:kept', status=2)
