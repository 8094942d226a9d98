"""What the tests that drive texact share."""

import contextlib
import csv
import json
import os
import pathlib
import subprocess
import time

import pytest

SOURCE = pathlib.Path(__file__).resolve().parents[3]

TWO_TEXELS = SOURCE / 'examples/two-texels.json'

# A short run on the adapter in cli/tests/rogue, and one case from the middle of it.
CASES = 'texact.wrap.2d.m*.linear.rgba8.*pot'
STRUCK = 'texact.wrap.2d.mirrored_repeat.linear.rgba8.npot'


def build_folder():
    return pathlib.Path(os.environ['BUILD'])


def execute(*words, status=0, env=None, stdin=None):
    """Runs a program, which must exit with `status`, or one of several. Returns both its streams as one."""
    done = subprocess.run(
        [str(word) for word in words],
        env={**os.environ, **(env or {})},
        input=stdin or '',
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors='replace',
    )
    assert done.returncode in (status if isinstance(status, tuple) else (status,)), done.stdout[-3000:]
    return done.stdout


def texact(*words, **options):
    return execute('texact', *words, **options)


def shell(command, **options):
    return execute('sh', '-c', command, **options)


def rogue_env(**faults):
    """The environment for the rogue adapter: wrong='*' stands for ROGUE_WRONG=*."""
    return {
        'TEXACT_ADAPTER_PATH': str(build_folder() / 'cli/tests/rogue'),
        **{f'ROGUE_{name.upper()}': str(value) for name, value in faults.items()},
    }


def rogue_run(*options, cases=CASES, status=0, out='out', **faults):
    return texact(
        'run',
        cases,
        '--device',
        'rogue',
        '--no-probe',
        '--out',
        out,
        *options,
        status=status,
        env=rogue_env(**faults),
    )


def run_on(device, *arguments, out='out', **options):
    return texact('run', *arguments, '--device', device, '--no-probe', '--out', out, **options)


@contextlib.contextmanager
def started(*words, env=None, **options):
    """A program in the background, which is killed if it outlives the block."""
    with subprocess.Popen(
        [str(word) for word in words], env={**os.environ, **(env or {})}, **options
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition, process=None):
    """The test's time limit is the only one, so that a slow machine fails nothing."""
    while not condition():
        assert process is None or process.poll() is None, 'it ended too soon'
        time.sleep(0.05)


def is_alive(process_id):
    try:
        return 'State:\tZ' not in read(f'/proc/{process_id}/status')
    except (FileNotFoundError, ProcessLookupError):
        return False


def has_text(path, text=''):
    return os.path.exists(path) and read(path) != '' and text in read(path)


def gates(folder='out', table='results.csv'):
    """The status of each case in one of a run's tables."""
    with open(f'{folder}/{table}', newline='') as rows:
        return {row[0]: row[1] for row in csv.reader(rows)}


def failures(folder='out'):
    return gates(folder, 'failures.csv')


def read(path):
    return pathlib.Path(path).read_text()


def write(path, content):
    """Takes bytes, text, or anything that JSON can hold."""
    path = pathlib.Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    if not isinstance(content, (bytes, str)):
        content = json.dumps(content)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def snapshot(folder):
    """The bytes of every file in a folder, by their paths within it."""
    folder = pathlib.Path(folder)
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob('*') if path.is_file()}


def run_file(folder='out'):
    return json.loads(read(f'{folder}/results.json'))


def results(folder='out'):
    """The results of a run on one device, by case."""
    return {result['case']: result for result in run_file(folder)['results']}


def steady_results(folder='out'):
    """The same, without what depends on where and when the device ran."""
    passing = 'seconds', 'rerun'
    return {
        name: {key: value for key, value in result.items() if key not in passing}
        for name, result in results(folder).items()
    }


def last_line(output):
    return output.splitlines()[-1]


def need(condition, what):
    """Skips the test unless the condition holds; but where CI is set, that is a failure."""
    if not condition:
        assert not os.environ.get('CI'), f'CI needs {what}'
        pytest.skip(f'there is no {what} here')


def need_device(device):
    tried = subprocess.run(['texact', 'sample', TWO_TEXELS, '--device', device], capture_output=True)
    need(tried.returncode != 3, device)


def is_sanitised():
    return 'TEXACT_SANITIZE:BOOL=OFF' not in read(build_folder() / 'CMakeCache.txt')


def skip_if_sanitised():
    """For tests too long to repeat under the sanitisers, or of code that they cannot watch."""
    if is_sanitised():
        pytest.skip('left to the plain build')
