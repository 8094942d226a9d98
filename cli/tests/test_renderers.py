"""A renderer that texact does not drive: its cases, its images and its goldens."""

import json
import os
import pathlib
import sys

import numpy as np
import pytest
from program import SOURCE, STRUCK, TWO_TEXELS, execute, gates, read, results, run_file, run_on, shell
from program import snapshot, texact, write

EXAMPLE = SOURCE / 'examples/renderer/sampler.py'
NAMELESS = json.dumps({**json.loads(read(TWO_TEXELS)), 'name': None})
SCENE = 'texact.blend.half_red.rgba32f'


def exact(case):
    texact('render', case, '-o', 'exact.npy')
    return np.load('exact.npy')


def test_the_example_goes_from_cases_to_a_report():
    execute(sys.executable, EXAMPLE, 'work')
    assert len(gates('work/results')) > 200 and set(gates('work/results').values()) == {'Pass'}
    assert os.path.exists('work/results/report.html') and os.path.exists('work/results/junit.xml')
    assert len(read(EXAMPLE).splitlines()) < 100


def test_a_fault_in_the_example_is_named():
    write('faulty.py', read(EXAMPLE).replace("(0.5 if kind == 'linear' else 0)", '0'))
    assert '0.5 texel' in execute(sys.executable, 'faulty.py', 'work', status=1)


def test_numpy_reads_every_bit_of_our_npy():
    values = json.loads(texact('sample', STRUCK))['values']
    image = exact(STRUCK)
    assert image.shape == (16, 32, 4) and image.dtype == '<f4'
    assert (image.reshape(-1, 4) == np.array(values, np.float32)).all()


@pytest.mark.parametrize('element', ['<f2', '>f2', '<f4', '>f4', '<f8', '>f8'])
@pytest.mark.parametrize('order, version', [('C', (1, 0)), ('F', (2, 0)), ('C', (3, 0))])
def test_any_float_array_is_judged(element, order, version):
    with open('image.npy', 'wb') as file:
        np.lib.format.write_array(file, np.asarray(exact(STRUCK), element, order), version)
    result = json.loads(texact('judge', STRUCK, 'image.npy', '--json'))
    assert result['status'] == 'pass' and result['bit_exact'] == (element[2] != '2')


@pytest.mark.parametrize('element, top', [('u1', 255), ('>u2', 65535)])
def test_whole_numbers_are_codes(element, top):
    np.save('image.npy', np.rint(exact(STRUCK) * top).astype(element))
    texact('judge', STRUCK, 'image.npy')


@pytest.mark.parametrize(
    'array, says',
    [
        (np.zeros((16, 32, 4), np.int64), '<i8'),
        (np.zeros((16, 32, 4), np.complex64), '<c8'),
        (np.zeros((4, 16, 32)), '(4, 16, 32)'),
        (np.zeros(2048), '(2048,)'),
        (np.zeros((0, 32, 4)), '(0, 32, 4)'),
        (np.zeros((32, 16, 4)), 'the image is 16 x 32'),
        (np.array([{}], object), '|O'),
    ],
)
def test_an_array_that_is_not_the_image_is_refused_with_the_cause(array, says):
    np.save('image.npy', array)
    assert says in texact('judge', STRUCK, 'image.npy', status=2)


def test_a_folder_of_images_is_a_device():
    names = texact('list', 'texact.wrap.2d.repeat.linear.rgba8.*').split()
    os.mkdir('mine')
    for name, ending in zip(names, ['png', 'json', 'EXR']):
        texact('render', name, '-o', f'mine/{name}.{ending}')
    np.save(f'mine/{STRUCK}.npy', exact(STRUCK)[::-1])
    run = ['replay:mine', *names, STRUCK]
    run_on(*run, '--write-baseline', 'known.txt', status=1)
    assert [gates()[name] for name in names] == ['Pass', 'Pass', 'Pass', 'Skip']
    assert 'upside down' in results()[STRUCK]['diagnosis']['cause']
    assert run_file()['devices'][0]['id'] == 'replay:mine'
    shell(results()[STRUCK]['rerun'], status=1)
    run_on(*run, '--baseline', 'known.txt')
    run_on(*run, '--require-hardware', status=3)


