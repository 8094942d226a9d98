"""dEQP's command line and log, as deqp-runner uses them."""

import base64
import re
from xml.etree import ElementTree

import pytest
from program import CASES, STRUCK, need_device, read, rogue_env, run_on, texact, write

ONE_CASE = f'--deqp-case={STRUCK}'


def deqp(*options, status=0, stdin=None, **faults):
    return texact(*options, status=status, stdin=stdin, env={'TEXACT_DEVICE': 'rogue', **rogue_env(**faults)})


def test_each_status_is_printed_as_deqp_prints_it():
    write('cases.txt', texact('list', CASES))
    options = [
        '--deqp-log-flush=disable',
        '--deqp-shadercache-filename=cache',
        '--deqp-shadercache-truncate=disable',
    ]
    faults = {'wrong': STRUCK, 'crash': '*to_edge*npot', 'skip': '*to_edge*.pot'}
    output = deqp(
        '--deqp-caselist-file=cases.txt', '--deqp-log-filename=log.qpa', *options, status=1, **faults
    )
    assert f"Test case '{STRUCK}'..\n  Fail (" in output
    for status in ('Pass', 'Crash', 'NotSupported'):
        assert f"'..\n  {status} (" in output


def test_the_info_cases_describe_the_device():
    deqp(
        '--deqp-case=texact.info.renderer,texact.info.version,texact.info.extensions',
        '--deqp-log-filename=log.qpa',
    )
    assert '#beginTestCaseResult texact.info.extensions' in read('log.qpa')
    assert '<Text>Rogue 1.0</Text>' in read('log.qpa')


def test_an_absent_device_or_case_fails():
    texact(ONE_CASE, env={'TEXACT_DEVICE': 'absent'}, status=1)
    deqp('--deqp-case=texact.nothing.*', status=1)


@pytest.mark.parametrize(
    'options, status, says',
    [
        ('--deqp-surface-width 256 --deqp-surface-type=pbuffer --deqp-watchdog=enable', 0, '  Pass ('),
        ('--require-hardware', 1, 'not hardware'),
        ('--expect-device RADV', 1, 'RADV'),
        ('--deqp-vk-device-id=2', 1, '--deqp-vk-device-id'),
        ('--deqp-runmode=xml-caselist', 2, 'stdout-caselist'),
        ('--deqp-runmode=stdout-caselist', 0, f'TEST: {STRUCK}'),
        ('--profile stict', 2, 'strict'),
        ('--timeout soon', 2, 'soon'),
        ('--deqp-exclude-case=x', 2, '--deqp-exclude-case'),
        ('--baseline x', 2, '--baseline'),
        ('--deqp-stdin-caselist', 2, 'only one'),
    ],
)
def test_an_option_is_honoured_or_refused(options, status, says):
    assert says in deqp(ONE_CASE, *options.split(), status=status)


def test_cases_can_come_on_standard_input():
    assert deqp('--deqp-stdin-caselist', stdin=f'{STRUCK}\n').count('Test case') == 1


def test_the_device_is_the_gpu_or_the_last_one_named():
    assert 'on rogue:radeon' in deqp(ONE_CASE, fleet='svg')
    need_device('gl:softpipe')
    assert 'on gl:softpipe' in deqp(
        '--deqp-case=texact.info.renderer', '--device', 'rogue', '--device', 'gl:softpipe'
    )


def test_a_failures_log_has_its_images_and_its_rerun_command():
    deqp(ONE_CASE, '--deqp-log-filename=log.qpa', wrong='*', status=1)
    result = ElementTree.fromstring(re.search(r'<\?xml.*</TestCaseResult>', read('log.qpa'), re.DOTALL)[0])
    assert [base64.b64decode(image.text)[1:4] for image in result.iter('Image')] == [b'PNG'] * 3
    assert result.findall('Text')[1].text.startswith(f'rerun: texact run {STRUCK} --device rogue:one')


def test_a_driver_that_aborts_while_closing_has_crashed():
    assert '  Crash (while the device was being closed' in deqp(ONE_CASE, close=1, status=1)


def test_a_strict_baseline_has_the_status_that_deqp_mode_gives():
    coarse = 'model:weights-4-rounded'
    run_on(coarse, STRUCK, '--profile', 'strict', '--write-baseline', 'known.txt', status=1)
    assert f'{STRUCK},Fail' in read('known.txt').splitlines()
    run_on(coarse, STRUCK, '--profile', 'strict', '--baseline', 'known.txt')
    assert '  Fail (' in texact(ONE_CASE, '--device', coarse, '--profile', 'strict', status=1)
