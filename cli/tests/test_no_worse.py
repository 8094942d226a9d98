"""A gated run is green only if every result is at least as good as its baseline records."""

import itertools
import re
import xml.etree.ElementTree as xml

import pytest

from program import (
    CASES,
    STRUCK,
    last_line,
    need_device,
    read,
    results,
    rogue_env,
    rogue_run,
    shell,
    skip_if_sanitised,
    texact,
    write,
)

GATED = ('--baseline', 'known.txt')
WRITING = ('--write-baseline', 'known.txt')
KNOWN_ERROR = '0 104 0 0.25'
OTHER = 'texact.wrap.2d.mirrored_repeat.linear.rgba8.pot'
MANY = 'texact.wrap.2d.*.linear.rgba8.*'


def junit_failures():
    return [failure.get('message') for failure in xml.parse('out/junit.xml').iter('failure')]


@pytest.mark.parametrize(
    'error, change',
    [
        ('0 512 0 12345', 'has grown'),
        ('0 112 0 0.25', 'has grown'),
        ('0 104 0 0.27', 'has grown'),
        ('0 104 0 nan', 'has grown'),
        ('0 3 0 0.5', 'has grown'),
        ('200 104 0 0.25', 'another fault'),
        ('200 50 0 0.1', 'another fault'),
        ('0 104 1 0.25', 'another fault'),
        ('0 104 0 -0.2', 'another fault'),
    ],
)
def test_a_known_failure_that_grows_or_changes_gates_with_both_sizes(error, change):
    rogue_run(*WRITING, status=1, wrong=STRUCK, error=KNOWN_ERROR)
    output = rogue_run(*GATED, status=1, wrong=STRUCK, error=error)
    pixels = error.split()[1]
    for text in (output, read('out/summary.md'), junit_failures()[0]):
        assert re.search(f'{change}: it was 104 wrong pixels, by up to 0.25.*now {pixels} wrong pixels', text)
    assert read('out/failures.csv') == f'{STRUCK},Fail\n'
    assert 'known_cause' not in results()[STRUCK]


@pytest.mark.parametrize('error', [KNOWN_ERROR, '0 105 0 0.251', '0 60 0 0.25', '0 104 0 0.1'])
def test_a_known_failure_that_stays_or_shrinks_is_green(error):
    rogue_run(*WRITING, status=1, wrong=STRUCK, error=KNOWN_ERROR)
    rogue_run(*GATED, wrong=STRUCK, error=error)


def test_no_planted_fault_passes_for_another():
    faults = ['fault-half-texel', 'fault-mirror-one-off']
    for known, present in itertools.product(faults, faults):
        write('known.txt', '')
        texact('run', STRUCK, '--no-probe', '--device', f'model:{known}', *WRITING, status=1)
        texact(
            'run', STRUCK, '--no-probe', '--device', f'model:{present}', *GATED, status=int(known != present)
        )


def test_a_worse_failure_is_not_blamed_on_the_old_bug():
    need_device('gl:softpipe')
    case = 'texact.far.2d.repeat.linear.rgba8.npot'
    texact('run', case, '--no-probe', '--device', 'gl:softpipe', '-o', 'out', *WRITING, status=1)
    assert 'known_bug' in results()[case]
    write('known.txt', re.sub(r'wrong=\d+', 'wrong=9', read('known.txt')))
    texact('run', case, '--no-probe', '--device', 'gl:softpipe', '-o', 'out', *GATED, status=1)
    assert 'known_bug' not in results()[case]


def test_another_simd_width_gets_more_slack_but_not_any_amount():
    wide, narrow = 'llvmpipe (LLVM 15, 256 bits)', 'llvmpipe (LLVM 15, 128 bits)'
    rogue_run(*WRITING, status=1, wrong=STRUCK, error='0 10 0 0.25', name=wide)
    rogue_run(*GATED, wrong=STRUCK, error='100 20 0 0.25', name=narrow)
    rogue_run(*GATED, status=1, wrong=STRUCK, error='100 20 0 0.25', name=wide)
    rogue_run(*GATED, status=1, wrong=STRUCK, error='0 30 0 0.25', name=narrow)
    rogue_run(*GATED, status=1, name=narrow)


