"""Paths as Windows users type them, and files that travel between the systems."""

import json
import pathlib
import shutil

from program import SOURCE, STRUCK, TWO_TEXELS, gates, read, results, rogue_run, run_file, run_on
from program import snapshot, steady_results, texact, write
from wine import command, on_drive, rogue_exe, texact_exe, unpacked

FAULTY = '--device', 'model:fault-half-texel', '--no-probe'


def write_case(path, name=None):
    case = json.loads(read(TWO_TEXELS))
    case.pop('name', None)
    write(path, {**case, 'name': name} if name else case)


def test_the_zip_holds_all_that_it_promises():
    for name in (
        'texact-worker.exe',
        'docs/windows.md',
        'examples/bugs',
        'LICENSE',
        'share/texact/baselines',
    ):
        assert (unpacked() / name).exists()
    credited = {path.stem for path in (unpacked() / 'licences').iterdir()}
    assert {'zlib', 'libpng1.6', 'jansson', 'openexr', 'libepoxy', 'tre', 'mingw-w64-common'} <= credited
    assert max(len(str(path.relative_to(unpacked()))) for path in unpacked().rglob('*')) <= 130


def test_paths_with_drives_backslashes_and_wildcards():
    write_case('cas [1]/Größe.json')
    write_case('cas [1]/日本.JSON')
    write('texact.txt', 'a file that a glob of cases must not be taken for')
    out = on_drive('new földer') + '\\deeper\\'
    texact_exe('run', on_drive('.') + '\\cas [1]\\*.json', '--device', 'model:exact', '--no-probe', '-o', out)
    assert set(results('new földer/deeper')) == {'Größe', '日本'}
    assert texact_exe('list', 'texact.*') == texact('list', 'texact.*')
    assert texact_exe('list', '*.2d.[!c-m]*[[:digit:]]') == texact('list', '*.2d.[!c-m]*[[:digit:]]')


def test_a_case_finds_its_texture_beside_it():
    shutil.copytree(SOURCE / 'examples', 'ex')
    names = [path.name for path in pathlib.Path('ex').glob('*.json') if '"file"' in read(path)]
    assert names
    for name in names:
        assert texact_exe('show', f'ex\\{name}') == texact('show', f'ex/{name}')


def test_files_as_powershell_saves_them():
    write('list.txt', f'{STRUCK}\r\n'.encode('utf-16'))
    write('skips.txt', 'mirror(ed)?_re+peat\\.\\w+\r\n'.encode('utf-16'))
    assert texact_exe('list', '--caselist', 'list.txt') == f'{STRUCK}\n'
    rogue_exe('--skips', 'skips.txt')
    rogue_run('--skips', 'skips.txt', out='linux')
    assert gates() == gates('linux') and gates()[STRUCK] == 'Skip'
    assert texact_exe('sample', '-', stdin=read(TWO_TEXELS)) == texact('sample', TWO_TEXELS)


def test_both_systems_write_the_same_files():
    for run, folder in [(texact, 'linux'), (texact_exe, 'windows')]:
        options = '--write-baseline', f'{folder}/known.txt', '--record', f'{folder}/kept'
        run('run', '--smoke', *FAULTY, '-o', f'{folder}/out', *options, status=(0, 1))
        run('show', 'texact.blend.*', '--smoke', '--out', f'{folder}/cases')
        run(
            'pyramid',
            f'linux/out/{results("linux/out")[first_failure()]["images"]}/device.png',
            '-o',
            f'{folder}/p.ktx2',
        )
    assert steady_results('linux/out') == steady_results('windows/out')
    for part in ('out/images', 'cases'):
        assert snapshot(f'linux/{part}') == snapshot(f'windows/{part}')
    assert read('linux/known.txt') == read('windows/known.txt')
    shutil.make_archive('kept', 'zip', 'linux/kept')
    texact_exe('run', '--smoke', '--device', 'replay:kept.zip', '--baseline', 'linux\\known.txt')
    texact('run', '--smoke', '--device', 'replay:windows/kept', '--baseline', 'windows/known.txt')
    # Each may run into the other's folder, and finds its files untouched.
    texact_exe('run', '--smoke', *FAULTY, '-o', 'linux/out', status=1)
    texact('run', '--smoke', *FAULTY, '-o', 'windows/out', status=1)


