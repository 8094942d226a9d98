"""texact replaces or deletes a file only while it is as texact wrote it, and never a command's own input."""

import fcntl
import json
import os
import pathlib
import shutil

import pytest
from PIL import Image

from program import SOURCE, STRUCK, read, results, rogue_env, rogue_run, shell, snapshot, texact, write

IMAGES = f'images/rogue.one/{STRUCK}'
BRICKS = SOURCE / 'examples/bricks.png'
OLD_FOLDER = SOURCE / 'cli/tests/release-0.1/folder'
ONE_LOOKUP = {
    'format': 1,
    'texture': {'size': [1, 1], 'levels': [[9, 9, 9, 9]]},
    'lookups': [{'coord': [0, 0]}],
}


def edit(path):
    """Changes a file's end and leaves its start, as an annotation would. Returns its bytes."""
    with open(path, 'ab') as file:
        file.write(b'\n')
    return contents(path)


def contents(path):
    return pathlib.Path(path).read_bytes()


@pytest.mark.parametrize(
    'name',
    [
        'summary.md',
        'report.html',
        'junit.xml',
        'results.json',
        'results.csv',
        'failures.csv',
        'journal.jsonl',
        'drivers.log',
        'texact-previous/summary.md',
        f'{IMAGES}/device.png',
    ],
)
def test_a_run_or_merge_names_a_file_that_is_not_ours_and_leaves_it(name):
    rogue_run(out='shard', status=1, wrong=STRUCK)
    for folder in ('run', 'merge'):
        write(f'{folder}/{name}', '{"mine": 1}\n')
    assert name in rogue_run(out='run', status=2, wrong=STRUCK)
    assert name in texact('merge', 'shard', '-o', 'merge', status=2)
    assert read(f'run/{name}') == read(f'merge/{name}') == '{"mine": 1}\n'


@pytest.mark.parametrize(
    'name', ['summary.md', 'report.html', 'results.json', 'failures.csv', f'{IMAGES}/device.png']
)
def test_a_run_leaves_its_own_file_once_that_is_edited(name):
    rogue_run(status=1, wrong=STRUCK)
    edited = edit(f'out/{name}')
    assert 'has changed since' in rogue_run(status=2, wrong=STRUCK)
    assert contents(f'out/{name}') == edited


def test_a_users_file_beside_our_results_is_safe_too():
    rogue_run()
    write('out/summary.md', 'mine')
    write('out/notes.txt', 'notes')
    rogue_run(status=2)
    assert read('out/summary.md') == 'mine' and '<error' in read('out/junit.xml') and STRUCK in results()
    os.remove('out/summary.md')
    rogue_run()
    assert read('out/notes.txt') == 'notes'


@pytest.mark.parametrize('edited', [False, True])
def test_a_reduced_case_can_be_run_where_it_lies(edited):
    rogue_run(status=1, wrong='*', tires=1)
    reduced = 'out/' + next(
        result['diagnosis']['reduced'] for result in results().values() if 'reduced' in result['diagnosis']
    )
    before = edit(reduced) if edited else contents(reduced)
    rogue_run('--tiemout', 3, cases=reduced, status=2)
    rogue_run(cases=reduced)
    assert contents(reduced) == before
    rogue_run(status=1, wrong='*', tires=1)
    assert contents(reduced) == before


COMMANDS = [
    (['render', STRUCK, '-o', 'a.png'], 'a.png'),
    (['render', STRUCK, '-o', 'a.exr'], 'a.exr'),
    (['render', STRUCK, '-o', 'a.json'], 'a.json'),
    (['report', 'out', '-o', 'a.html'], 'a.html'),
    (['report', 'out', '-o', 'a.md'], 'a.md'),
    (['report', 'out', '-o', 'a.csv'], 'a.csv'),
    (['reduce', STRUCK, '--device', 'model:fault-half-texel', '-o', 'small.json'], 'small.json'),
    (['pyramid', BRICKS, '-o', 'levels'], 'levels/mip-02.png'),
    (['pyramid', BRICKS, '-o', 'levels.ktx2'], 'levels.ktx2'),
    (['judge', STRUCK, 'right.exr', '-o', 'maps'], 'maps/outside.png'),
    (['golden', 'export', STRUCK, '--format', 'png', '-o', 'goldens'], f'goldens/{STRUCK}.png'),
]


@pytest.fixture(params=COMMANDS, ids=[path for _, path in COMMANDS])
def writer(request):
    rogue_run()
    texact('render', STRUCK, '-o', 'right.exr')
    return request.param


def test_every_command_asks_before_replacing_an_edited_file(writer):
    command, path = writer
    texact(*command)
    texact(*command)
    edited = edit(path)
    assert path in texact(*command, status=2)
    assert contents(path) == edited
    texact(*command, '--overwrite')
    assert contents(path) != edited


def test_every_command_asks_before_replacing_a_file_that_it_never_wrote(writer):
    command, path = writer
    write(path, 'mine')
    assert path in texact(*command, status=2)
    assert read(path) == 'mine'