def test_llvmpipe_is_green_against_its_own_baseline_at_half_the_width():
    skip_if_sanitised()
    need_device('gl:llvmpipe')
    run = (
        'run',
        'texact.query_size.2d*',
        'texact.filter.cube.nearest_mip_linear.mag_linear.*',
        '--no-probe',
        '--device',
        'gl:llvmpipe',
    )
    # The driver's cache does not tell the widths apart.
    env = {'MESA_SHADER_CACHE_DISABLE': 'true'}
    texact(*run, *WRITING, status=(0, 1), env=env)
    texact(*run, *GATED, env={**env, 'LP_NATIVE_VECTOR_WIDTH': '128'})


def test_a_warning_that_a_strict_baseline_accepts_may_not_become_a_failure():
    run = ('run', STRUCK, '--no-probe', '--profile', 'strict', '--device')
    texact(*run, 'model:weights-4-rounded', *WRITING, status=1)
    texact(*run, 'model:weights-4-rounded', *GATED)
    assert 'imprecise pixels' in texact(*run, 'model:fault-half-texel', *GATED, status=1)


def test_a_case_that_used_to_run_may_not_be_skipped():
    rogue_run(*WRITING, skip=OTHER)
    assert f'# cause: The device lacks this feature\n{OTHER},Skip\n' in read('known.txt')
    rogue_run(*GATED, skip=OTHER)
    rogue_run(*GATED)
    output = rogue_run(*GATED, status=1, skip='*mirrored_repeat*')
    assert 'used to run, but now skipped for lack of this feature' in output
    assert read('out/failures.csv') == f'{STRUCK},Fail\n'
    assert len(junit_failures()) == 1


def test_a_lost_extension_gates():
    need_device('gl:llvmpipe')
    run = ('run', 'texact.advanced.multiply.*', '--no-probe', '--device', 'gl:llvmpipe')
    texact(*run, *WRITING, status=(0, 1))
    texact(*run, *GATED, status=1, env={'MESA_EXTENSION_OVERRIDE': '-GL_KHR_blend_equation_advanced'})


def test_a_skip_is_no_loss_if_the_baseline_never_saw_the_case_or_the_user_asked_for_it():
    rogue_run(*WRITING, cases=OTHER)
    rogue_run(*GATED, skip=STRUCK)
    write('skips.txt', OTHER)
    rogue_run(*GATED, '--skips', 'skips.txt')


def test_the_shards_of_a_set_add_up_to_its_name():
    for start in '12':
        rogue_run('--smoke', '--fraction', 2, '--fraction-start', start, *WRITING, cases='*')
    assert re.findall('# cases run:.*', read('known.txt')) == ['# cases run: smoke-2']
    rogue_run('--smoke', *GATED, cases='*', status=1, skip='texact.wrap.*')


def test_each_device_has_its_own_skips_and_sizes():
    run = ('run', CASES, '--no-probe', '--device', 'rogue', '--device', 'model:fault-half-texel')
    texact(*run, *WRITING, status=1, env=rogue_env(wrong=STRUCK, skip=OTHER))
    texact(*run, *GATED, env=rogue_env(wrong=STRUCK, skip=OTHER))
    texact(*run, *GATED, status=1, env=rogue_env(wrong=STRUCK, skip=OTHER, error='0 2 0 5'))
    texact(*run, *GATED, status=1, env=rogue_env(wrong=STRUCK, skip='*.pot'))


@pytest.mark.parametrize(
    'listed, fault, status',
    [
        ('Pass', {}, 0),
        ('Pass', {'skip': STRUCK}, 1),
        ('Pass', {'skip': OTHER}, 0),
        ('Warn', {'skip': STRUCK}, 1),
        ('ExpectedFail', {'skip': STRUCK}, 1),
        ('Skip', {'skip': STRUCK}, 0),
        ('Fail', {'wrong': STRUCK, 'error': '0 512 0 12345'}, 0),
    ],
)
def test_a_baseline_typed_by_hand_means_what_it_says(listed, fault, status):
    write('known.txt', f'# size: small\n{STRUCK},{listed}\n')
    rogue_run(*GATED, status=status, **fault)