def test_a_bad_image_costs_its_own_case():
    write(f'mine/{STRUCK}.npy', 'junk')
    texact('render', SCENE, '-o', f'mine/{SCENE}.npy')
    assert f'{STRUCK}.npy' in run_on('replay:mine', STRUCK, SCENE, status=1)
    assert gates() == {STRUCK: 'Crash', SCENE: 'Pass'}


def test_a_renderer_may_describe_itself_and_its_skips():
    texact('render', SCENE, '-o', f'mine/{SCENE}.npy')
    write('mine/recording.json', {'format': 1, 'device': {'id': 'toy:one', 'api': 'gl'}})
    write('mine/cases.jsonl', json.dumps({'case': STRUCK, 'status': 'skip', 'reason': 'mirrors'}))
    run_on('replay:mine', STRUCK, SCENE)
    assert [run_file()['devices'][0][key] for key in ('id', 'api')] == ['toy:one', 'gl']
    assert 'mirrors' in json.dumps(results()[STRUCK])
    write('mine/recording.json', {'format': 1, 'api': 'gl'})
    assert 'unknown key "api"' in texact('run', SCENE, '--device', 'replay:mine', '-o', 'out')
    assert 'probe' not in run_file()['devices'][0]


def test_images_may_lie_among_the_cases():
    texact('show', STRUCK, SCENE, '--out', 'cases')
    np.save(f'cases/{STRUCK}.npy', exact(STRUCK))
    run_on('replay:cases', STRUCK, SCENE)
    assert gates() == {STRUCK: 'Pass', SCENE: 'Skip'}


def test_the_cases_that_are_written_are_the_catalogues():
    texact('show', '--smoke', '--out', 'cases')
    run_on('model:exact', *pathlib.Path('cases').glob('*.json'), out='files')
    run_on('model:exact', '--smoke')
    digests = [{name: it.get('digest') for name, it in results(out).items()} for out in ('files', 'out')]
    assert digests[0] == digests[1] and len(digests[0]) > 50


@pytest.mark.parametrize('name', ['texact.fetch.3d.srgb8_a8.plain', 'texact.fetch.2d_array.rgb565.plain'])
def test_the_arrays_hold_what_a_fetch_returns(name):
    texact('show', name, '--out', 'cases')
    coord, lod = (np.load(f'cases/{name}/{array}.npy').astype(int) for array in ('coord', 'lod'))
    levels = {k: np.load(f'cases/{name}/texture.{k}.npy') for k in set(lod.flat)}
    fetched = [levels[k][z, y, x] for (x, y, z), k in zip(coord.reshape(-1, 3), lod.flat)]
    assert (np.array(fetched) == exact(name).reshape(-1, 4)).all()


def test_gradients_and_a_scenes_textures_are_arrays_too():
    lookups, scene = 'texact.lod.cube.gradient.plain.mip_linear.rgba8', 'texact.showcase.room'
    texact('show', lookups, scene, '--out', 'cases')
    given = json.loads(read(f'cases/{lookups}.json'))['lookups']
    assert (
        np.load(f'cases/{lookups}/ddy.npy').reshape(-1, 3) == np.float32([it['ddy'] for it in given])
    ).all()
    assert np.isnan(np.load(f'cases/{lookups}/lod.npy')).all()
    assert np.load(f'cases/{lookups}/texture.0.npy').shape[0] == 6
    assert list(pathlib.Path('cases', scene).glob('draw*.texture.0.npy'))