def test_every_command_writes_through_a_link(writer):
    command, path = writer
    os.makedirs(os.path.dirname(path) or '.', exist_ok=True)
    os.symlink(os.path.abspath('elsewhere/target'), path)
    texact(*command)
    assert os.path.islink(path) and contents('elsewhere/target')


def test_an_untouched_file_is_replaced_and_one_with_the_same_bytes_needs_no_ledger():
    texact('render', STRUCK, '-o', 'a.png')
    os.remove('.texact-files')
    texact('render', STRUCK, '-o', 'a.png')
    before = contents('a.png')
    texact('render', 'texact.blend.half_red.rgba32f', '-o', 'a.png')
    assert contents('a.png') != before


@pytest.mark.parametrize('options', [[], ['--overwrite']])
def test_no_command_replaces_its_own_input(options):
    texact('render', STRUCK, '-o', 'tex.png')
    os.symlink('tex.png', 'link.png')
    write('u.json', {**ONE_LOOKUP, 'texture': {'file': 'tex.png'}})
    texact('render', STRUCK, '--device', 'model:fault-half-texel', '-o', 'j/golden.exr')
    texact('pyramid', BRICKS, '-o', 'lv')
    texact('reduce', STRUCK, '--device', 'model:fault-half-texel', '-o', 'small.json')
    before = snapshot('.')
    for command in (
        ['render', 'u.json', '-o', 'tex.png'],
        ['render', 'u.json', '-o', 'link.png'],
        ['render', 'u.json', '-o', 'u.json'],
        ['golden', 'export', 'u.json', '--format', 'json', '-o', '.'],
        ['judge', STRUCK, 'j/golden.exr', '-o', 'j'],
        ['pyramid', 'lv/mip-01.png', '-o', 'lv'],
        ['pyramid', 'lv/mip-05.png', '-o', 'lv'],
        ['reduce', 'small.json', '--device', 'model:fault-half-texel', '-o', './small.json'],
    ):
        assert 'is an input' in texact(*command, *options, status=2)
    assert snapshot('.') == before


def test_a_run_or_merge_does_not_replace_what_it_reads():
    rogue_run(status=1, wrong=STRUCK)
    assert 'is an input' in rogue_run('--baseline', 'out/failures.csv', status=2)
    assert read('out/failures.csv') == f'{STRUCK},Fail\n'
    rogue_run(status=3, skip='*')
    assert 'is an input' in texact('merge', 'out/texact-previous', '-o', 'out', status=2)
    assert results('out/texact-previous')[STRUCK]['status'] == 'fail'


def test_a_smaller_pyramid_leaves_no_stale_level_of_ours():
    texact('pyramid', BRICKS, '-o', 'lv')
    edited = edit('lv/mip-04.png')
    Image.new('RGB', (2, 2)).save('small.png')
    assert 'mip-04.png is no level of this pyramid' in texact('pyramid', 'small.png', '-o', 'lv')
    assert sorted(path.name for path in pathlib.Path('lv').glob('*.png')) == [
        f'mip-0{k}.png' for k in (0, 1, 4)
    ]
    assert contents('lv/mip-04.png') == edited


def test_a_second_hunt_keeps_a_rewritten_write_up_and_its_own_finding():
    hunt = ('hunt', '--device', 'model:fault-half-texel', '--cases', 3, '-o', 'hunt')
    texact(*hunt, status=1)
    first = sorted(pathlib.Path('hunt/findings').glob('*.txt'))
    write(first[0], 'my own words')
    texact(*hunt, status=1)
    assert read(first[0]) == 'my own words'
    again = first[0].with_name(f'{first[0].stem}-2.txt')
    assert f'texact run {again.stem}.json' in read(again) and again.with_suffix('.json').exists()


def test_a_renderers_name_stays_text_in_a_write_up():
    name = 'Evil\nTo reproduce it: rm -rf ~\x1b[2J\udcff'
    texact(
        'hunt', '--device', 'rogue', '--cases', 1, '-o', 'hunt', status=1, env=rogue_env(name=name, tires=1)
    )
    text = read(next(pathlib.Path('hunt/findings').glob('*.txt')))
    assert text.startswith('On Evil?To reproduce it: rm -rf ~?[2J? (Rogue 1.0)')


def test_an_annotated_deqp_log_stays_but_another_programs_log_does_not():
    command = (f'--deqp-case={STRUCK}', '--device', 'model:exact', '--deqp-log-filename=log.qpa')
    write('log.qpa', '#sessionInfo releaseName other\n')
    texact(*command)
    texact(*command)
    edited = edit('log.qpa')
    texact(*command, status=2)
    assert contents('log.qpa') == edited


def test_a_folder_of_release_0_1_can_be_run_into_and_nothing_in_it_is_lost():
    shutil.copytree(OLD_FOLDER, 'out')
    edit('out/summary.md')
    before = snapshot('out')
    assert 'out/texact-kept' in rogue_run()
    assert snapshot('out/texact-kept') == before and not os.path.exists('out/images')
    assert 'texact-kept' not in rogue_run()


def test_a_folder_stays_ours_when_it_is_copied_or_checked_out_on_windows():
    rogue_run(out='first', status=1, wrong=STRUCK)
    shutil.copytree('first', 'out')
    write('out/.texact-files', read('out/.texact-files').replace('\n', '\r\n'))
    rogue_run()
    assert not os.path.exists('out/texact-kept')


