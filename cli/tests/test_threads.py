"""One device on several threads. scripts/test-threads runs these under ThreadSanitizer."""

from program import STRUCK, execute, failures, has_text, read, rogue_env
from program import rogue_run, run_file, run_on, snapshot, started, texact, wait_until

MANY = 'texact.wrap.2d.*'
TROUBLE = {'wrong': '*.mirrored_repeat.*.rgba8.*', 'crash': '*.repeat.nearest.rgba8.pot', 'close': 1}


def without_times(value):
    if isinstance(value, dict):
        return {
            key: without_times(part)
            for key, part in value.items()
            if key not in ('seconds', 'started', 'command')
        }
    return [without_times(part) for part in value] if isinstance(value, list) else value


def run_alike_on_one_and_four_threads(fleet):
    """Returns for each run the (process, case) pairs that the driver saw."""
    for threads, name in [(1, 'one'), (4, 'four')]:
        rogue_run('-j', threads, cases=MANY, out=name, status=1, fleet=fleet, log=f'{name}.log', **TROUBLE)
    assert without_times(run_file('one')) == without_times(run_file('four'))
    assert snapshot('one/images') == snapshot('four/images')
    assert {'Crash', 'Fail'} <= set(failures('four').values())
    return [[line.partition(' ')[::2] for line in read(log).splitlines()] for log in ('one.log', 'four.log')]


def processes(log):
    return len({process for process, _ in log})


def test_a_software_driver_gets_several_workers_and_the_same_results():
    one, four = run_alike_on_one_and_four_threads('s')
    # The crash costs one more process.
    assert processes(one) == 2 < processes(four)


def test_a_gpu_gets_its_cases_in_order_in_one_worker():
    one, four = run_alike_on_one_and_four_threads('g')
    assert [case for _, case in one] == [case for _, case in four]
    assert processes(four) == 2


def test_several_devices_share_each_cases_exact_image():
    run_on(
        'model:exact',
        MANY,
        '--device',
        'model:like-nvidia',
        '--device',
        'model:fault-half-texel',
        '-j',
        6,
        status=1,
    )
    assert len(run_file()['results']) == 3 * len(texact('list', MANY).split())


def test_a_hunts_workers_find_the_same_as_one():
    for threads in (1, 4):
        texact(
            'hunt',
            '--device',
            'model:fault-half-texel',
            '--cases',
            20,
            '-j',
            threads,
            '-o',
            threads,
            status=1,
        )
    assert snapshot('1') == snapshot('4')


def test_an_interrupt_stops_threads_that_wait_for_a_hung_one():
    words = ['texact', 'run', MANY, '--device', 'rogue', '--no-probe', '-j', 4, '-o', 'out']
    with started(*words, env=rogue_env(fleet='g', hang=STRUCK, log='seen')) as run:
        wait_until(lambda: has_text('hanging'), run)
        run.terminate()
        assert run.wait() == 143
    assert read('seen').split()[-1] == STRUCK, 'a waiting thread took a turn that never came'
    execute(*words, '--resume', env=rogue_env(fleet='g'))


def test_several_devices_share_one_link_and_are_recorded():
    options = '--worker', 'texact-worker', '--record', 'kept', '-j', 4
    cases = 'texact.wrap.2d.*repeat.*.rgba8.*'
    rogue_run(*options, cases=cases, status=1, fleet='gs', **TROUBLE)
    run_on('replay:kept', cases, '-j', 4, out='again', status=1)
    live, again = (
        sorted((it['device'], it['case'], it['status'], it.get('digest')) for it in run_file(out)['results'])
        for out in ('out', 'again')
    )
    assert live == again and len({device for device, *_ in live}) == 2