def test_a_renderer_finds_the_cases_that_it_supports():
    names = texact('list', '--supports', 'format=rgba8 filter=linear npot').split()
    assert 'texact.wrap.2d.repeat.linear.rgba8.npot' in names
    texact('show', *names, '--out', 'cases')
    for name in names:
        case = json.loads(read(f'cases/{name}.json'))
        assert set(case) <= {'format', 'name', 'texture', 'sampler', 'columns', 'lookups'}
        assert case['texture']['type'] == '2d' and case['texture']['format'] in ('rgba8', 'rgba32f')
        assert case['sampler']['mip'] == 'none' and set(case['sampler']['wrap']) == {'repeat'}


def test_cases_are_chosen_by_what_they_use():
    lines = texact('list', '--uses', 'type=3d|cube !npot', '--needs').splitlines()
    assert lines and all(('type=3d' in it or 'type=cube' in it) and ' npot' not in it for it in lines)
    assert 'uses "wrap=clamp"' in texact('list', '--supports', 'wrap=clamp format=rgba8')
    assert 'no case is left' in texact('list', '--uses', 'type=4d', status=2)


def test_a_dash_is_standard_input():
    assert texact('sample', '-', stdin=read(TWO_TEXELS)) == texact('sample', TWO_TEXELS)
    run_on('model:exact', '-', stdin=NAMELESS)
    assert list(gates()) == ['stdin']
    run_on('model:exact', '--caselist', '-', stdin=f'{STRUCK}\n')
    assert list(gates()) == [STRUCK]
    for ending in ('npy', 'json', 'exr'):
        texact('render', STRUCK, '-o', f'image.{ending}')
        assert 'pass' in shell(f'cat image.{ending} | texact judge {STRUCK} -')
    assert 'both' in texact('judge', '-', '-', status=2)


def golden(action, *files, **options):
    return texact('golden', action, *files, '--dir', 'goldens', **options)


def test_a_team_gates_on_goldens_of_its_own_cases():
    write('first case.json', NAMELESS)
    write('second.json', texact('show', 'texact.blend.half_red.rgba8').replace('texact.blend', 'mine'))
    write('goldens/README', 'ours')
    assert 'not in the manifest' in golden('check', 'second.json', status=1)
    golden('regen', 'first case.json', 'second.json')
    golden('check', 'first case.json', 'second.json')

    before = snapshot('goldens')
    golden('regen', 'second.json')
    assert snapshot('goldens') == before

    # Version control need not keep the ledger.
    os.remove('goldens/images/.texact-files')
    write('first case.json', NAMELESS.replace('255', '254'))
    assert 'first case: its inputs differ' in golden('check', 'first case.json', status=1)
    golden('regen', 'first case.json')
    golden('check', 'first case.json', 'second.json')

    write('goldens/images/mine.half_red.rgba8.png', 'junk')
    assert 'cannot be read' in golden('check', 'second.json', status=1)
    assert read('goldens/README') == 'ours'


@pytest.mark.parametrize('file', ['manifest.txt', 'images/two-texels.exr'])
def test_goldens_replace_no_file_of_the_users(file):
    write(f'goldens/{file}', 'mine')
    assert file in golden('regen', TWO_TEXELS, status=2)
    assert read(f'goldens/{file}') == 'mine'


def test_own_goldens_need_a_folder():
    assert '--dir' in texact('golden', 'regen', TWO_TEXELS, status=2)


def test_a_slip_in_saving_a_tiny_image_is_still_named_in_a_run():
    lookups = [{'coord': [u, v]} for v in (0.125, 0.625) for u in (0.125, 0.375, 0.875)]
    texture = {'size': [4, 4], 'pattern': 'noise'}
    write('tiny.json', {'format': 1, 'name': 'tiny', 'texture': texture, 'columns': 3, 'lookups': lookups})
    os.mkdir('mine')
    np.save('mine/tiny.npy', exact('tiny.json')[::-1])
    assert 'flipped vertically' in run_on('replay:mine', 'tiny.json', status=1)