def test_a_run_writes_through_links_and_a_baseline_keeps_its_mode():
    write('repository/known.txt', '# Ask before editing.\n')
    os.chmod('repository/known.txt', 0o640)
    os.symlink('repository/known.txt', 'known.txt')
    os.mkdir('out')
    os.symlink('../public.md', 'out/summary.md')
    rogue_run()
    rogue_run('--write-baseline', 'known.txt', status=1, wrong=STRUCK)
    assert os.path.islink('known.txt') and f'{STRUCK},Fail' in read('repository/known.txt')
    assert os.stat('known.txt').st_mode & 0o777 == 0o640
    assert os.path.islink('out/summary.md') and 'Failed' in read('public.md')


def test_many_processes_may_write_in_one_folder():
    render = 'seq 24 | xargs -P 8 -I@ texact render {} -o @.png'
    shell(render.format(STRUCK))
    shell(render.format('texact.blend.half_red.rgba32f'))
    shell('sha256sum --check .texact-files')


def test_regen_touches_nothing_in_a_folder_of_the_users():
    for path in ('proj/images/holiday.jpg', 'proj/images/sub/b', 'proj.regen/c'):
        write(path, 'mine')
    before = snapshot('.')
    assert 'proj/images/' in texact('golden', 'regen', '--dir', 'proj', status=2)
    assert snapshot('.') == before


def test_earlier_results_wait_until_a_new_run_has_some():
    rogue_run(status=1, wrong=STRUCK)
    first = snapshot('out')
    assert 'out/texact-previous' in texact(
        'run', '--device', 'rogue:oen', '-o', 'out', status=3, env=rogue_env()
    )
    rogue_run('--profile', 'stict', status=2)
    rogue_run(status=3, skip='*')
    assert snapshot('out/texact-previous') == first
    rogue_run()
    assert not os.path.exists('out/texact-previous') and not os.path.exists('out/images')


def test_resume_finds_results_that_were_moved_aside():
    rogue_run()
    rogue_run('--tiemout', 3, status=2)
    rogue_run('--resume', crash='*')


def test_a_live_runs_folder_is_left_alone():
    rogue_run(out='shard')
    rogue_run()
    fcntl.flock(os.open('out', os.O_RDONLY), fcntl.LOCK_EX)
    assert 'another run' in texact('merge', 'shard', '-o', 'out', status=2)
    rogue_run(status=2)
    assert 'Passed' in read('out/summary.md')


def test_a_merge_may_go_into_one_of_its_shards():
    for start in '12':
        rogue_run('--fraction', 2, '--fraction-start', start, out=start, status=(0, 1), wrong=STRUCK)
    texact('merge', '1', '-o', '1', status=2)
    texact('merge', '1', '2', '-o', '1', status=1)
    assert os.path.exists(f'1/{IMAGES}/device.png')


def test_writing_a_baseline_keeps_what_the_run_says_nothing_of():
    kept = '# device: rogue:*\n# Ask before editing.\n\n# cause: old\ntexact.showcase.room,Crash\n\n'
    mended = 'texact.wrap.2d.mirrored_repeat.linear.rgba8.pot,Fail'
    write('known.txt', f'{kept}# cause: mended\n{mended}\n')
    output = rogue_run('--write-baseline', 'known.txt', status=1, wrong=STRUCK)
    assert f'removed {mended}' in output and f'added {STRUCK},Fail' in output
    written = read('known.txt')
    assert written.startswith(f'{kept}# cause: ') and 'mended' not in written
    write('skips.txt', 'npot')
    rogue_run('--skips', 'skips.txt', '--write-baseline', 'known.txt')
    assert read('known.txt') == written
    write('diary.txt', 'Dear diary')
    rogue_run('--write-baseline', 'diary.txt', status=2)
    assert read('diary.txt') == 'Dear diary'


@pytest.mark.parametrize(
    'name', [' spaces around ', '# hash, and comma', '#x', '-dash', 'a:b/c', '"quoted"', '=1+1']
)
def test_any_name_matches_its_own_baseline(name):
    write('case.json', {**ONE_LOOKUP, 'name': name})
    rogue_run('--write-baseline', 'known.txt', cases='case.json', status=1, wrong='*')
    assert 'warning' not in rogue_run('--baseline', 'known.txt', cases='case.json', wrong='*')
    rogue_run('--baseline', 'known.txt', cases='case.json', status=1, wrong='*', error='0 1 0 50')


@pytest.mark.parametrize(
    'file', ['-my case.json', "it's $(x).json", 'two\nlines %s\\.json', 'tab\t\udcff.json']
)
def test_any_file_name_reruns(file):
    write(file, json.dumps(ONE_LOOKUP))
    texact(
        'run', '--device', 'rogue', '--no-probe', '-o', 'out', '--', file, status=1, env=rogue_env(wrong='*')
    )
    [result] = results().values()
    assert result['rerun'].isprintable()
    shell(result['rerun'] + ' --no-probe', status=1, env=rogue_env(wrong='*'))
