"""The smoke set and hunts, as a user meets them."""

import glob

from program import read, rogue_env, run_on, snapshot, texact


def families(names):
    return {name.split('.')[1] for name in names}


def test_the_smoke_set_is_small_and_touches_every_family():
    smoke = texact('list', '--smoke').split()
    assert len(smoke) < 150
    assert families(smoke) == families(texact('list', '--all').split())


def test_a_hunt_finds_a_planted_fault_and_repeats_with_any_number_of_workers():
    faulty = 'model:fault-lod-plus-eighth'
    for threads, folder in [(1, 'first'), (3, 'second'), (3, 'second')]:
        texact('hunt', '--device', faulty, '--cases', 200, '-j', threads, '-o', folder, status=1)
    assert snapshot('first') == snapshot('second')
    assert 'To reproduce it' in read(glob.glob('first/findings/*.txt')[0])
    found = glob.glob('first/findings/*.json')
    assert 'Legal, but' not in run_on(faulty, *found, status=1)
    run_on('model:exact', *found)


def test_a_hunt_finds_nothing_in_the_reference():
    texact('hunt', '--device', 'model:exact', '--cases', 30, '-o', 'clean')


def test_a_finding_that_needs_earlier_cases_says_so():
    texact(
        'hunt', '--device', 'rogue', '--cases', 80, '-j', 1, '-o', 'hunt', status=1, env=rogue_env(tires=5)
    )
    write_up, *_ = sorted(glob.glob('hunt/findings/*.txt'))
    assert 'depends on what ran before it' in read(write_up) and 'To reproduce' not in read(write_up)