def first_failure():
    return next(name for name, result in results('linux/out').items() if result['status'] == 'fail')


def test_shards_of_both_systems_merge():
    shard = 'run', 'texact.wrap.2d.repeat.*', '--device', 'vulkan:llvmpipe', '--no-probe', '--fraction', 2
    texact(*shard, '-o', 'shard1')
    texact_exe(*shard, '--fraction-start', 2, '-o', 'shard2')
    texact_exe('merge', 'shard?', '--out', 'whole')
    assert [part.split()[0] for part in run_file('whole')['devices'][0]['system'].split('; ')] == [
        'Linux',
        'Wine',
    ]


def test_a_deep_folder_and_names_that_windows_reserves():
    names = ['nul', 'Con.1', 'ends.', 'a:b*c', 'x' * 120]
    for number, name in enumerate(names):
        write_case(f'{number}.json', name)
    deep = '/'.join(['d' * 60] * 5)
    for _ in range(2):
        texact_exe('run', '?.json', *FAULTY, '-o', deep, status=1)
    assert all(pathlib.Path(deep, results(deep)[name]['images'], 'device.exr').exists() for name in names)


def test_an_edited_file_and_an_input_are_kept():
    texact_exe('render', TWO_TEXELS, '-o', 'a.png')
    write('a.png', 'edited')
    assert 'has changed' in texact_exe('render', TWO_TEXELS, '-o', '.\\a.png', status=2)
    texact_exe('render', TWO_TEXELS, '-o', 'b.png')
    write('case.json', {'format': 1, 'texture': {'file': 'b.png'}, 'lookups': [{'coord': [0.5, 0.5]}]})
    assert 'is an input' in texact_exe('render', 'case.json', '-o', 'B.PNG', '--overwrite', status=2)


def test_goldens_are_regenerated_in_place():
    shutil.copytree(SOURCE / 'golden/data', 'goldens')
    next(pathlib.Path('goldens/images').glob('*.exr')).unlink()
    texact_exe('golden', 'regen', '--dir', 'goldens')
    assert read('goldens/manifest.txt') == read(SOURCE / 'golden/data/manifest.txt')
    texact('golden', 'check', '--dir', 'goldens')


def test_a_rerun_command_is_for_powershell():
    write_case("it's here/a.json")
    texact_exe('run', "it's here\\a.json", *FAULTY, status=1)
    program = on_drive(command()[1])
    expected = f"& '{program}' run 'it''s here\\a.json' --device model:fault-half-texel --out texact-rerun"
    assert results('texact-results')['a']['rerun'] == expected


def test_the_other_commands_say_what_they_say_on_linux():
    model = '--device', 'model:fault-half-texel'
    run_on('model:exact', STRUCK, out='before')
    run_on('model:fault-half-texel', STRUCK, out='after', status=1)
    texact('render', STRUCK, '-o', 'right.exr')
    for words in [
        ('judge', STRUCK, 'right.exr'),
        ('diff', 'before', 'after'),
        ('probe', '--device', 'model:like-nvidia'),
        ('reduce', STRUCK, *model, '-o', 'small.json'),
        ('--help',),
    ]:
        assert texact_exe(*words, status=(0, 1)) == texact(*words, status=(0, 1))
    texact_exe('hunt', *model, '--cases', 10, '-o', 'found', status=1)
    texact_exe(f'--deqp-case={STRUCK}', '--deqp-log-filename=log.qpa', env={'TEXACT_DEVICE': 'model:exact'})
    assert 'Pass' in read('log.qpa')
