"""Runs the programs of the zip under Wine."""

import os
import pathlib

from program import CASES, SOURCE, execute, rogue_env


def unpacked():
    return pathlib.Path(os.environ['UNPACKED'])


def on_drive(path):
    return 'Z:' + os.path.abspath(path).replace('/', '\\')


def command(*words):
    return 'wine', unpacked() / 'texact.exe', *words


def texact_exe(*words, **options):
    return execute(*command(*words), **options)


def rogue_faults(**faults):
    adapters = on_drive(SOURCE / 'build-windows/texact/cli/tests/rogue')
    return {**rogue_env(**faults), 'TEXACT_ADAPTER_PATH': f'C:\\nowhere;{adapters}'}


def rogue_words(*options, cases=CASES):
    return 'run', cases, '--device', 'rogue', '--no-probe', '--out', 'out', *options


def rogue_exe(*options, cases=CASES, status=0, **faults):
    return texact_exe(*rogue_words(*options, cases=cases), status=status, env=rogue_faults(**faults))


def workers():
    """The processes that were started from the zip for a driver, and in this folder."""
    found = []
    for process in pathlib.Path('/proc').glob('[0-9]*'):
        try:
            if b'--internal-worker' in (process / 'cmdline').read_bytes() and (process / 'cwd').samefile('.'):
                found.append(process.name)
        except OSError:
            continue
    return found
