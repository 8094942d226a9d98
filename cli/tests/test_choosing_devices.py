"""Selectors and guards. A fleet's letters are devices: software, virtual, GPU, dying or hanging."""

import pytest
from program import STRUCK, need_device, read, rogue_env
from program import rogue_run, run_file, run_on, skip_if_sanitised, texact


def run_fleet(fleet, *options, status=0):
    return texact(
        'run', STRUCK, '--no-probe', '-o', 'out', *options, status=status, env=rogue_env(fleet=fleet)
    )


def devices_that_ran():
    return [device['id'] for device in run_file()['devices']]


@pytest.mark.parametrize(
    'guards', ['--expect-device RADV --require-hardware', '--expect-device RADV', '--require-hardware']
)
def test_the_guards_narrow_a_selector_and_say_who_was_left_out(guards):
    output = run_fleet('svg', '--device', 'rogue', *guards.split())
    assert 'Leaving out rogue:soft' in output and 'Leaving out rogue:virgl' in output
    assert devices_that_ran() == ['rogue:radeon']
    run_fleet('sv', '--device', 'rogue', *guards.split(), status=3)
    run_fleet('sg', '--device', 'rogue:radeon', '--device', 'rogue:soft', *guards.split(), status=3)


def test_a_drivers_name_alone_finds_its_device():
    skip_if_sanitised()
    run_fleet('sg', '--device', 'radv')
    assert devices_that_ran() == ['rogue:radeon']
    need_device('vulkan:llvmpipe')
    run_on('lavapipe', STRUCK)
    assert devices_that_ran() == ['vulkan:llvmpipe']


def test_a_typo_gets_a_suggestion():
    assert 'did you mean rogue:radeon?' in run_fleet('sg', '--device', 'rogue:radoen', status=3)
    assert 'did you mean model:exact?' in run_on('model:exatc', STRUCK, status=3)


def test_a_device_that_dies_on_opening_hides_no_other():
    assert 'signal 6' in run_fleet('ddg', '--device', 'rogue')
    assert devices_that_ran() == ['rogue:radeon']


def test_a_device_that_hangs_on_opening_hides_no_other():
    skip_if_sanitised()
    assert 'no answer' in run_fleet('hg', '--device', 'rogue', '--timeout', 5)
    assert devices_that_ran() == ['rogue:radeon']


def test_what_a_driver_prints_is_shown_only_with_a_crash_or_on_request():
    assert 'grumble' not in rogue_run(noise='grumble')
    assert f'{STRUCK}\ngrumble' in read('out/drivers.log')
    assert 'grumble' in rogue_run('--driver-output', noise='grumble')
    assert 'grumble' in rogue_run(noise='grumble', crash=STRUCK, status=1)
