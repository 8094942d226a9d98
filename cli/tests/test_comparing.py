"""Comparing devices: the figures, what can be relied on, and one device against another."""

import csv
import glob
import re
import shutil

import pytest
from program import (
    SOURCE,
    STRUCK,
    read,
    results,
    rogue_env,
    rogue_run,
    run_file,
    run_on,
    shell,
    texact,
    write,
)

EXPERIMENT = 'texact.accuracy.*'
COARSE = 'model:weights-4-rounded'
BRICKS = SOURCE / 'examples/bricks.png'


def accuracy(folder):
    return run_file(folder)['devices'][0]['accuracy']


def test_every_set_has_the_whole_experiment_and_no_other_case_moves_its_figures():
    experiment = set(texact('list', '--all', EXPERIMENT).split())
    assert experiment <= set(texact('list', '--smoke').split()) <= set(texact('list').split())
    run_on(COARSE, EXPERIMENT, out='alone')
    run_on(COARSE, '--smoke', out='smoke')
    assert len(accuracy('alone')) == 11 and accuracy('smoke') == accuracy('alone')


def test_accuracy_survives_a_merge_and_fits_a_terminal():
    table = run_on(COARSE, EXPERIMENT, out='whole').split('\nLegal')[0]
    assert 'filter8' in table and max(map(len, table.splitlines())) <= 80
    for part in (1, 2):
        run_on(COARSE, EXPERIMENT, '--fraction', 2, '--fraction-start', part, out=f'part{part}')
    texact('merge', 'part1', 'part2', '-o', 'merged')
    assert 2 < accuracy('whole')['filter_unorm8']['p99'] < 16
    for measure, figures in accuracy('whole').items():
        assert accuracy('merged')[measure] == pytest.approx(figures, rel=1e-3, abs=1e-9)


def test_half_an_experiment_gives_no_figure_and_says_why():
    run_on(COARSE, 'texact.accuracy.position.small', 'texact.accuracy.mip_weight.*')
    assert list(accuracy('out')) == ['mip_weight']
    reason = run_file()['devices'][0]['unmeasured']['position']
    texact('report', 'out', '-o', 'report.md')
    assert re.search(rf'`position`.*{re.escape(reason)}', read('report.md'))


def test_figures_of_another_experiment_are_marked():
    run_on(COARSE, EXPERIMENT, out='new')
    shutil.copytree('new', 'old')
    write('old/results.json', re.sub(r'"experiment": \d+,', '', read('old/results.json')))
    texact('report', 'new', 'old', '-o', 'report.md')
    rows = [line for line in read('report.md').splitlines() if '`lod`' in line]
    assert ['not comparable' in row for row in rows] == [False, True]


def test_a_feature_with_a_skip_is_not_right_everywhere():
    cases = 'texact.wrap.2d.m*.linear.rgba8.*pot'
    rogue_run(cases=cases, out='whole')
    rogue_run(cases=cases, out='part', skip='*.npot')
    texact('report', 'whole', 'part', '-o', 'report.csv')
    rows = list(csv.DictReader(read('report.csv').splitlines()))
    assert {(row['feature'], row['feature_on_device'], row['feature_overall']) for row in rows} == {
        ('Wrap modes', 'right', 'partly missing on some'),
        ('Wrap modes', 'partly missing', 'partly missing on some'),
    }


def test_a_picture_runs_without_a_case_file_and_keeps_its_images():
    shutil.copy(BRICKS, 'my floor.PNG')
    said = run_on('model:exact', 'my floor.PNG', '--device', COARSE)
    found = run_file()['results']
    assert len(found) == 14 and 'my floor.floor.anisotropic' in {result['case'] for result in found}
    assert all(glob.glob(f'out/{glob.escape(result["images"])}/device.exr') for result in found)
    assert re.search(r'differ most:\n  my floor\..*: by up to \d+ codes', said)
    assert 'weights have 4 bits' in said


def test_a_picture_that_cannot_be_read_says_why():
    write('photo.jpg', b'\xff\xd8\xff\xe0\x00\x10JFIF\x00' + bytes(200))
    assert 'JPEG' in run_on('model:exact', 'photo.jpg', status=2)


def test_diff_puts_the_largest_change_first_with_its_reason():
    run_on('model:exact', BRICKS, out='before')
    run_on(COARSE, BRICKS, out='after')
    said = texact('diff', 'before', 'after', status=(0, 1))
    sizes = [int(size) for size in re.findall(r'by up to (\d+) codes?', said)]
    assert len(set(sizes)) > 1 and sizes == sorted(sizes, reverse=True)
    assert 'weights have 4 bits' in said


def test_a_variable_that_steers_a_driver_is_in_the_summary_the_rerun_and_the_diff():
    steered = {'GALLIVM_PERF': "no_aos_sampling, it's"}
    rogue_run(cases=STRUCK, out='plain')
    said = run_on('rogue', STRUCK, env={**rogue_env(wrong='*'), **steered}, status=1)
    assert re.search('steer drivers: .*GALLIVM_PERF=', said)
    assert 'GALLIVM_PERF was unset' in texact('diff', 'plain', 'out', status=1)
    shell(results()[STRUCK]['rerun'], env=rogue_env())
    assert run_file('texact-rerun')['environment']['GALLIVM_PERF'] == steered['GALLIVM_PERF']


def test_devices_take_display_names():
    run_on('model:exact', EXPERIMENT, out='a')
    run_on(COARSE, EXPERIMENT, out='b')
    texact('report', 'a', 'b', '--name', 'a=Ours', '--name', f'{COARSE}=Theirs = cheap', '-o', 'report.md')
    assert '| Ours | `lod` |' in read('report.md') and '| Theirs = cheap | `lod` |' in read('report.md')
    assert 'nobody' in texact('report', 'a', '--name', 'nobody=X', '-o', 'other.md', status=2)


def test_one_cause_has_one_row_whatever_its_sizes():
    said = run_on('model:fault-half-texel', 'texact.wrap.2d.repeat.linear.*', status=1)
    assert len(re.findall(r'0\.5 texel too high \(off by [\d.]+ to [\d.]+\)', said)) == 1


def test_images_stop_at_the_limit():
    run_on('model:fault-half-texel', 'texact.wrap.2d.repeat.linear.*', '--most-images', 2, status=1)
    assert len(results()) > 2 and len(glob.glob('out/images/*/*')) == 2
