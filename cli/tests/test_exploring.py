"""The smoke set and hunts, as a user meets them."""

import glob

from program import read, run_on, snapshot, texact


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