def test_writing_adds_sizes_to_an_old_baseline_and_then_changes_only_what_changed():
    write('known.txt', f'# cause: traced by someone\n{STRUCK},Fail\n')
    rogue_run(*WRITING, status=1, wrong=STRUCK, error=KNOWN_ERROR)
    measured = read('known.txt')
    assert measured.startswith(f'# cause: traced by someone\n{STRUCK},Fail\n# size: wrong=104 worst=0.25 ')
    rogue_run(*WRITING, status=1, wrong=STRUCK, error='0 105 0 0.25')
    assert read('known.txt') == measured
    rogue_run(*WRITING, status=1, wrong=STRUCK, error='0 104 0 0.125')
    assert 'traced by someone' in read('known.txt') and 'worst=0.125' in read('known.txt')
    rogue_run(*WRITING, status=1, wrong=STRUCK, error='0 512 0 9')
    assert 'traced by someone' not in read('known.txt') and read('known.txt').count('# size:') == 1
    rogue_run(*WRITING)
    assert STRUCK not in read('known.txt')


def test_a_baseline_is_one_that_deqp_runner_reads_and_survives_sorting():
    rogue_run(*WRITING, status=1, wrong=STRUCK, skip=OTHER)
    lines = read('known.txt').splitlines()
    assert [line for line in lines if line and line[0] != '#'] == [f'{STRUCK},Fail', f'{OTHER},Skip']
    write('known.txt', '\r\n'.join(sorted(lines)))
    rogue_run(*GATED, wrong=STRUCK, skip=OTHER)
    rogue_run(*GATED, status=1, wrong=STRUCK, skip=OTHER, error='0 2 0 5')


def test_sizes_and_skips_survive_a_merge_and_a_resume():
    for start in '12':
        rogue_run(
            '--fraction', 2, '--fraction-start', start, out=start, status=(0, 1), wrong=STRUCK, skip=OTHER
        )
    texact('merge', '1', '2', '-o', 'merged', *WRITING, status=1)
    rogue_run(*GATED, wrong=STRUCK, skip=OTHER)
    rogue_run(status=1, wrong=STRUCK, skip=OTHER, error='0 2 0 5')
    assert 'has grown' in rogue_run(*GATED, '--resume', status=1)


def test_a_result_that_changes_on_retry_gates_unless_it_is_listed():
    write('known.txt', '')
    output = rogue_run(*GATED, status=1, once=STRUCK)
    assert 'it is flaky' in output and 'depends on' not in output
    assert results()[STRUCK]['retry'] == 'pass' and len(junit_failures()) == 1
    write('flakes.txt', STRUCK)
    rogue_run(*GATED, '--flakes', 'flakes.txt', wrong=STRUCK)


@pytest.mark.parametrize('threads', [1, 2])
@pytest.mark.parametrize(
    'fault',
    [
        {'tires': 10},
        {'tires': 18},
        {'tires': 10, 'fleet': 'g'},
        {'poison': 'texact.wrap.2d.clamp_to_edge.linear.rgba8.npot'},
    ],
)
def test_a_result_that_depends_on_earlier_cases_has_a_command_that_repeats_it(fault, threads):
    write('known.txt', '')
    output = rogue_run(
        *GATED, 'texact.wrap.2d.*.rgba32f.*', '--threads', threads, cases=MANY, status=1, **fault
    )
    assert 'depends on the cases that ran before it' in output
    failed = [result for result in results().values() if result['gate'] == 'Fail']
    assert failed and len(junit_failures()) == len(failed)
    for result in (failed[0], failed[-1]):
        shell(result['rerun'], status=1, env=rogue_env(**fault))
        assert results('texact-rerun')[result['case']]['status'] == 'fail'


def test_the_last_line_counts_what_was_judged_and_what_was_skipped():
    assert last_line(rogue_run(skip='*.npot')) == 'Passed: 2 judged, 2 skipped.'
    assert '2 judged, 2 skipped' in read('out/summary.md')
    assert last_line(rogue_run(status=1, skip=OTHER, crash=STRUCK)).startswith(
        'Failed: 2 judged, 1 skipped, 1 died.'
    )
    assert '0 judged, 4 skipped' in last_line(rogue_run(status=3, skip='*'))


def test_a_case_that_is_newer_than_the_baseline_has_not_stopped_running():
    newer = 'texact.compressed.bc7_unorm_block.whole_blocks.2d'
    for edition, status in [('core', 0), ('core-2', 1)]:
        write('known.txt', f'# cases run: {edition}\n')
        rogue_run(newer, '--baseline', 'known.txt', skip=newer, status=status)
