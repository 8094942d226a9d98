"""Baselines, skips, flakes and shards, as a CI job sees them."""

import glob
import json
import os
from xml.etree import ElementTree

from program import STRUCK, TWO_TEXELS, failures, gates, read, rogue_run, run_on, texact, write


def test_a_written_baseline_turns_its_run_green_and_a_fix_turns_it_red():
    rogue_run('--write-baseline', 'known.txt', wrong=STRUCK, status=1)
    assert f'{STRUCK},Fail' in read('known.txt').splitlines()
    assert {'results.csv', 'failures.csv', 'junit.xml', 'summary.md', 'report.html'} <= set(os.listdir('out'))
    rogue_run('--baseline', 'known.txt', wrong=STRUCK)
    assert gates()[STRUCK] == 'ExpectedFail' and not failures()
    rogue_run('--baseline', 'known.txt', status=1)
    assert failures() == {STRUCK: 'UnexpectedImprovement(Pass)'}
    rogue_run('--baseline', 'known.txt', crash=STRUCK, status=1)


def test_a_folders_baseline_holds_only_for_its_driver():
    write('known/rogue.txt', f'# device: rogue:*\n# driver: Rogue 1.*\n# cause: bad luck\n{STRUCK},Fail\n')
    output = rogue_run('--baseline', 'known', wrong=STRUCK)
    assert 'known/rogue.txt' in output and 'bad luck' in output
    write('known/rogue.txt', read('known/rogue.txt').replace('Rogue 1', 'Rogue 2'))
    rogue_run('--baseline', 'known', wrong=STRUCK, status=1)


def test_skips_are_not_run_and_flakes_do_not_gate():
    write('list.txt', '# a comment\n\nmirrored_repeat.*npot\n')
    rogue_run('--skips', 'list.txt', crash=STRUCK)
    assert gates()[STRUCK] == 'Skip'
    rogue_run('--flakes', 'list.txt', wrong=STRUCK)
    assert gates()[STRUCK] == 'KnownFlake'
    write('list.txt', 'fine\n(broken\n')
    assert 'list.txt:2' in rogue_run('--skips', 'list.txt', status=2)


def test_a_warning_gates_only_in_the_strict_profile():
    run_on('model:weights-4-rounded', STRUCK)
    assert gates() == {STRUCK: 'Warn'}
    run_on('model:weights-4-rounded', STRUCK, '--profile', 'strict', status=1)


def test_nothing_judged_is_never_green():
    rogue_run(skip='*', status=3)
    run_on('vulkan:absent', status=3)
    rogue_run('--require-hardware', status=3)
    rogue_run('--expect-device', 'RADV', out='other', status=3)
    assert {'results.csv', 'failures.csv', 'junit.xml', 'summary.md'} <= set(os.listdir('other'))
    rogue_run('--expect-device', 'Rogue 1')


def test_diff_sees_one_bit_of_a_passing_case():
    rogue_run(out='before')
    rogue_run(out='after', bit=STRUCK)
    assert STRUCK in texact('diff', 'before', 'after', status=1)
    texact('diff', 'before', 'before')


def test_four_shards_merge_into_the_plain_run():
    shards = [f'shard{number}' for number in (1, 2, 3, 4)]
    rogue_run(out='plain', wrong=STRUCK, status=1)
    for number, shard in enumerate(shards, 1):
        rogue_run('--fraction', 4, '--fraction-start', number, out=shard, wrong=STRUCK, status=(0, 1))
    texact('merge', *shards, '-o', 'merged', status=1)
    texact('diff', 'plain', 'merged')
    assert read('merged/failures.csv') == read('plain/failures.csv')
    assert glob.glob(f'merged/images/*/{STRUCK}/outside.png')

    assert 'missing' in texact('merge', *shards[:3], '-o', 'bad', status=2)
    assert 'shard2' in texact('merge', *shards, 'shard2', '-o', 'bad', status=2)
    rogue_run('--fraction', 4, '--fraction-start', 4, '--profile', 'strict', out='shard4')
    assert 'profile' in texact('merge', *shards, '-o', 'bad', status=2)


def test_names_stay_text_and_steer_no_path():
    name = '../../<b>a,"&'
    write('odd.json', {**json.loads(read(TWO_TEXELS)), 'name': name})
    rogue_run(cases='odd.json', out='deep/er/out', wrong='*', name=os.fsdecode(b'<x>&\xff\n|'), status=1)
    assert os.listdir('deep') == ['er'] and os.listdir('deep/er') == ['out']
    assert len(glob.glob('deep/er/out/images/*/*/outside.png')) == 1
    assert failures('deep/er/out') == {name: 'Fail'}
    assert ElementTree.parse('deep/er/out/junit.xml').find('.//testcase').get('name') == name
    assert '<b>' not in read('deep/er/out/summary.md')
