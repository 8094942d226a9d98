"""Each command at its simplest."""

import json
import os
import re
import shutil
import struct

import pytest
from program import SOURCE, STRUCK, TWO_TEXELS, build_folder, execute
from program import read, results, run_on, skip_if_sanitised, texact, write

COMMANDS = (
    'run devices list show sample render judge report diff merge '
    'probe reduce reproduce hunt pyramid golden selftest'
)


def sample(case):
    return json.loads(texact('sample', case))['values']


def binary32(number):
    return struct.unpack('f', struct.pack('f', number))[0]


@pytest.mark.parametrize('command', COMMANDS.split())
def test_help_has_an_example(command):
    assert re.search(f'Example:\n.*texact {command}', texact(command, '--help'))


def test_the_version_is_the_changelogs():
    newest = re.search(r'^## (\S+)', read(SOURCE / 'CHANGELOG.md'), re.MULTILINE)[1]
    assert texact('--version') == f'texact {newest}\n'


@pytest.mark.parametrize(
    'line, advice',
    [
        ('rnu', '"run"'),
        ('run --devcie gl', '--device'),
        ('run --fraction 2 --fraction-start 3', '--fraction-start'),
        ('run --timeout soon', 'soon'),
        ('run --profile stirct', 'strict'),
        ('show texact.showcase.rom', 'texact.showcase.room'),
        ('run texact.nothing.*', 'texact.nothing.*'),
        ('sample absent.json', 'absent.json'),
        (f'render {STRUCK} -o a.jpg', '.png'),
        ('report . -o r.html', 'results.json'),
    ],
)
def test_a_mistake_exits_2_and_names_the_fix(line, advice):
    assert advice in texact(*line.split(), status=2)


def test_an_unknown_tier_is_refused():
    assert 'avx2' in texact('list', env={'TEXACT_TIER': 'mmx'}, status=2)


def test_sample_and_render_give_the_exact_values():
    values = sample(TWO_TEXELS)
    assert values[0][0] == 0.5
    assert binary32(values[1][0]) == binary32(2 * binary32(0.3) - 0.5)
    texact('render', SOURCE / 'examples/half-red.json', '-o', 'half.json')
    assert json.loads(read('half.json'))['values'][0] == [0.75, 0, 0, 0.75]


def departure_of_the_cts(name):
    """It divides signed BC4 and BC5 by 128, and widens signed EAC so that 1023 falls short of 1."""
    if 'snorm' in name and ('bc4' in name or 'bc5' in name):
        return 1 / 127
    return 1 / 1023 if 'snorm' in name and 'eac' in name else 0


def test_the_sampler_agrees_with_vk_gl_cts():
    """Each CASE.json there has a CASE.expected.json from the sampler of VK-GL-CTS."""
    vectors = sorted(SOURCE.parent.glob('shared/*vectors/*.expected.json'))
    if not vectors:
        pytest.skip('there are no vectors beside the source')
    for path in vectors:
        theirs = json.loads(read(path))
        tolerance = theirs.get('tolerance', 2e-5) + departure_of_the_cts(path.name)
        ours = sample(str(path).replace('.expected', ''))
        assert len(ours) == len(theirs['values']) > 0
        for pixel, expected in zip(ours, theirs['values']):
            assert pixel == pytest.approx(expected, rel=tolerance, abs=tolerance), path.name


def flipped(pixels, width):
    return [pixel for start in reversed(range(0, len(pixels), width)) for pixel in pixels[start:][:width]]


def swapped(pixels, width):
    return [[blue, green, red, alpha] for red, green, blue, alpha in pixels]


def gamma(pixels, width):
    def encoded(value):
        return value * 12.92 if value < 0.0031308 else 1.055 * value ** (1 / 2.4) - 0.055

    return [[*map(encoded, pixel[:3]), pixel[3]] for pixel in pixels]


@pytest.mark.parametrize('mishandle', [flipped, swapped, gamma])
def test_judge_explains_a_mishandled_image(mishandle):
    wall = SOURCE / 'examples/brick-wall.json'
    texact('render', wall, '-o', 'wall.json')
    image = json.loads(read('wall.json'))
    write('bad.json', {**image, 'values': mishandle(image['values'], image['size'][0])})
    assert mishandle.__name__ in texact('judge', wall, 'bad.json', status=1)


def test_judge_passes_the_exact_image_and_refuses_one_of_another_size():
    wall = SOURCE / 'examples/brick-wall.json'
    texact('render', wall, '-o', 'wall.png')
    texact('judge', wall, 'wall.png')
    assert '64 x 64' in texact('judge', wall, SOURCE / 'examples/bricks.png', status=2)


def test_reduce_leaves_one_lookup_that_still_fails():
    texact('reduce', STRUCK, '--device', 'model:fault-half-texel', '-o', 'small.json')
    assert len(json.loads(read('small.json'))['lookups']) == 1
    run_on('model:fault-half-texel', 'small.json', status=1)
    run_on('model:exact', 'small.json')


@pytest.mark.parametrize('options, code', [([], 128), (['--srgb'], 188)])
def test_pyramid_averages_srgb_in_linear_light(options, code):
    texture = {'size': [2, 1], 'levels': [[0, 0, 0, 255, 255, 255, 255, 255]]}
    write(
        'pair.json', {'format': 1, 'texture': texture, 'lookups': [{'coord': [u, 0.5]} for u in (0.25, 0.75)]}
    )
    texact('render', 'pair.json', '-o', 'pair.png')
    texact('pyramid', 'pair.png', *options, '-o', 'levels')
    last = max(name for name in os.listdir('levels') if name.endswith('.png'))
    write(
        'last.json', {'format': 1, 'texture': {'file': f'levels/{last}'}, 'lookups': [{'coord': [0.5, 0.5]}]}
    )
    assert round(255 * sample('last.json')[0][0]) == code


def test_pyramid_writes_every_level_of_a_rip_map():
    texact('pyramid', SOURCE / 'examples/bricks.png', '--rip', '-o', 'rip')
    assert sum(name.endswith('.png') for name in os.listdir('rip')) == 7 * 7


def test_the_committed_goldens_are_the_references():
    skip_if_sanitised()
    texact('golden', 'check')


def test_run_refuses_a_reference_that_the_manifest_disputes():
    manifest = read(SOURCE / 'golden/data/manifest.txt')
    write(
        'share/texact/golden/manifest.txt',
        re.sub(f'^({STRUCK} .*).{{8}}$', r'\g<1>00000000', manifest, flags=re.MULTILINE),
    )
    os.mkdir('bin')
    shutil.copy(build_folder() / 'texact', 'bin')
    assert 'manifest' in execute(
        'bin/texact', 'run', STRUCK, '--device', 'model:exact', '-o', 'out', status=2
    )


def test_diff_refuses_a_run_that_has_no_results():
    texact('run', 'texact.nothing', '-o', 'empty', status=2)
    assert 'no results' in texact('diff', 'empty', 'empty', status=3)


def test_wildcards_that_no_shell_expanded_name_files_but_leave_globs_of_cases_alone():
    case = {key: value for key, value in json.loads(read(TWO_TEXELS)).items() if key != 'name'}
    for name in ('a', 'b'):
        write(f'mine/{name}.json', case)
    write('texact.wrap.txt', 'no case')
    run_on('model:exact', 'mine/*.json')
    assert set(results()) == {'a', 'b'}
    assert texact('list', 'texact.wrap.*').startswith('texact.wrap.1d')
    write('mine/A.json', case)
    assert 'but for capitals' in run_on('model:exact', 'mine/?.json', status=2)
